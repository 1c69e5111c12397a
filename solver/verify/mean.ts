import { ExactSum } from "../../shared/exact-sum.js";
import type { Person, PlacedInstance } from "../../shared/instance/schema.js";
import type { AttributeBalance } from "../../shared/result.js";
import { largest, type Measured } from "./measured.js";
import { ownValue } from "./roster.js";
import type { Whereabouts } from "./whereabouts.js";

/** In steps: so much of a distance is put down to rounding. */
const FORGIVEN = 1e-6;

const asDecimal = (number: number): number => Number(number.toPrecision(12));

/** How far each place's mean is from everyone's, among those who have the attribute. */
export function measureMeans(
  { people, places }: PlacedInstance,
  attribute: string,
  whereabouts: Whereabouts,
): Measured {
  const values = new Float64Array(people.length).map((_, person) => Number(ownValue(people[person], attribute)));
  const { everyones, step } = spreadOf(values, people);

  const sums = places.map(() => new ExactSum());
  const sizes = new Float64Array(places.length);
  for (let person = 0; person < people.length; person++) {
    if (Number.isNaN(values[person])) continue;
    whereabouts.forEachSeat(person, (place, count) => {
      sums[place].add(values[person], count);
      sizes[place] += count;
    });
  }

  const needed = places.map(() => 0);
  const atPlaces = sums.map((sum, place): AttributeBalance => {
    const size = sizes[place];
    if (size === 0) return { gap: 0, tolerance: 0 };
    const mean = sum.value / size;
    const distance = Math.abs(sum.add(-everyones, size).value) / size;
    needed[place] = distance - FORGIVEN * step;
    return { mean, gap: mean === everyones ? 0 : asDecimal(distance), tolerance: 0 };
  });
  return { atPlaces, needed, least: asDecimal(step * Math.max(1, Math.ceil(largest(needed) / step))) };
}

/** Everyone's mean; and the step, a tenth of the power of ten at or below the standard deviation, or 1 without any. */
function spreadOf(values: Float64Array, people: Person[]): { everyones: number; step: number } {
  const held = values.filter((value) => !Number.isNaN(value));
  if (held.every((value) => value === held[0])) return { everyones: held[0] ?? 0, step: 1 };
  const total = (term: (value: number) => number): number =>
    values.reduce(
      (sum, value, person) => (Number.isNaN(value) ? sum : sum.add(term(value), people[person].count)),
      new ExactSum(),
    ).value;
  const headcount = total(() => 1);
  const everyones = total((value) => value) / headcount;
  const power = Math.floor(Math.log10(Math.sqrt(total((value) => (value - everyones) ** 2) / headcount)) + 1e-9);
  return { everyones, step: Number.isFinite(power) ? Number(`1e${power - 1}`) : 1 };
}
