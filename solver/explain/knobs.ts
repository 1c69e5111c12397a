/** The bounds of an instance that a remedy may loosen. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Remedy } from "../../shared/result.js";

/** A value for one field, by the input's numbers. */
export interface Edit {
  field:
    | "capacity"
    | "minSize"
    | "optional"
    | "quotaMin"
    | "quotaMax"
    | "limitMin"
    | "limitMax"
    | "allowUnplaced"
    | "worstCost";
  /** Of the place, cell or limit. */
  index: number;
  value: number;
}

/** A remedy in numbers instead of names. */
export interface Loosening {
  kind: Remedy["kind"];
  edits: Edit[];
  /** With `allow-unplaced`. */
  unplaced?: { people: number; isProven: boolean };
}

export interface Knob {
  /** The places that it bears on. */
  places: ArrayLike<number>;
  /** How far it must be turned for these counts, per cell. */
  needed(counts: Float64Array): number;
  turned(amount: number): Edit;
}

export type KnobKind = Exclude<Remedy["kind"], "allow-unplaced" | "higher-worst-cost">;

export function knobsOf(compact: CompactInstance, kind: KnobKind): Knob[] {
  const { groupCount, placeCount, optional, minSize, quotaMin } = compact;
  const places = Array.from({ length: placeCount }, (_, place) => place);
  const cellsOf = (values: Float64Array, place: number): Float64Array =>
    values.subarray(place * groupCount, (place + 1) * groupCount);
  const sizeOf = (counts: Float64Array, place: number): number =>
    cellsOf(counts, place).reduce((sum, count) => sum + count, 0);
  const isClosed = (counts: Float64Array, place: number): boolean =>
    optional[place] === 1 && sizeOf(counts, place) === 0;
  const atPlace = (place: number, count: (counts: Float64Array) => number): Counted => ({
    places: [place],
    countsIn: (counts) => (isClosed(counts, place) ? [] : [count(counts)]),
  });
  const size = (place: number): Counted => atPlace(place, (counts) => sizeOf(counts, place));

  switch (kind) {
    case "more-seats":
      return places.flatMap((place) => upper("capacity", place, compact.capacity[place], size(place)));
    case "lower-minimum":
      return places.flatMap((place) => lower("minSize", place, minSize[place], size(place)));
    case "optional-places":
      return places
        .filter(
          (place) => !optional[place] && (minSize[place] > 0 || cellsOf(quotaMin, place).some((least) => least > 0)),
        )
        .map((index) => ({
          places: [index],
          needed: (counts) => Number(sizeOf(counts, index) === 0),
          turned: () => ({ field: "optional", index, value: 1 }),
        }));
    case "wider-quota":
      return [...quotaMin.keys()].flatMap((cell) => {
        const count = atPlace(Math.floor(cell / groupCount), (counts) => counts[cell]);
        return [
          ...lower("quotaMin", cell, quotaMin[cell], count),
          ...upper("quotaMax", cell, compact.quotaMax[cell], count),
        ];
      });
    case "wider-limit":
      return compact.limits.flatMap(({ places: own, min, max, orNone, pooled }, index) => {
        const countsIn = (counts: Float64Array): number[] => {
          const sizes = [...own].flatMap((place) => size(place).countsIn(counts));
          return (pooled ? [sizes.reduce((sum, size) => sum + size, 0)] : sizes).filter((size) => size > 0 || !orNone);
        };
        return [
          ...lower("limitMin", index, min, { places: own, countsIn }),
          ...upper("limitMax", index, max, { places: own, countsIn }),
        ];
      });
  }
}

/** What a bound applies to. */
interface Counted {
  places: ArrayLike<number>;
  countsIn(counts: Float64Array): number[];
}

function upper(field: Edit["field"], index: number, given: number, { places, countsIn }: Counted): Knob[] {
  const needed: Knob["needed"] = (counts) => countsIn(counts).reduce((most, count) => Math.max(most, count - given), 0);
  return given < Infinity ? [{ places, needed, turned: (amount) => ({ field, index, value: given + amount }) }] : [];
}

function lower(field: Edit["field"], index: number, given: number, { places, countsIn }: Counted): Knob[] {
  const needed: Knob["needed"] = (counts) => countsIn(counts).reduce((most, count) => Math.max(most, given - count), 0);
  return given > 0
    ? [{ places, needed, turned: (amount) => ({ field, index, value: Math.max(0, given - amount) }) }]
    : [];
}

/** `edits` are of knobs. */
export function edited(compact: CompactInstance, edits: Edit[]): CompactInstance {
  const { capacity, minSize, optional, quotaMin, quotaMax } = compact;
  const arrays = {
    capacity: capacity.slice(),
    minSize: minSize.slice(),
    optional: optional.slice(),
    quotaMin: quotaMin.slice(),
    quotaMax: quotaMax.slice(),
  };
  const limits = [...compact.limits];
  for (const { field, index, value } of edits) {
    if (field === "limitMin") limits[index] = { ...limits[index], min: value };
    else if (field === "limitMax") limits[index] = { ...limits[index], max: value };
    else if (field !== "allowUnplaced" && field !== "worstCost") arrays[field][index] = value;
  }
  return { ...compact, ...arrays, limits };
}
