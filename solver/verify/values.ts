import type { MeasureName, PlacedInstance } from "../../shared/instance/schema.js";
import type { AttributeBalance } from "../../shared/result.js";
import { gapOf } from "./gap.js";
import { largest, type Measured } from "./measured.js";
import { countsByName, ownValue, text } from "./roster.js";
import type { Whereabouts } from "./whereabouts.js";

/** Counts an attribute's values at each place. Those who lack it are in no count, size or share. */
export function measureValues(
  { people, places }: PlacedInstance,
  attribute: string,
  measure: MeasureName,
  whereabouts: Whereabouts,
): Measured {
  const numbers = new Map<string, number>();
  const totals: number[] = [];
  const numbered = people.map((person) => {
    const value = ownValue(person, attribute);
    if (value === undefined) return -1;
    const number = numbers.get(text(value)) ?? totals.length;
    if (number === totals.length) numbers.set(text(value), totals.push(0) - 1);
    totals[number] += person.count ?? 1;
    return number;
  });

  const cells = new Float64Array(places.length * totals.length);
  for (let person = 0; person < people.length; person++) {
    if (numbered[person] < 0) continue;
    whereabouts.forEachSeat(person, (place, count) => {
      cells[place * totals.length + numbered[person]] += count;
    });
  }

  const named = countsByName([...numbers.keys()]);
  const atPlaces = places.map((_, place): AttributeBalance => {
    const here = totals.map((_, value) => cells[place * totals.length + value]);
    return { counts: named(here), gap: gapOf(measure, here, totals), tolerance: 0 };
  });
  const needed = atPlaces.map(({ gap }) => gap);
  return { atPlaces, needed, least: largest(needed) };
}
