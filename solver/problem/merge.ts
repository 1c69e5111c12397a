/** Turns people into rows: those with the same group, places and cost differences become one row with a size. */
import type { ExactSum } from "../../shared/exact-sum.js";
import type { CompactInstance } from "../../shared/instance/compact.js";
import { type DecimalCosts, withoutDecimals } from "../costs/decimals.js";
import { createMeasure } from "../measure/measure.js";
import type { Problem } from "./problem.js";
import { RowTable } from "./row-table.js";

/** Plain data, so that it can cross threads. People who have no place at all are in no row. */
export interface Rows extends Pick<Problem, "rowGroup" | "rowSize" | "rowStart" | "pairPlace"> {
  /** Per person, or -1. */
  personRow: Int32Array;
}

/** The rows' costs, with no digit lost. A matching costs the user (`offset` + Σ people × `pairCost`) / `multiplier`. */
export interface RowCosts extends DecimalCosts {
  offset: ExactSum;
}

/** All that the caller's thread needs to read a matching. */
export interface PricedRows extends Rows {
  costs?: DecimalCosts;
}

/** The whole instance as a problem, and the way back. */
export interface Merged {
  /**
   * It has no costs: a `CostScale` adds them. Places without a tolerance of their own have `headcount` here, which binds
   * nothing: see `atTolerance`.
   */
  problem: Problem;
  rows: Rows;
  costs?: RowCosts;
  /** Per place, 1 where the instance-wide tolerance applies. */
  sharesTolerance: Uint8Array;
  headcount: number;
}

export function merge(compact: CompactInstance): Merged {
  const decimals = compact.pairCost && withoutDecimals(compact.pairCost);
  const table = new RowTable({ ...compact, pairCost: decimals?.pairCost });
  const personRow = new Int32Array(compact.personCount);
  for (let person = 0; person < personRow.length; person++) personRow[person] = table.add(person);
  const pairCount = table.start[table.count];
  const merged = withRules(compact, {
    personRow,
    rowGroup: table.group.subarray(0, table.count),
    rowSize: table.size.subarray(0, table.count),
    rowStart: table.start.subarray(0, table.count + 1),
    pairPlace: table.place.subarray(0, pairCount),
  });
  if (!decimals || !table.cost) return merged;
  return { ...merged, costs: { ...decimals, pairCost: table.cost.subarray(0, pairCount), offset: table.costOffset } };
}

/** Joins an instance's rows to the rules of its places. */
export function withRules(compact: CompactInstance, rows: Rows): Merged {
  const { groupCount, placeCount, personCount, placeTolerance } = compact;
  const { personRow, ...arrays } = rows;
  const totals = new Float64Array(groupCount);
  for (let person = 0; person < personCount; person++) totals[compact.group[person]] += compact.count[person];
  const headcount = totals.reduce((sum, total) => sum + total, 0);
  const problem: Problem = {
    measure: createMeasure(compact.measure, totals),
    groupCount,
    placeCount,
    rowCount: rows.rowSize.length,
    ...arrays,
    pairCost: undefined,
    tolerance: placeTolerance.map((own) => (own < 0 ? headcount : Math.min(own, headcount))),
    minSize: compact.minSize,
    capacity: compact.capacity,
    cellMin: compact.quotaMin,
    cellMax: compact.quotaMax,
  };
  const sharesTolerance = new Uint8Array(placeCount).map((_, place) => (placeTolerance[place] < 0 ? 1 : 0));
  return { problem, rows, sharesTolerance, headcount };
}

/** The problem with `tolerance` at the places that have none of their own. */
export function atTolerance({ problem, sharesTolerance, headcount }: Merged, tolerance: number): Problem {
  const shared = Math.min(tolerance, headcount);
  return { ...problem, tolerance: problem.tolerance.map((own, place) => (sharesTolerance[place] ? shared : own)) };
}
