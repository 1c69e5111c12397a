import type { Merged } from "../problem/merge.js";
import { movesOf } from "../problem/moves.js";
import type { Matching, Problem } from "../problem/problem.js";

export type Rows = Pick<
  Problem,
  "placeCount" | "groupCount" | "rowCount" | "rowGroup" | "rowSize" | "rowStart" | "pairPlace" | "pairCost"
>;

/** A matching, as the lottery sees it. */
export interface Seats {
  /** Its costs say which seats are tied. They count a move as more than any other cost, and may be rounded for that. */
  problem: Rows;
  areCostsWhole: boolean;
  /** What a deal must keep: the rows' own costs, exact and perhaps negative or fractional, and who is where they were. */
  exactCost: Float64Array | undefined;
  rowPrevious: Int32Array | undefined;
  matching: Matching;
}

export function seatsOf(merged: Merged, matching: Matching): Seats {
  const { problem, costs, rowPrevious } = merged;
  const exactCost = costs?.pairCost;
  const pairCost = rowPrevious ? withMoves(movesOf(merged), exactCost) : exactCost;
  return {
    problem: { ...problem, pairCost },
    areCostsWhole: costs?.areWhole ?? true,
    exactCost,
    rowPrevious,
    matching,
  };
}

export function withMoves(moves: Float64Array, costs: Float64Array | undefined): Float64Array {
  if (!costs) return moves;
  const weight = 4 * costs.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0) + 1;
  return costs.map((cost, pair) => cost + weight * moves[pair]);
}
