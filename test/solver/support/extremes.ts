/** Instances whose numbers strain floating point, and what an honest result for them looks like. */
import { expect } from "vitest";
import { verify } from "../../../solver/index.js";
import { createRandom } from "../../../solver/random.js";
import { exactly, rounded } from "./exhaustive.js";

const MEASURES = ["max-min", "margin-of-victory", "proportional"];

function dice(seed) {
  const random = createRandom(seed);
  const int = (bound) => Math.floor(random() * bound);
  const many = (length, make) => Array.from({ length }, (_, i) => make(i));
  return { random, int, many, pick: (items) => items[int(items.length)] };
}

/** Each makes the costs of one instance. */
export const COSTS = {
  "of every size": ({ random, int }) => random() * 10 ** (int(24) - 8),
  "of every size and either sign": ({ random, int, pick }) => pick([1, 1, -1]) * random() * 10 ** (int(24) - 8),
  "tiny, and a few huge": ({ int, pick }) => (int(4) ? int(100) / 1e9 : pick([1e6, 1e12, 1e15])),
  "small, and a few hugely negative": ({ random, int, pick }) => (int(5) ? random() : -pick([1e7, 1e9, 1e15])),
  "whole, and huge ones that cancel": ({ int, pick }) => pick([0, 0, 1e15 - 9, -1e15, 1e9]) + int(9),
  "huge, and nearly equal": ({ int }) => 1e12 + int(1000) / 1024,
};

/** Small enough for exhaustive search. `twoGroups` leaves out what that algorithm does not support. */
export function strainedInstance(seed, costOf, { billions = false, twoGroups = false } = {}) {
  const roll = dice(seed);
  const { int, many, pick } = roll;
  const groups = many(twoGroups ? 2 : 1 + int(3), (g) => `g${g}`);
  const places = many(2 + int(2), (v) => ({
    id: `v${v}`,
    ...(!twoGroups && (billions || int(2)) && { capacity: int(billions ? 3 : 6) }),
    ...(!twoGroups && int(8) === 0 && { quotas: { g0: { max: int(2) } } }),
    ...(int(4) === 0 && { tolerance: int(2) }),
  }));
  const person = (id, group, count, home) => {
    const eligible = [home, ...places.map((place) => place.id).filter((other) => other !== home && int(4))];
    return { id, group, count, eligible, costs: eligible.map(() => costOf(roll)) };
  };
  const people = many(1 + int(billions ? 3 : 7), (p) =>
    person(`p${p}`, pick(groups), pick([1, 1, 2]), pick(places).id),
  );
  if (billions) {
    const size = pick([1e8, 1e9, 3e9]) + int(1000);
    people.push(...groups.map((group) => person(group, group, size + int(3), "stadium")));
    places.push({ id: "stadium" });
  }
  return { groups, measure: twoGroups ? "max-min" : pick(MEASURES), tolerance: pick([1, 2, 4, "min"]), places, people };
}

/** Huge cohorts in places that they nearly fill, with a valid allocation to hold every claim against. */
export function plantedCrowd(seed, headcount, costOf?) {
  const roll = dice(seed);
  const { random, int, many, pick } = roll;
  const placeCount = 3 + int(4);
  const measure = pick(MEASURES);
  const rows = many(placeCount, (home) => {
    const floor = Math.floor(((0.6 + 0.4 * random()) * headcount) / placeCount / 3);
    const trailing = measure === "margin-of-victory" ? int(3) : -1;
    return many(3, (g) => {
      const size = g === trailing ? 2 + int(floor - 2) : floor;
      const part = 1 + int(size - 1);
      return [part, size - part].map((count) => ({ group: `g${g}`, count, home }));
    });
  }).flat(2);
  const people = rows.map(({ group, count, home }, id) => {
    const eligible = [...new Set([home, int(placeCount), int(placeCount)])].map((v) => `v${v}`);
    return { id: `p${id}`, group, count, eligible, ...(costOf && { costs: eligible.map(() => costOf(roll)) }) };
  });
  const sizeOf = (place) => rows.reduce((sum, { home, count }) => sum + (home === place ? count : 0), 0);
  const places = many(placeCount, (v) => ({ id: `v${v}`, capacity: sizeOf(v) + int(2) }));
  const instance = { measure, tolerance: int(2), places, people };
  const assignments = people.map(({ id, eligible, count }) => ({ person: id, place: eligible[0], count }));
  const { valid, cost } = verify(instance, { assignments });
  expect(valid).toBe(true);
  return { instance, planted: { tolerance: instance.tolerance, cost } };
}

/** Holds a result to a valid allocation: the best, or any. Nothing stands for an instance that has none. */
export function expectHonest(instance, result, known) {
  const context = JSON.stringify({ instance, known, result: { ...result, places: undefined, structure: undefined } });
  const check = (claim, what) => expect(claim, `${what}: ${context}`).toBe(true);
  check(known ? result.status !== "infeasible" : !result.assignments, "status");
  if (!known || !result.assignments) return;
  check(verify(instance, result).valid, "verification");
  check((result.toleranceBound ?? 0) <= known.tolerance, "tolerance bound");
  if (result.cost === undefined) return;

  let exact = 0n;
  // A decimal fraction is not quite the double that stands for it.
  let blur = 0;
  for (const { person, place, count = 1 } of result.assignments) {
    const { eligible, costs } = instance.people.find(({ id }) => id === person);
    const cost = costs[eligible.indexOf(place)];
    exact += exactly(cost) * BigInt(count);
    if (!Number.isInteger(cost) && String(cost).length < 16) blur += Number.EPSILON * Math.abs(cost) * count;
  }
  const { cost, costBound, relativeGap } = result;
  check(Math.abs(cost - rounded(exact)) <= 2 * blur, "cost");
  check(costBound <= cost && (result.tolerance < known.tolerance || costBound <= known.cost + 2 * blur), "bound");
  if (result.status === "optimal") check(cost - costBound <= Math.max(relativeGap, 1e-9) * Math.abs(cost), "gap");
}
