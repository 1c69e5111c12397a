import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { solve } from "../../../solver/index.js";

const withCosts = (change) => (instance) => ({
  ...instance,
  people: instance.people.map((person, p) => ({
    ...person,
    costs: person.costs.map((cost) => change(cost, person.costs, p)),
  })),
});

const VARIANTS = {
  distances: (instance) => instance,
  ranks: withCosts((cost, all) => 1 + all.filter((other) => other < cost).length),
  fractions: withCosts((cost, _, p) => Math.sqrt(cost + p / 1000) / 1e4),
  "large negative costs": withCosts((cost) => (cost - 300) * 1e6),
  "forbidding costs": withCosts((cost) => (cost > 150 ? 1e7 : cost)),
  proportional: (instance) => ({ ...instance, measure: "proportional", tolerance: 3 }),
  "margin of victory": (instance) => ({ ...instance, measure: "margin-of-victory", tolerance: 4 }),
  "the smallest tolerance": (instance) => ({ ...instance, tolerance: "min" }),
  cohorts: (instance) => ({
    ...instance,
    tolerance: 8000,
    places: instance.places.map((place) => ({ ...place, capacity: 1000 * place.capacity })),
    people: instance.people.map((person, p) => ({ ...person, count: 500 + ((p * 7919) % 1001) })),
  }),
};

describe.each(Object.entries(VARIANTS))("with %s", (_, vary) => {
  test("pricing's cost and bound enclose the optimum, within the gap", async () => {
    const instance = vary({ ...generate("city-cost", 300, 3), tolerance: 8 });
    const exact = await solve(instance, { algorithm: "ilp", relativeGap: 0 });
    const result = await solve(instance, { algorithm: "pricing" });
    expect([exact.status, result.status, result.tolerance]).toEqual(["optimal", "optimal", exact.tolerance]);
    const noise = 1e-8 * Math.abs(exact.cost);
    expect(result.costBound).toBeLessThanOrEqual(exact.cost + noise);
    expect(result.cost).toBeGreaterThanOrEqual(exact.cost - noise);
    expect(result.cost - result.costBound).toBeLessThanOrEqual(1e-4 * Math.abs(result.cost));
  });
});

test("with whole costs the bound is whole", async () => {
  const { costBound } = await solve(generate("city-cost", 10_000, 1));
  expect(Number.isInteger(costBound)).toBe(true);
});

test("two-groups from annealed prices agrees with pricing", async () => {
  const instance = generate("two-groups", 3000, 1);
  const [flow, priced] = await Promise.all(
    ["two-groups", "pricing"].map((algorithm) => solve(instance, { algorithm, relativeGap: 0 })),
  );
  expect(flow).toMatchObject({ status: "optimal", cost: priced.cost, costBound: priced.cost });
});
