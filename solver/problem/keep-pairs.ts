import { gather } from "./gather.js";
import type { Merged } from "./merge.js";

/** The same rows with fewer pairs. Each row must keep one. */
export function keepPairs(merged: Merged, keeps: (pair: number) => boolean): Merged {
  const { problem, costs, pairOrigin } = merged;
  const rowStart = new Int32Array(problem.rowCount + 1);
  const all = new Int32Array(problem.pairPlace.length);
  let next = 0;
  for (let row = 0; row < problem.rowCount; row++) {
    for (let pair = problem.rowStart[row]; pair < problem.rowStart[row + 1]; pair++)
      if (keeps(pair)) all[next++] = pair;
    rowStart[row + 1] = next;
  }
  if (next === all.length) return merged;
  const kept = all.subarray(0, next);
  return {
    ...merged,
    problem: { ...problem, rowStart, pairPlace: kept.map((pair) => problem.pairPlace[pair]) },
    costs: costs && { ...costs, pairCost: gather(costs.pairCost, kept) },
    pairOrigin: pairOrigin ? kept.map((pair) => pairOrigin[pair]) : kept,
  };
}
