import type { CompactInstance } from "../../shared/instance/compact.js";
import { type Merged, merge } from "./merge.js";
import type { Matching } from "./problem.js";

/** The instance without its costs, where far more people are alike. Whether there is a matching is decided on this. */
export function mergeWithoutCosts(compact: CompactInstance): Merged {
  return merge({ ...compact, pairCost: undefined });
}

/** Shares the seats of each row of `plain` among the rows into which costs part it. Both list the same places. */
export function splitByCosts(plain: Merged, priced: Merged, matching: Matching): Matching {
  const { rowStart, rowSize, pairPlace } = priced.problem;
  const seats = matching.slice();
  const split = new Float64Array(pairPlace.length);
  const nextPair = plain.problem.rowStart.slice();
  // Rows are numbered in the order of their first person.
  for (let person = 0, row = 0; person < priced.personRow.length; person++) {
    if (priced.personRow[person] !== row) continue;
    const plainRow = plain.personRow[person];
    for (let left = rowSize[row]; left > 0; ) {
      while (seats[nextPair[plainRow]] === 0) nextPair[plainRow]++;
      const taken = Math.min(left, seats[nextPair[plainRow]]);
      seats[nextPair[plainRow]] -= taken;
      split[rowStart[row] + nextPair[plainRow] - plain.problem.rowStart[plainRow]] = taken;
      left -= taken;
    }
    row++;
  }
  return split;
}
