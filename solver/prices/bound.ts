/**
 * What prices prove. Charge everyone the price of their cell, and refund each place the most that fair counts could
 * have paid. No matching is left out of pocket, so for any prices none costs less than
 *
 *     Σ rows: size × min (cost + price)  −  Σ places: max over fair counts of Σ price × count.
 *
 * A pooled limit is refunded likewise: its toll, times the load that would have paid most.
 * Without costs every matching costs 0, so a positive bound proves that there is none.
 */

import type { Bounds } from "../measure/bounds.js";
import { DearestCounts } from "../measure/dearest-counts.js";
import { FairCounts } from "../measure/fair-counts.js";
import { leastLoad } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { ownPrices } from "./tolls.js";

/** Of the sum of the terms' sizes: more than the additions can lose. */
const ROUNDING_ALLOWANCE = 1e-12;

/** `bounds` are finite, and hold for every matching. The result is safe from rounding errors. */
export function priceBound(problem: Problem, bounds: Bounds, prices: Float64Array): number {
  const { groupCount, rowSize } = problem;
  const sum = new CompensatedSum();
  for (let row = 0; row < problem.rowCount; row++) sum.add(rowSize[row] * leastPriced(problem, prices, row));

  const fair = new FairCounts(problem, bounds);
  const dearest = new DearestCounts(fair);
  const own = ownPrices(problem, prices);
  let scale = 0;
  for (const [index, limit] of problem.limits.entries()) {
    const toll = prices[problem.placeCount * groupCount + index];
    sum.add(-toll * (toll > 0 ? limit.max : leastLoad(limit)));
    scale += 2 * Math.abs(toll) * limit.max;
  }
  for (let place = 0; place < problem.placeCount; place++) {
    let stake = 0;
    for (let cell = place * groupCount; cell < (place + 1) * groupCount; cell++)
      stake += Math.abs(own[cell]) * bounds.cellMax[cell];
    if (stake === 0) continue;
    fair.load(place);
    const refund = dearest.find(own, place * groupCount);
    if (refund === -Infinity) return Infinity;
    sum.add(-refund);
    scale += stake;
  }
  return sum.value - ROUNDING_ALLOWANCE * (scale + Math.abs(sum.value));
}

export function leastPriced(problem: Problem, prices: Float64Array, row: number): number {
  const { groupCount, rowStart, pairPlace, pairCost } = problem;
  const group = problem.rowGroup[row];
  let least = Infinity;
  for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
    const total = prices[pairPlace[pair] * groupCount + group] + (pairCost ? pairCost[pair] : 0);
    if (total < least) least = total;
  }
  return least;
}

/** Per pair, how much more than the row's best it costs at these prices. Using it adds that much to the bound. */
export function regrets(problem: Problem, prices: Float64Array): Float64Array {
  const { groupCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
  const regret = new Float64Array(pairPlace.length);
  for (let row = 0; row < problem.rowCount; row++) {
    const least = leastPriced(problem, prices, row);
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      regret[pair] = prices[pairPlace[pair] * groupCount + rowGroup[row]] + (pairCost ? pairCost[pair] : 0) - least;
    }
  }
  return regret;
}

/** Kahan's summation. */
class CompensatedSum {
  value = 0;
  private lost = 0;

  add(term: number): void {
    const corrected = term - this.lost;
    const next = this.value + corrected;
    this.lost = next - this.value - corrected;
    this.value = next;
  }
}
