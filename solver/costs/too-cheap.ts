import { ExactSum } from "../../shared/exact-sum.js";
import type { RowCosts } from "../problem/merge.js";
import type { Problem } from "../problem/problem.js";

/** Far more than the few roundings below can lose, relative to their numbers. */
const MARGIN = 2 ** -40;

/**
 * Closes the pairs that are too cheap to be true: with one person there and everyone else at their dearest place, a
 * matching would still cost less than the proven `bound`. This finds huge negative costs that nobody can have.
 */
export function closeTooCheap(
  problem: Problem,
  { pairCost, offset }: RowCosts,
  bound: number,
  closed: Uint8Array,
): void {
  const { rowCount, rowSize, rowStart } = problem;
  const dearest = new Float64Array(rowCount).fill(-Infinity);
  const most = new ExactSum(offset);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (!closed[pair]) dearest[row] = Math.max(dearest[row], pairCost[pair]);
    most.add(dearest[row], rowSize[row]);
  }
  const greatestSaving = most.add(-bound).value * (1 + MARGIN) + MARGIN * Math.abs(bound);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (dearest[row] - pairCost[pair] > greatestSaving) closed[pair] = 1;
  }
}
