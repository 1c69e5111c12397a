import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../../shared/options.js";
import { solve } from "../../../solver/index.js";
import { expectAsOnHighs, expectBest, expectSameInReverse } from "../support/agreement.js";
import { bestObjectives, compareObjectives } from "../support/every-allocation.js";
import { figuresOf, mixedRules, seeds } from "../support/rules.js";

/** Up to the first objective that is not proven, the bounds are bounds on the true best. */
function expectHonest(result, best, seed) {
  expect(compareObjectives(figuresOf(result), best), `seed ${seed}`).toBeGreaterThanOrEqual(0);
  for (const { name, value, bound } of result.objectives) {
    expect(compareObjectives({ [name]: bound }, best), `seed ${seed}, ${name}`).toBeLessThanOrEqual(0);
    if (value !== bound) break;
  }
}

const solveUnlessRefused = (instance, options) =>
  solve(instance, options).catch((error) => void expect(error.code).toBe("algorithm_not_applicable"));

describe("with the rules mixed at random", () => {
  test.each([
    ["auto", 700],
    ["pricing", 400],
    ["ilp", 200],
    ["treewidth", 600],
    ["tallies", 150],
  ])("%s agrees with exhaustive search", async (algorithm, count) => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const instance = mixedRules(seed);
      const result = await solveUnlessRefused(instance, { algorithm, seed, relativeGap: 0 });
      if (!result) continue;
      expectBest(instance, result, algorithm);
      for (const { name } of result.objectives ?? []) seen.add(name);
    }
    expect(seen.size).toBe(7);
  });

  test("search claims only what is true", async () => {
    let unproven = 0;
    for (const seed of seeds(400)) {
      const instance = mixedRules(seed);
      const result = await solve(instance, { algorithm: "search", seed });
      if (result.assignments) expectHonest(result, bestObjectives(instance), seed);
      if (result.status === "infeasible") expect(result.explanation.kind).toBe("no-place");
      unproven += Number(result.status === "feasible");
    }
    expect(unproven).toBeGreaterThan(20);
  });

  test("larger instances end as they do on HiGHS", async () => {
    let compared = 0;
    for (const seed of seeds(50)) if (await expectAsOnHighs(mixedRules(seed, 5), seed)) compared++;
    expect(compared).toBeGreaterThan(20);
  });

  test("no order in the input changes anybody's place", async () => {
    for (const seed of seeds(200)) await expectSameInReverse(mixedRules(seed, 2), seed);
  });
});

describe("an algorithm asked for by name honours a rule or refuses it", () => {
  const places = [{ id: "north" }, { id: "south" }];
  const people = ["a", "a", "b", "b"].map((group, index) => ({ id: `p${index}`, group }));
  const instances = {
    evenSizes: { places, people, evenSizes: true },
    teams: { teams: { count: 2 }, people },
    allowUnplaced: { places, allowUnplaced: true, tolerance: 0, people: people.slice(1) },
    optional: { places: places.map((place) => ({ ...place, optional: true })), people },
    limits: { places, people, limits: [{ places: ["north"], min: 1, max: 2 }] },
    worstCost: { places, people, worstCost: "min" },
    previous: { places, people: people.map((person, index) => ({ ...person, previous: places[index % 2].id })) },
    "no groups": { places, people: people.map(({ id }) => ({ id })) },
  };
  test.each(ALGORITHMS.filter((name) => name !== "search"))("%s", async (algorithm) => {
    for (const [rule, instance] of Object.entries(instances)) {
      const result = await solveUnlessRefused(instance, { algorithm });
      if (result) expect([result.status, figuresOf(result)], rule).toEqual(["optimal", bestObjectives(instance)]);
    }
  });

  test("and the refusal names the rule", async () => {
    await expect(solve(instances.limits, { algorithm: "treewidth" })).rejects.toThrow(
      "treewidth does not support limits",
    );
    await expect(solve(instances.teams, { algorithm: "two-groups" })).rejects.toThrow("does not support evenSizes");
  });
});
