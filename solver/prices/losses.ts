import type { Bounds } from "../measure/bounds.js";
import { DearestCounts } from "../measure/dearest-counts.js";
import { FairCounts } from "../measure/fair-counts.js";
import { cellCounts, type Matching, type Problem } from "../problem/problem.js";
import { regrets } from "./bound.js";
import { ownPrices } from "./tolls.js";

/**
 * The gap between a matching's cost and the price bound, by place: how far the place's counts are from the dearest, plus
 * the regret of those who sit there.
 */
export function losses(problem: Problem, bounds: Bounds, prices: Float64Array, matching: Matching): Float64Array {
  const { groupCount, pairPlace } = problem;
  const own = ownPrices(problem, prices);
  const fair = new FairCounts(problem, bounds);
  const dearest = new DearestCounts(fair);
  const loss = new Float64Array(problem.placeCount).map((_, place) => {
    fair.load(place);
    return dearest.find(own, place * groupCount);
  });
  for (const [cell, count] of cellCounts(problem, matching).entries())
    loss[Math.floor(cell / groupCount)] -= count * own[cell];
  for (const [pair, regret] of regrets(problem, prices).entries()) loss[pairPlace[pair]] += regret * matching[pair];
  return loss;
}
