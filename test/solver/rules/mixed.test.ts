import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../../shared/options.js";
import { analyze, solve, verify } from "../../../solver/index.js";
import { bestObjectives, compareObjectives } from "../support/every-allocation.js";
import { figuresOf, mixedRules, seeds } from "../support/rules.js";

/** Rounded costs leave a gap too small to matter, which `optimal` cannot cover where the total is near 0. */
const isNearlyProven = (result) => compareObjectives(figuresOf(result), figuresOf(result, "bound")) === 0;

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
  ])("%s agrees with exhaustive search", async (algorithm, count) => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const instance = mixedRules(seed);
      const result = await solveUnlessRefused(instance, { algorithm, seed, relativeGap: 0 });
      if (!result) continue;
      const best = bestObjectives(instance);
      expect(analyze(instance, { algorithm }).structure).toEqual(result.structure);
      expect(result.status === "infeasible", `seed ${seed}`).toBe(!best);
      if (!best) continue;
      expect(Object.keys(figuresOf(result)), `seed ${seed}`).toEqual(Object.keys(best));
      expect(compareObjectives(figuresOf(result), best), `seed ${seed}`).toBe(0);
      expect(result.status === "optimal" || isNearlyProven(result), `seed ${seed}`).toBe(true);
      expect(verify(instance, result).faults, `seed ${seed}`).toEqual([]);
      for (const { name } of result.objectives) seen.add(name);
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
    for (const seed of seeds(50)) {
      const instance = mixedRules(seed, 5);
      const [own, other] = [
        await solve(instance, { relativeGap: 0 }),
        await solve(instance, { relativeGap: 0, algorithm: "ilp" }),
      ];
      expect(own.status === "infeasible", `seed ${seed}`).toBe(other.status === "infeasible");
      if (!other.objectives) continue;
      expect(compareObjectives(figuresOf(own), figuresOf(other)), `seed ${seed}`).toBe(0);
      compared++;
    }
    expect(compared).toBeGreaterThan(20);
  });

  test("no order in the input changes anybody's place", async () => {
    const reversed = ({ people, places, limits, groups, ...rest }) => ({
      ...rest,
      groups: groups?.toReversed(),
      places: places?.toReversed(),
      limits: limits?.map((limit) => ({ ...limit, places: limit.places?.toReversed() })).reverse(),
      people: people
        .map(({ eligible, costs, ...person }) => ({
          ...person,
          eligible: eligible?.toReversed(),
          costs: eligible || places ? costs?.toReversed() : costs,
        }))
        .reverse(),
    });
    const seats = ({ assignments = [] }) => assignments.map((assignment) => JSON.stringify(assignment)).sort();
    for (const seed of seeds(200)) {
      const instance = mixedRules(seed, 2);
      expect(seats(await solve(reversed(instance), { seed })), `seed ${seed}`).toEqual(
        seats(await solve(instance, { seed })),
      );
    }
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
