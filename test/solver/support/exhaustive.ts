import { gapOf } from "../../../solver/verify/gap.js";

/** Every cost of the tests is a whole multiple of 1 / SCALE. */
const SCALE = 2 ** 200;
export const exactly = (cost) => BigInt(cost * SCALE);
export const rounded = (exact) => Number(exact) / SCALE;

/**
 * Tries every allocation in exact arithmetic, keeping the cheapest way to each table of counts. Nothing if none is valid.
 * A cohort may be of any size if all its places but one have small capacities.
 */
export function exhaustive(instance) {
  const { places, people, measure = "max-min", tolerance = "min" } = instance;
  const groups = instance.groups ?? [...new Set(people.map((person) => person.group))];
  const totals = groups.map(() => 0);
  let tables = new Map([["", { counts: new Array(places.length * groups.length).fill(0), cost: 0n }]]);

  for (const { group, eligible = places.map((place) => place.id), costs, count = 1 } of people) {
    totals[groups.indexOf(group)] += count;
    const options = eligible.map((id, choice) => ({
      place: places.findIndex((place) => place.id === id),
      cost: exactly(costs?.[choice] ?? 0),
    }));
    const send = (people, among) => {
      const next = new Map();
      for (const table of tables.values()) {
        for (const option of among) {
          const counts = [...table.counts];
          counts[option.place * groups.length + groups.indexOf(group)] += people;
          const cost = table.cost + option.cost * BigInt(people);
          if (!(next.get(counts.join())?.cost <= cost)) next.set(counts.join(), { counts, cost });
        }
      }
      tables = next;
    };
    const unlimited = options.filter(({ place }) => places[place].capacity === undefined);
    const seats = options.reduce((sum, { place }) => sum + (places[place].capacity ?? 0), 0);
    const choosing = unlimited.length === 1 ? Math.min(count, seats) : count;
    if (choosing < count) send(count - choosing, unlimited);
    for (let copy = 0; copy < choosing; copy++) send(1, options);
  }

  const neededAt = (place, counts) => {
    const size = counts.reduce((a, b) => a + b, 0);
    const gap = gapOf(measure, counts, totals);
    const keepsQuotas = Object.entries(place.quotas ?? {}).every(
      ([group, { min = 0, max = Infinity }]) =>
        counts[groups.indexOf(group)] >= min && counts[groups.indexOf(group)] <= max,
    );
    if (!keepsQuotas || size < (place.minSize ?? 0) || size > (place.capacity ?? Infinity)) return Infinity;
    if (place.tolerance === undefined) return gap;
    return gap <= place.tolerance ? 0 : Infinity;
  };
  const valid = [...tables.values()].flatMap(({ counts, cost }) => {
    const needs = places.map((place, v) => neededAt(place, counts.slice(v * groups.length, (v + 1) * groups.length)));
    const needed = Math.max(0, ...needs);
    if (tolerance === "min") return needed < Infinity ? { tolerance: needed, cost } : [];
    return needed <= tolerance ? { tolerance, cost } : [];
  });
  const [best] = valid.sort((a, b) => a.tolerance - b.tolerance || Number(a.cost - b.cost));
  return best && { ...best, cost: rounded(best.cost) };
}
