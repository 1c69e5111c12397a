/**
 * How a place's gap is measured.
 *
 * All three measures have one shape. Fix one whole number per place, its *anchor* z, and the fair counts form a box:
 *
 *   max-min            z is the floor       every count in [z, z + L]
 *   proportional       z is the size        each count in [z × share − L, z × share + L], adding up to z
 *   margin of victory  z is the runner-up   two *leaders* have at least z, and every count is at most z + L
 *
 * A measure is the data of that shape. `FairCounts` and the model rows are written against it, once for all three.
 */

import type { MeasureName } from "../../shared/instance/schema.js";
import type { Minimums } from "./bounds.js";

export interface Measure {
  name: MeasureName;
  /** A group's window moves by `weight[group] / denominator` for each step of the anchor. */
  weight: Float64Array;
  denominator: number;
  anchorIsSize: boolean;
  hasLeaders: boolean;
  /** The gap of a place whose counts, one per group, start at `counts[at]`. */
  gap(counts: ArrayLike<number>, at: number): number;
}

/** What makes counts within a place's bounds fair. */
export interface Balance {
  measure: Measure;
  groupCount: number;
  /** Per place; finite. */
  tolerance: Float64Array;
  /** Further minimums, which hold only at a place that is *open*: one that has anybody. Absent if there are none. */
  ifOpen: Minimums | undefined;
}

/** `totals` are the groups' sizes in the whole instance. With two groups, margin of victory is max-min. */
export function createMeasure(name: MeasureName, totals: Float64Array): Measure {
  const groupCount = totals.length;
  const even = { weight: new Float64Array(groupCount).fill(1), denominator: 1, anchorIsSize: false };
  if (name === "proportional") {
    const everyone = Math.max(
      1,
      totals.reduce((sum, total) => sum + total, 0),
    );
    const gap: Measure["gap"] = (counts, at) => distanceFromShares(counts, at, totals, everyone);
    return { name, weight: totals, denominator: everyone, anchorIsSize: true, hasLeaders: false, gap };
  }
  if (name === "margin-of-victory" && groupCount !== 2) {
    return { name, ...even, hasLeaders: true, gap: (counts, at) => lead(counts, at, groupCount) };
  }
  return { name: "max-min", ...even, hasLeaders: false, gap: (counts, at) => spread(counts, at, groupCount) };
}

function spread(counts: ArrayLike<number>, at: number, groupCount: number): number {
  let most = 0;
  let least = Infinity;
  for (let cell = at; cell < at + groupCount; cell++) {
    most = Math.max(most, counts[cell]);
    least = Math.min(least, counts[cell]);
  }
  return Math.max(0, most - least);
}

function lead(counts: ArrayLike<number>, at: number, groupCount: number): number {
  let first = 0;
  let second = 0;
  for (let cell = at; cell < at + groupCount; cell++) {
    second = Math.max(second, Math.min(first, counts[cell]));
    first = Math.max(first, counts[cell]);
  }
  return first - second;
}

function distanceFromShares(counts: ArrayLike<number>, at: number, totals: Float64Array, everyone: number): number {
  let size = 0;
  for (let group = 0; group < totals.length; group++) size += counts[at + group];
  let gap = 0;
  for (let group = 0; group < totals.length; group++) {
    const count = counts[at + group];
    gap = Math.max(
      gap,
      count - scaleDown(size, totals[group], everyone),
      scaleUp(size, totals[group], everyone) - count,
    );
  }
  return gap;
}

const EXACT = 2 ** 52;

/** ⌊a × b / c⌋ for whole numbers ≥ 0, exact also where the product overflows a double. */
export function scaleDown(a: number, b: number, c: number): number {
  return a * b < EXACT ? Math.floor((a * b) / c) : Number((BigInt(a) * BigInt(b)) / BigInt(c));
}

/** ⌈a × b / c⌉, likewise. */
export function scaleUp(a: number, b: number, c: number): number {
  return a * b < EXACT ? Math.ceil((a * b) / c) : Number((BigInt(a) * BigInt(b) + BigInt(c - 1)) / BigInt(c));
}
