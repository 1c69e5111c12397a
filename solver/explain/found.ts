/** What a remedy needs to know of an allocation that a trial has found. */
import type { CompactBalance, CompactInstance } from "../../shared/instance/compact.js";
import { type Placement, UNPLACED } from "../lottery/deal.js";
import { createMeasure } from "../measure/measure.js";
import { holdersOf } from "../problem/alone.js";

export interface Found {
  /** Per cell. */
  counts: Float64Array;
  /** Per selection, its people at each place. */
  selected: Float64Array[];
  /** Per entry of `balance`, the largest gap. */
  gaps: number[];
}

/** With the figures that flows settle as objectives. */
export interface FoundInFull extends Found {
  unplaced: number;
  /** The groups' largest gap, among the places without a tolerance of their own. */
  tolerance: number;
  worstCost: number;
}

interface Seat {
  place: number;
  people: number;
}

export function foundIn(compact: CompactInstance, { place, splits }: Placement): FoundInFull {
  const { placeCount, groupCount, group, count, start, pairPlace, pairCost } = compact;
  const everyone = Int32Array.from(count.keys());
  const seatsOf = (person: number): Seat[] =>
    [...(splits.get(person) ?? [[place[person], count[person]]])].flatMap(([place, people]) =>
      place === UNPLACED ? [] : { place, people },
    );
  const seats = Array.from(everyone, seatsOf);

  /** Per place, `width` sums, to one of which each of the people adds their `weight`. */
  const sums = (
    some: Int32Array,
    width = 1,
    column = (_: number): number => 0,
    weight = (_: number): number => 1,
  ): Float64Array => {
    const table = new Float64Array(placeCount * width);
    for (const person of some)
      for (const { place, people } of seats[person]) table[place * width + column(person)] += people * weight(person);
    return table;
  };
  const gapsOf = (
    measure: CompactInstance["measure"],
    some: Int32Array,
    width: number,
    value: ArrayLike<number>,
  ): Float64Array => {
    const totals = new Float64Array(width);
    for (const person of some) totals[value[person]] += count[person];
    const [measured, table] = [createMeasure(measure, totals), sums(some, width, (person) => value[person])];
    return new Float64Array(placeCount).map((_, place) => measured.gap(table, place * width));
  };
  const gapsIn = ({ measure, value, valueCount, scale }: CompactBalance): Float64Array => {
    const holders = holdersOf(value);
    if (measure !== "mean") return gapsOf(measure, holders, valueCount, value);
    const excess = sums(holders, 1, undefined, (person) => value[person] - (scale?.mean ?? 0));
    return sums(holders).map((size, place) => size && Math.abs(excess[place]) / size);
  };
  const dearest = (person: number): number => {
    const own = pairPlace.subarray(start[person], start[person + 1]);
    const costAt = ({ place }: Seat): number =>
      own.length > 0 && pairCost ? pairCost[start[person] + own.indexOf(place)] : 0;
    return largest(seats[person].map(costAt));
  };

  const counts = sums(everyone, groupCount, (person) => group[person]);
  const groupGaps = gapsOf(compact.measure, everyone, groupCount, group);
  return {
    counts,
    selected: compact.selections.map((some) => sums(some)),
    gaps: compact.balance.map((entry) => Math.max(0, largest(gapsIn(entry)))),
    unplaced: total(count) - total(counts),
    tolerance: Math.max(0, largest(groupGaps.filter((_, place) => compact.placeTolerance[place] < 0))),
    worstCost: largest(Array.from(everyone, dearest)),
  };
}

const total = (numbers: Float64Array): number => numbers.reduce((sum, number) => sum + number, 0);

function largest(numbers: Iterable<number>): number {
  let most = -Infinity;
  for (const number of numbers) most = Math.max(most, number);
  return most;
}
