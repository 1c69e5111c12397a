import type { Bounds } from "../measure/bounds.js";
import type { Balance } from "../measure/measure.js";
import { keepsLimit, loadOf, type PooledLimit } from "./limits.js";

/**
 * What algorithms work on: an instance, or a part of one, at a numeric tolerance. Never changed once made.
 *
 * A *row* is `rowSize` interchangeable people of one group. A *pair* is a row and one of its places; a row has at
 * least one, in ascending order of place. A row with one pair is *pinned*. Absent upper bounds are `Infinity`.
 *
 * Without `ifOpen` and `limits` a problem is only looser. So code that overlooks them still proves nothing false.
 */
export interface Problem extends Balance, Bounds {
  placeCount: number;
  rowCount: number;

  rowGroup: Int32Array;
  rowSize: Float64Array;
  /** Row r's pairs are `rowStart[r]` to `rowStart[r + 1] - 1`. */
  rowStart: Int32Array;
  pairPlace: Int32Array;
  /** Whole numbers, 0 or more. Absent when any matching will do. */
  pairCost: Float64Array | undefined;

  limits: PooledLimit[];
}

/** How many of a row's people go to a place, per pair. */
export type Matching = Float64Array;

export function headcountOf({ rowSize }: Problem): number {
  return rowSize.reduce((sum, size) => sum + size, 0);
}

/** 0 where there are no costs. */
export function dearestPair({ pairCost }: Problem): number {
  let dearest = 0;
  if (pairCost) for (let pair = 0; pair < pairCost.length; pair++) dearest = Math.max(dearest, pairCost[pair]);
  return dearest;
}

export function cellCounts(problem: Problem, matching: Matching): Float64Array {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace } = problem;
  const counts = new Float64Array(problem.placeCount * groupCount);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      counts[pairPlace[pair] * groupCount + rowGroup[row]] += matching[pair];
    }
  }
  return counts;
}

export function costOf({ pairCost }: Pick<Problem, "pairCost">, matching: Matching): number {
  let cost = 0;
  if (pairCost) for (let pair = 0; pair < pairCost.length; pair++) cost += pairCost[pair] * matching[pair];
  return cost;
}

/** Whether a place keeps its tolerance, sizes and quotas. Its counts start at `counts[at]`. */
export function isFair(
  problem: Problem,
  place: number,
  counts: ArrayLike<number>,
  at = place * problem.groupCount,
): boolean {
  const { groupCount, cellMin, cellMax, ifOpen } = problem;
  let size = 0;
  for (let group = 0; group < groupCount; group++) {
    const count = counts[at + group];
    if (count < cellMin[place * groupCount + group] || count > cellMax[place * groupCount + group]) return false;
    size += count;
  }
  const fits = size >= problem.minSize[place] && size <= problem.capacity[place];
  if (ifOpen && size > 0) {
    if (size < ifOpen.minSize[place]) return false;
    for (let group = 0; group < groupCount; group++)
      if (counts[at + group] < ifOpen.cellMin[place * groupCount + group]) return false;
  }
  return fits && problem.measure.gap(counts, at) <= problem.tolerance[place];
}

/** Whether everyone is seated, in whole numbers, every place is fair, and every limit kept. */
export function isValid(problem: Problem, matching: Matching): boolean {
  const { rowCount, rowSize, rowStart } = problem;
  for (let row = 0; row < rowCount; row++) {
    let left = rowSize[row];
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      if (matching[pair] < 0 || !Number.isInteger(matching[pair])) return false;
      left -= matching[pair];
    }
    if (left !== 0) return false;
  }
  const counts = cellCounts(problem, matching);
  for (let place = 0; place < problem.placeCount; place++) if (!isFair(problem, place, counts)) return false;
  return problem.limits.every((limit) => keepsLimit(limit, loadOf(limit, counts, problem.groupCount)));
}

/** Whether each place has one line of boxes, and answers to no other. The exact algorithms of structure need that. */
export function hasPlainPlaces({ ifOpen, limits }: Problem): boolean {
  return !ifOpen && limits.length === 0;
}
