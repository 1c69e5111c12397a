import { gapOf } from "../../../solver/verify/gap.js";

/** Tries every allocation, keeping the cheapest way to each table of counts. Nothing if none is valid. */
export function exhaustive(instance) {
  const { places, people, measure = "max-min", tolerance = "min" } = instance;
  const groups = instance.groups ?? [...new Set(people.map((person) => person.group))];
  const totals = groups.map(() => 0);
  let tables = new Map([["", { counts: new Array(places.length * groups.length).fill(0), cost: 0 }]]);

  for (const { group, eligible = places.map((place) => place.id), costs, count = 1 } of people) {
    totals[groups.indexOf(group)] += count;
    for (let copy = 0; copy < count; copy++) {
      const next = new Map();
      for (const table of tables.values()) {
        for (const [choice, id] of eligible.entries()) {
          const counts = [...table.counts];
          counts[places.findIndex((place) => place.id === id) * groups.length + groups.indexOf(group)]++;
          const cost = table.cost + (costs?.[choice] ?? 0);
          if (!(next.get(counts.join())?.cost <= cost)) next.set(counts.join(), { counts, cost });
        }
      }
      tables = next;
    }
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
  return valid.sort((a, b) => a.tolerance - b.tolerance || a.cost - b.cost)[0];
}
