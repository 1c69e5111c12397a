/**
 * How far HiGHS's word is taken. Its tolerances are absolute, so they fail as numbers grow. The limits come from models
 * with a planted solution, on which a wrong verdict or bound shows.
 */

/** It has called models of 3.7 billion people infeasible that were not. */
export const MOST_PEOPLE_FOR_PROOFS = 1e9;
/** Larger costs are scaled down to this. */
export const MOST_COST = 2 ** 20;

const PRECISION = { absolute: 1e-6, relative: 1e-10 };
/** It overlooks a saving below this for each person, which only costs that were scaled down can have. */
const LEAST_SAVING = 1e-7;
/** With larger counts in a cell, its optimum has been off by a move or two; with far larger ones, by whole per cents. */
const MOST_COUNT = { exact: 2 ** 16, near: 2 ** 22 };
const MOVES_MISSED = 4;

export interface Magnitudes {
  people: number;
  largestCount: number;
  dearestCost: number;
  /** What 1 in the model's objective stands for. */
  costUnit: number;
}

/** How far above the true optimum a `bound` of HiGHS's may be. Both are in the problem's units. */
export function boundError({ people, largestCount, dearestCost, costUnit }: Magnitudes, bound: number): number {
  if (largestCount > MOST_COUNT.near) return Infinity;
  const overlooked = costUnit > 1 ? costUnit * LEAST_SAVING * people : 0;
  const missed = largestCount > MOST_COUNT.exact ? MOVES_MISSED * dearestCost : 0;
  return costUnit * PRECISION.absolute + PRECISION.relative * Math.abs(bound) + overlooked + missed;
}
