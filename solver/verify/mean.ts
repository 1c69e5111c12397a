import { ExactSum } from "../../shared/exact-sum.js";
import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { AttributeBalance } from "../../shared/result.js";
import { largest, type Measured } from "./measured.js";
import { ownValue } from "./roster.js";
import type { Whereabouts } from "./whereabouts.js";

/** In steps: so much of a distance is put down to rounding. */
const FORGIVEN = 1e-6;

const asDecimal = (number: number): number => Number(number.toPrecision(12));

interface Holder {
  person: number;
  value: number;
  count: number;
}

/** How far each place's mean is from everyone's, among those who have the attribute. */
export function measureMeans(
  { people, places }: PlacedInstance,
  attribute: string,
  whereabouts: Whereabouts,
): Measured {
  const holders: Holder[] = [];
  for (let person = 0; person < people.length; person++) {
    const value = ownValue(people[person], attribute);
    if (typeof value === "number") holders.push({ person, value, count: people[person].count ?? 1 });
  }
  const { everyones, step } = spreadOf(holders);

  const sums = places.map(() => new ExactSum());
  const sizes = new Float64Array(places.length);
  for (const { person, value } of holders) {
    whereabouts.forEachSeat(person, (place, count) => {
      sums[place].add(value, count);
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
function spreadOf(holders: Holder[]): { everyones: number; step: number } {
  if (holders.every(({ value }) => value === holders[0].value)) return { everyones: holders[0]?.value ?? 0, step: 1 };
  const headcount = holders.reduce((sum, { count }) => sum + count, 0);
  const everyones = holders.reduce((sum, { value, count }) => sum.add(value, count), new ExactSum()).value / headcount;
  const squares = holders.reduce((sum, { value, count }) => sum.add((value - everyones) ** 2, count), new ExactSum());
  const power = Math.floor(Math.log10(Math.sqrt(squares.value / headcount)) + 1e-9);
  return { everyones, step: Number.isFinite(power) ? Number(`1e${power - 1}`) : 1 };
}
