/**
 * From the user's costs to the whole numbers that algorithms work on, and back. Every step can only lower a cost, so a
 * bound for the algorithms' costs is one for the user's, and whatever a step loses shows as a gap:
 *
 * 1. *Shift* each row, so that the cheapest place that it can have costs 0.
 * 2. *Cap* what is dearer than a whole matching that is known, as no better one can use it.
 * 3. Divide by a *unit*: the greatest common divisor of whole costs, or else a tiny power of two, rounding down.
 */
import { ExactSum, lostInSum } from "../../shared/exact-sum.js";
import { greatestCommonDivisor } from "../arithmetic.js";
import type { RowCosts } from "../problem/merge.js";
import { costOf, type Matching, type Problem } from "../problem/problem.js";

/** Fractional costs are rounded to so many bits of the largest. That leaves flows room to add them up exactly. */
const BITS = 46;
const LEAST_UNIT = 2 ** -1022;

export type PricedRows = Pick<Problem, "rowCount" | "rowSize" | "rowStart" | "pairPlace" | "pairCost">;

/** What is known of a problem's matchings. */
export interface Hindsight {
  /** Per pair, 1 if no matching uses it. */
  closed: Uint8Array;
  best: Matching;
}

export class CostScale<Rows extends PricedRows = Problem> {
  /** It has no costs if nothing is left to choose by them. */
  readonly problem: Rows;
  /** The largest cost after shifting and capping, and what 1 stands for in `problem`. Both are in the rows' units. */
  readonly span: number;
  readonly unit: number;
  private readonly costs: RowCosts;
  private readonly offset: ExactSum;
  /** The rounded `offset`, in this scale's units. */
  readonly base: number;

  constructor(problem: Rows, costs: RowCosts, hindsight?: Hindsight) {
    this.costs = costs;
    this.offset = new ExactSum(costs.offset);
    const pairCost = this.shift(problem, hindsight?.closed);
    const cap = hindsight ? 2 * costOf({ ...problem, pairCost }, hindsight.best) : Infinity;
    this.span = capAt(pairCost, cap, hindsight?.closed);
    this.unit = this.span === 0 ? 1 : costs.areWhole ? commonDivisor(pairCost) : finestUnit(this.span);
    if (this.unit !== 1 || !costs.areWhole)
      for (let pair = 0; pair < pairCost.length; pair++) pairCost[pair] = Math.floor(pairCost[pair] / this.unit);
    this.base = this.offset.value / this.unit;
    this.problem = { ...problem, pairCost: this.span > 0 ? pairCost : undefined };
  }

  /** What a bound for `problem` proves, in the rows' units. Totals beyond 2^53 were rounded once for each pair at most. */
  trueBound(bound: number): number {
    const rounding = Number.isSafeInteger(bound) ? 0 : bound * Number.EPSILON * this.problem.pairPlace.length;
    return new ExactSum(this.offset).add(this.unit, Math.floor(bound - rounding)).value;
  }

  private shift({ rowCount, rowSize, rowStart }: Rows, closed: Uint8Array | undefined): Float64Array {
    const { pairCost } = this.costs;
    const shifted = new Float64Array(pairCost.length);
    for (let row = 0; row < rowCount; row++) {
      let least = Infinity;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
        if (pairCost[pair] < least && !closed?.[pair]) least = pairCost[pair];
      this.offset.add(least, rowSize[row]);
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const difference = pairCost[pair] - least;
        shifted[pair] = lostInSum(pairCost[pair], -least) < 0 ? difference * (1 - Number.EPSILON) : difference;
      }
    }
    return shifted;
  }
}

/** A matching's cost in the rows' units, rounded only once. */
export function trueCost({ pairCost, offset }: RowCosts, matching: Matching): number {
  const cost = new ExactSum(offset);
  for (let pair = 0; pair < matching.length; pair++) if (matching[pair] > 0) cost.add(pairCost[pair], matching[pair]);
  return cost.value;
}

/** Returns the largest cost that is left. A closed pair may cost anything, and gets that. */
function capAt(pairCost: Float64Array, cap: number, closed: Uint8Array | undefined): number {
  let span = 0;
  for (let pair = 0; pair < pairCost.length; pair++)
    if (pairCost[pair] > span && !closed?.[pair]) span = pairCost[pair];
  span = Math.min(span, cap);
  if (closed)
    for (let pair = 0; pair < pairCost.length; pair++) if (closed[pair] || pairCost[pair] > span) pairCost[pair] = span;
  return span;
}

function commonDivisor(costs: Float64Array): number {
  let divisor = 0;
  for (let pair = 0; pair < costs.length && divisor !== 1; pair++)
    divisor = greatestCommonDivisor(costs[pair], divisor);
  return divisor;
}

function finestUnit(span: number): number {
  return Math.max(LEAST_UNIT, 2 ** (Math.ceil(Math.log2(span)) - BITS));
}
