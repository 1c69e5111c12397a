/**
 * Turns people into rows: those with the same group, places, cost differences and previous place become one row with a
 * size.
 */
import type { ExactSum } from "../../shared/exact-sum.js";
import { type CompactInstance, kindsOfAnywhere } from "../../shared/instance/compact.js";
import { type DecimalCosts, withoutDecimals } from "../costs/decimals.js";
import { createMeasure } from "../measure/measure.js";
import { openPairs } from "./open-pairs.js";
import { type PlaceRules, placeRulesOf, withFreePlaces } from "./place-rules.js";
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
  /** As a person's `previous`. */
  rowPrevious?: Int32Array;
  /** Where pairs were dropped: each pair's number before that. */
  pairOrigin?: Int32Array;
  /** The instance's own. Any further place is a nowhere: see `nowhere.ts`. */
  realPlaces: number;
  /** Per real place, 1 where the instance-wide tolerance applies. */
  sharesTolerance: Uint8Array;
  optional: Uint8Array;
  groupTotals: Float64Array;
  headcount: number;
}

/** `plain` sets costs and previous places aside, so far more people are alike in it than in `priced`. */
export type Detail = "plain" | "priced";

export function hasDetail({ pairCost, previous }: CompactInstance): boolean {
  return pairCost !== undefined || previous !== undefined;
}

export function merge(compact: CompactInstance, detail: Detail = "priced"): Merged {
  const isPriced = detail === "priced";
  const { start, anywhere, pairPlace, pairCost } = openPairs(compact);
  const decimals = isPriced && pairCost ? withoutDecimals(pairCost) : undefined;
  const { previous, unplacedCost } = isPriced ? compact : {};
  const hasKinds = previous || unplacedCost || compact.mustBePlaced;
  const rows = new RowTable({
    ...compact,
    start,
    anywhere,
    pairPlace,
    pairCost: decimals?.pairCost,
    label: previous,
    kinds: hasKinds ? kindsOfAnywhere({ ...compact, previous, unplacedCost }) : undefined,
    keepsCosts: compact.worstCost === "min",
  });
  const personRow = rows.addAll();
  const totals = compact.everyone ?? totalsOf(compact);
  const headcount = totals.reduce((sum, total) => sum + total, 0);
  const { sharesTolerance, optional, ...rules } = rulesOfAllPlaces(compact, headcount);
  const problem: Problem = {
    measure: createMeasure(compact.measure, totals),
    ...rows.graph,
    rowGroup: rows.group.subarray(0, rows.count),
    pairCost: undefined,
    ...rules,
  };
  return {
    problem,
    personRow,
    costs: decimals &&
      rows.cost && { ...decimals, pairCost: rows.cost.subarray(0, problem.pairPlace.length), offset: rows.costOffset },
    rowPrevious: rows.label?.subarray(0, rows.count),
    realPlaces: compact.placeCount,
    sharesTolerance,
    optional,
    groupTotals: totals,
    headcount,
  };
}

/** The same rows, under the places' rules of a `variant` of their instance. */
export function withPlaceRules(merged: Merged, variant: CompactInstance): Merged {
  const { sharesTolerance, optional, ...rules } = rulesOfAllPlaces(variant, merged.headcount);
  return { ...merged, problem: { ...merged.problem, ...rules }, sharesTolerance, optional };
}

function rulesOfAllPlaces(
  compact: CompactInstance,
  headcount: number,
): PlaceRules & Pick<Problem, "groupCount" | "limits"> & Pick<Merged, "sharesTolerance" | "optional"> {
  const { groupCount, placeCount, placeTolerance, optional } = compact;
  const rules = { groupCount, ...placeRulesOf(compact, headcount) };
  const sharesTolerance = new Uint8Array(placeCount).map((_, place) => (placeTolerance[place] < 0 ? 1 : 0));
  return { ...rules, ...(compact.allowUnplaced && withFreePlaces(rules, 1, headcount)), sharesTolerance, optional };
}

export function totalsOf({ groupCount, personCount, group, count }: CompactInstance): Float64Array {
  const totals = new Float64Array(groupCount);
  for (let person = 0; person < personCount; person++) totals[group[person]] += count[person];
  return totals;
}

export function withTolerance(merged: Merged, tolerance: number | "min"): Merged {
  return { ...merged, problem: atTolerance(merged, tolerance) };
}

/** The problem with `tolerance` at the places that have none of their own. With "min" it binds nothing. */
export function atTolerance({ problem, sharesTolerance, headcount }: Merged, tolerance: number | "min"): Problem {
  const shared = tolerance === "min" ? headcount : Math.min(tolerance, headcount);
  return { ...problem, tolerance: problem.tolerance.map((own, place) => (sharesTolerance[place] ? shared : own)) };
}
