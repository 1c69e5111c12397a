/** Turns people into rows: those with the same group, places and cost differences become one row with a size. */
import type { ExactSum } from "../../shared/exact-sum.js";
import type { CompactInstance } from "../../shared/instance/compact.js";
import { type DecimalCosts, withoutDecimals } from "../costs/decimals.js";
import { createMeasure } from "../measure/measure.js";
import type { Problem } from "./problem.js";
import { RowTable } from "./row-table.js";

/** The rows' costs, with no digit lost. A matching costs the user (`offset` + Σ people × `pairCost`) / `multiplier`. */
export interface RowCosts extends DecimalCosts {
  offset: ExactSum;
}

/** The whole instance as a problem, and the way back. Its people who have no place at all are in no row. */
export interface Merged {
  /**
   * It has no costs: a `CostScale` adds them. Places without a tolerance of their own have `headcount` here, which binds
   * nothing: see `atTolerance`.
   */
  problem: Problem;
  /** Per person, or -1. */
  personRow: Int32Array;
  costs?: RowCosts;
  /** Per place, 1 where the instance-wide tolerance applies. */
  sharesTolerance: Uint8Array;
  groupTotals: Float64Array;
  headcount: number;
}

export function merge(compact: CompactInstance): Merged {
  const { groupCount, placeCount, placeTolerance } = compact;
  const decimals = compact.pairCost && withoutDecimals(compact.pairCost);
  const rows = new RowTable({ ...compact, pairCost: decimals?.pairCost });
  const personRow = rows.addAll();
  const totals = totalsOf(compact);
  const headcount = totals.reduce((sum, total) => sum + total, 0);
  const problem: Problem = {
    measure: createMeasure(compact.measure, totals),
    groupCount,
    ...rows.graph,
    rowGroup: rows.group.subarray(0, rows.count),
    pairCost: undefined,
    tolerance: placeTolerance.map((own) => (own < 0 ? headcount : Math.min(own, headcount))),
    minSize: compact.minSize,
    capacity: compact.capacity,
    cellMin: compact.quotaMin,
    cellMax: compact.quotaMax,
  };
  const sharesTolerance = new Uint8Array(placeCount).map((_, place) => (placeTolerance[place] < 0 ? 1 : 0));
  const costs = decimals &&
    rows.cost && { ...decimals, pairCost: rows.cost.subarray(0, problem.pairPlace.length), offset: rows.costOffset };
  return { problem, personRow, costs, sharesTolerance, groupTotals: totals, headcount };
}

function totalsOf({ groupCount, personCount, group, count }: CompactInstance): Float64Array {
  const totals = new Float64Array(groupCount);
  for (let person = 0; person < personCount; person++) totals[group[person]] += count[person];
  return totals;
}

export function withTolerance(merged: Merged, tolerance: number): Merged {
  return { ...merged, problem: atTolerance(merged, tolerance) };
}

/** The problem with `tolerance` at the places that have none of their own. */
export function atTolerance({ problem, sharesTolerance, headcount }: Merged, tolerance: number): Problem {
  const shared = Math.min(tolerance, headcount);
  return { ...problem, tolerance: problem.tolerance.map((own, place) => (sharesTolerance[place] ? shared : own)) };
}
