import { describe, expect, test } from "vitest";
import { solve } from "../../../solver/index.js";
import { exhaustive } from "../support/exhaustive.js";
import { COSTS, expectHonest, plantedCrowd, strainedInstance } from "../support/extremes.js";

/** Solves at both gaps, holds the results and all progress to exhaustive search, and returns the default gap's result. */
async function honestSolve(instance, algorithm, seed) {
  const best = exhaustive(instance);
  const onProgress = ({ tolerance, costBound }) => {
    if (tolerance >= best?.tolerance) expect(costBound).toBeLessThanOrEqual(best.cost + 1e-15 * Math.abs(best.cost));
  };
  expectHonest(instance, await solve(instance, { algorithm, seed, onProgress, relativeGap: 0 }), best);
  const result = await solve(instance, { algorithm, seed, onProgress });
  expectHonest(instance, result, best);
  return result;
}

describe.each(Object.entries(COSTS))("with costs %s", (_, costOf) => {
  test.each([
    ["auto", {}],
    ["treewidth", {}],
    ["pricing", {}],
    ["ilp", {}],
    ["search", {}],
    ["two-groups", { twoGroups: true }],
    ["auto", { billions: true }],
    ["ilp", { billions: true }],
  ])("%s claims only what is true, on %j", async (algorithm, kind) => {
    const statuses = [];
    for (let seed = 0; seed < 40; seed++)
      statuses.push((await honestSolve(strainedInstance(seed, costOf, kind), algorithm, seed)).status);
    expect(statuses).toContain("optimal");
    if (algorithm === "auto")
      expect(statuses.filter((status) => status === "feasible" || status === "unknown")).toEqual([]);
  });
});

test.each([1e6, 1e8, 9e9])(
  "among %i people, no algorithm's bound or verdict is against another's allocation",
  async (headcount) => {
    for (let seed = 0; seed < 25; seed++) {
      const { instance, planted } = plantedCrowd(seed, headcount, ({ int }) => int(5));
      // Exact shares of such numbers take HiGHS long.
      if (instance.measure === "proportional") continue;
      const results = [
        await solve(instance, { seed }),
        await solve(instance, { seed, algorithm: "ilp", relativeGap: 1e-7 }),
      ];
      for (const known of [planted, ...results.filter(({ assignments }) => assignments)])
        for (const result of results) expectHonest(instance, result, known);
    }
  },
);

const alone = (costs, places) => ({
  tolerance: 1,
  places: [...places, ...["b", "c"].map((id) => ({ id }))],
  people: [{ id: "p", group: "g", eligible: ["a", "b", "c"], costs }],
});

test.each(["auto", "treewidth", "pricing", "ilp"])(
  "%s keeps small digits beside a huge saving that nobody can have",
  async (algorithm) => {
    for (const saving of [1e7, 1e15]) {
      const closed = alone([-saving, 0.00009, 0.00001], [{ id: "a", capacity: 0 }]);
      // Here only counting two places together shows that `a` is full.
      const full = alone(
        [-saving, 0.00009, 0.00001],
        ["a", "d"].map((id) => ({ id, capacity: 1 })),
      );
      full.people.push({ id: "pair", group: "g", count: 2, eligible: ["a", "d"] });
      for (const instance of [closed, full])
        expect(await solve(instance, { algorithm })).toMatchObject({ status: "optimal", cost: 0.00001 });
    }
  },
);

test("decimals add up as they are written, and are proven exactly", async () => {
  const people = [0.1, 0.2, -0.3].map((cost, id) => ({ id, group: "g", costs: [cost, 0.7] }));
  const result = await solve({ places: [{ id: "a" }, { id: "b" }], people }, { relativeGap: 0 });
  expect(result).toMatchObject({ status: "optimal", cost: 0, costBound: 0 });
});

test("where rounding loses too much, the status says so", async () => {
  const people = [
    { id: "torn", group: "g", count: 2, costs: [1 / 3, 1e15] },
    { id: "paid", group: "g", eligible: ["b"], costs: [-1e15] },
  ];
  const result = await solve({ places: [{ id: "a", capacity: 1 }, { id: "b" }], people });
  expect(result).toMatchObject({ status: "feasible", stopReason: "finished", cost: 1 / 3 });
  expect(result.costBound).toBeLessThan(1 / 3);
});

test("HiGHS's refutation counts among thousands, and not among billions", async () => {
  // At tolerance 0 every size is even, so one seat in each place stays empty.
  const oddSeats = (seats) => ({
    tolerance: 0,
    places: ["a", "b"].map((id) => ({ id, capacity: seats + 1 })),
    people: [0, 1].map((group) => ({ id: group, group, count: seats + 1 })),
  });
  const statusOf = async (seats) => (await solve(oddSeats(seats), { algorithm: "ilp" })).status;
  expect([await statusOf(2000), await statusOf(2e9)]).toEqual(["infeasible", "unknown"]);
});
