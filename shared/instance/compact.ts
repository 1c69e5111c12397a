import type { MeasureName } from "./schema.js";

/** A place's tolerance where it has none of its own. */
export const SHARED_TOLERANCE = -1;

/**
 * A valid instance as flat arrays, without its names, cheap to hand to another thread.
 * People, places and groups are numbered in input order. A *cell* is `place * groupCount + group`.
 */
export interface CompactInstance {
  measure: MeasureName;
  tolerance: number | "min";
  groupCount: number;
  placeCount: number;
  personCount: number;

  group: Int32Array;
  count: Float64Array;
  /** Person p's pairs are `start[p]` to `start[p + 1] - 1`. */
  start: Int32Array;
  /** 1 for a person who may go to every place at no cost. Such a person has no pairs. */
  anywhere: Uint8Array;
  pairPlace: Int32Array;
  /** Absent when nobody has costs. */
  pairCost: Float64Array | undefined;

  placeTolerance: Float64Array;
  minSize: Float64Array;
  /** `Infinity` where there is none, as in `quotaMax`. */
  capacity: Float64Array;
  quotaMin: Float64Array;
  quotaMax: Float64Array;
}
