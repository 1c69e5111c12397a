/**
 * A list of prices has one for each cell, and then a *toll* for each pooled limit. A cell's price is all that a person
 * pays there, so it includes the tolls of the limits over its place. The rest is the place's *own* price.
 */
import type { Problem } from "../problem/problem.js";

export function priceCount({ placeCount, groupCount, limits }: Problem): number {
  return placeCount * groupCount + limits.length;
}

/** Adds each limit's toll, times `factor`, to the prices of its cells. */
export function addTolls(
  { placeCount, groupCount, limits }: Problem,
  prices: Float64Array,
  factor: number,
): Float64Array {
  for (let limit = 0; limit < limits.length; limit++) {
    const toll = factor * prices[placeCount * groupCount + limit];
    if (toll === 0) continue;
    for (const place of limits[limit].places)
      for (let cell = place * groupCount; cell < (place + 1) * groupCount; cell++) prices[cell] += toll;
  }
  return prices;
}

export function ownPrices(problem: Problem, prices: Float64Array): Float64Array {
  return problem.limits.length > 0 ? addTolls(problem, prices.slice(), -1) : prices;
}
