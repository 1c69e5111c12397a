/** The bounds of an instance that a remedy may loosen. */

import type { CompactBalance, CompactInstance } from "../../shared/instance/compact.js";
import type { Remedy } from "../../shared/result.js";
import { inUnits, SLACK } from "../measure/steps.js";
import type { Found } from "./found.js";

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
    | "tolerance"
    | "allowUnplaced"
    | "worstCost";
  /** Of the place, cell, limit or entry of `balance`. */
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
  /** How far it must be turned for this allocation. */
  needed(found: Found): number;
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
    countsIn: ({ counts }) => (isClosed(counts, place) ? [] : [count(counts)]),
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
          needed: ({ counts }) => Number(sizeOf(counts, index) === 0),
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
      return compact.limits.flatMap(({ places: own, min, max, orNone, pooled, who }, index) => {
        const countsIn = ({ counts, selected }: Found): number[] => {
          const open = [...own].filter((place) => !isClosed(counts, place));
          const sizes = open.map((place) => (who === undefined ? sizeOf(counts, place) : selected[who][place]));
          return (pooled ? [sizes.reduce((sum, size) => sum + size, 0)] : sizes).filter((size) => size > 0 || !orNone);
        };
        return [
          ...lower("limitMin", index, min, { places: own, countsIn }),
          ...upper("limitMax", index, max, { places: own, countsIn }),
        ];
      });
    case "wider-tolerance":
      return compact.balance.flatMap((entry, index) => toleranceKnob(entry, index, places));
  }
}

/** That of a mean turns from one whole number of steps to the next. */
function toleranceKnob({ tolerance: given, scale }: CompactBalance, index: number, places: number[]): Knob[] {
  if (given === "min") return [];
  const step = scale?.step ?? 1;
  const slack = SLACK.ofAllocations;
  const steps = Math.floor(given / step + slack);
  const needed: Knob["needed"] = ({ gaps }) =>
    gaps[index] - slack * step <= given ? 0 : Math.max(1, Math.ceil(gaps[index] / step - slack) - steps);
  const turned: Knob["turned"] = (amount) => ({
    field: "tolerance",
    index,
    value: inUnits(steps + amount, step),
  });
  return [{ places, needed, turned }];
}

/** What a bound applies to. */
interface Counted {
  places: ArrayLike<number>;
  countsIn(found: Found): number[];
}

function upper(field: Edit["field"], index: number, given: number, { places, countsIn }: Counted): Knob[] {
  const needed: Knob["needed"] = (found) => countsIn(found).reduce((most, count) => Math.max(most, count - given), 0);
  return given < Infinity ? [{ places, needed, turned: (amount) => ({ field, index, value: given + amount }) }] : [];
}

function lower(field: Edit["field"], index: number, given: number, { places, countsIn }: Counted): Knob[] {
  const needed: Knob["needed"] = (found) => countsIn(found).reduce((most, count) => Math.max(most, given - count), 0);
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
  const balance = [...compact.balance];
  for (const { field, index, value } of edits) {
    if (field === "limitMin") limits[index] = { ...limits[index], min: value };
    else if (field === "limitMax") limits[index] = { ...limits[index], max: value };
    else if (field === "tolerance") balance[index] = { ...balance[index], tolerance: value < Infinity ? value : "min" };
    else if (field !== "allowUnplaced" && field !== "worstCost") arrays[field][index] = value;
  }
  return { ...compact, ...arrays, limits, balance };
}
