import type { Bounds } from "../measure/bounds.js";
import { pinnedAndReach } from "../problem/incidence.js";
import type { Problem } from "../problem/problem.js";
import { priceBound } from "./bound.js";

/** Whether prices prove that a problem without costs has no matching, by the rules of the priced places alone. */
export function pricesRefute(problem: Problem, prices: Float64Array): boolean {
  const { pinned, reach } = pinnedAndReach(problem);
  const bounds: Bounds = {
    ...problem,
    cellMin: pinned.map((people, cell) => Math.max(people, problem.cellMin[cell])),
    cellMax: reach.map((people, cell) => Math.min(people, problem.cellMax[cell])),
  };
  return priceBound(problem, bounds, prices) > 0;
}

/** The places that have a price, dearest first. */
export function pricedPlaces({ placeCount, groupCount }: Problem, prices: Float64Array): number[] {
  const weight = new Float64Array(placeCount);
  for (let cell = 0; cell < placeCount * groupCount; cell++)
    weight[Math.floor(cell / groupCount)] += Math.abs(prices[cell]);
  return [...weight.keys()].filter((place) => weight[place] > 0).sort((a, b) => weight[b] - weight[a]);
}
