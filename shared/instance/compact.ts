import type { BalanceMeasure, MeasureName } from "./schema.js";

/** A place's tolerance where it has none of its own. */
export const SHARED_TOLERANCE = -1;
/** A person's `previous` where they have none, and where it names no place of the instance. */
export const NO_PREVIOUS = -1;
export const GONE = -2;

export interface CompactLimit {
  places: Int32Array;
  min: number;
  max: number;
  orNone: boolean;
  pooled: boolean;
  /** Its number in `selections`. Absent: it counts everyone. */
  who?: number;
}

export interface CompactBalance {
  attribute: string;
  measure: BalanceMeasure;
  tolerance: number | "min";
  /** Per person: the number of their value, in order of first appearance; with `mean`, the value itself; or NaN. */
  value: Float64Array;
  valueCount: number;
  /** With `mean`: everyone's mean, and the step in which "min" counts. */
  scale?: { mean: number; step: number };
}

/**
 * A valid instance as flat arrays, without its names, cheap to hand to another thread.
 * People, places and groups are numbered in input order. A *cell* is `place * groupCount + group`.
 */
export interface CompactInstance {
  measure: MeasureName;
  tolerance: number | "min";
  evenSizes: boolean;
  allowUnplaced: boolean;
  /** `Infinity` where there is none. */
  worstCost: number | "min";
  /** People without groups are all in one, which `measure` then finds even. */
  hasGroups: boolean;
  groupCount: number;
  placeCount: number;
  personCount: number;
  /** Where this is part of a larger instance: that one's people per group, of whom shares are taken. */
  everyone?: Float64Array;

  group: Int32Array;
  count: Float64Array;
  /** Person p's pairs are `start[p]` to `start[p + 1] - 1`. */
  start: Int32Array;
  /** 1 for a person who may go to every place at no cost. Such a person has no pairs. */
  anywhere: Uint8Array;
  pairPlace: Int32Array;
  /** Absent when nobody has costs or an `unplacedCost`. */
  pairCost: Float64Array | undefined;
  /** Each absent when nobody has one. */
  unplacedCost: Float64Array | undefined;
  previous: Int32Array | undefined;
  mustBePlaced: Uint8Array | undefined;

  placeTolerance: Float64Array;
  minSize: Float64Array;
  /** `Infinity` where there is none, as in `quotaMax`. */
  capacity: Float64Array;
  quotaMin: Float64Array;
  quotaMax: Float64Array;
  optional: Uint8Array;
  limits: CompactLimit[];

  balance: CompactBalance[];
  /** The people whom each different `who` selects, in order. */
  selections: Int32Array[];
  /** As listed, so sets may overlap. */
  together: number[][];
  apart: number[][];
  /** Person p names `list[start[p]]` to `list[start[p + 1] - 1]`. Absent when nobody has the field. */
  friends: { start: Int32Array; list: Int32Array } | undefined;
}

/** Whether the instance has a rule on attributes or ties, which is more than one flow can keep. */
export function needsTallies({ balance, limits, together, apart, friends }: CompactInstance): boolean {
  return (
    balance.length > 0 ||
    friends !== undefined ||
    limits.some(({ who }) => who !== undefined) ||
    [together, apart].some((sets) => sets.some((set) => set.length > 1))
  );
}

export function mayBeLeftOut({ allowUnplaced, mustBePlaced }: CompactInstance, person: number): boolean {
  return allowUnplaced && !mustBePlaced?.[person];
}

/** Numbers those who may go anywhere by all that tells them apart. `kindOf` is for such people only. */
export function kindsOfAnywhere({
  anywhere,
  group,
  previous,
  unplacedCost,
  mustBePlaced,
}: Pick<CompactInstance, "anywhere" | "group" | "previous" | "unplacedCost" | "mustBePlaced">): {
  kindCount: number;
  kindOf: Int32Array;
} {
  const kinds = new Map<string, number>();
  const kindOf = new Int32Array(anywhere.length);
  for (let person = 0; person < anywhere.length; person++) {
    if (!anywhere[person]) continue;
    const key = `${group[person]} ${previous?.[person]} ${unplacedCost?.[person]} ${mustBePlaced?.[person]}`;
    kindOf[person] = kinds.get(key) ?? kinds.size;
    kinds.set(key, kindOf[person]);
  }
  return { kindCount: kinds.size, kindOf };
}
