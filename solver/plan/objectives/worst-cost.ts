import { firstPassing } from "../../arithmetic.js";
import { keepPairs } from "../../problem/keep-pairs.js";
import type { Merged } from "../../problem/merge.js";
import { type Allocation, matchingIn, type Rows } from "../terms.js";
import { leastStep, type Objective } from "./objective.js";

/** `worst-cost`: each step admits the pairs of one more cost. At step 0 nobody is placed, which counts as a cost of 0. */
export function leastWorstCost(rows: Rows): Objective {
  const { priced } = rows;
  const levels = levelsOf(priced);
  const stepFor = (cost: number): number => firstPassing(0, levels.length - 1, (step) => levels[step] >= cost);

  /** Each row needs a pair; and somebody needs a place, if the unplaced are fewer than all. */
  const first = (merged: Merged): number => {
    const { rowCount, rowStart } = merged.problem;
    let needed = -Infinity;
    for (let row = 0; row < rowCount; row++) {
      let least = Infinity;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) least = Math.min(least, levelAt(merged, pair));
      needed = Math.max(needed, least);
    }
    return Math.max(1, stepFor(needed));
  };
  const stepOf = (allocation: Allocation): number => {
    const matching = matchingIn(rows, "priced", allocation);
    let worst = -Infinity;
    for (let pair = 0; pair < matching.length; pair++)
      if (matching[pair] > 0) worst = Math.max(worst, levelAt(priced, pair));
    return stepFor(worst);
  };
  const narrow = (merged: Merged, step: number): Merged =>
    keepPairs(merged, (pair) => levelAt(merged, pair) <= levels[step]);
  const shown = (step: number): number =>
    step > 0 && step < levels.length ? levels[step] / (priced.costs?.multiplier ?? 1) : 0;
  const level = (step: number): number => (levels[step] ?? Infinity) / (priced.costs?.multiplier ?? 1);
  return leastStep(
    "worst-cost",
    { detail: "priced", first, last: levels.length - 1, narrow, stepOf },
    { shown, level },
  );
}

/** Being unplaced is below every level. */
function levelAt({ problem, realPlaces, costs }: Merged, pair: number): number {
  if (problem.pairPlace[pair] >= realPlaces) return -Infinity;
  return costs ? costs.pairCost[pair] : 0;
}

function levelsOf(merged: Merged): Float64Array {
  const all = new Float64Array(merged.problem.pairPlace.length + 1).map((_, index) =>
    index > 0 ? levelAt(merged, index - 1) : -Infinity,
  );
  return all.sort().filter((level, index) => level !== all[index - 1]);
}
