import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { feedbackEdge } from "../../../solver/algorithms/paper/feedback-edge/index.js";
import { fewPlaces } from "../../../solver/algorithms/paper/few-places/index.js";
import { neighborhoodDiversity } from "../../../solver/algorithms/paper/neighborhood-diversity.js";
import { treewidth } from "../../../solver/algorithms/paper/treewidth/index.js";
import { labelComponents } from "../../../solver/problem/components.js";
import { cellCounts } from "../../../solver/problem/problem.js";
import { OutOfMemory, OutOfWork } from "../../../solver/work.js";
import { exhaustive } from "../support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";
import { exactRun, problemOf } from "../support/problems.js";

const range = (length) => [...Array(length).keys()];

/** Each person is a group, a list of places and perhaps a count. */
function problemWith(placeCount, tolerance, people, rules = {}) {
  return problemOf({
    tolerance,
    places: range(placeCount).map((id) => ({ id, ...rules[id] })),
    people: people.map(([group, eligible, count], id) => ({ id, group, eligible, count })),
  });
}

async function solved(algorithm, problem, budget = Infinity) {
  const run = exactRun(problem);
  run.budget = budget;
  await algorithm.solve(problem, run);
  return run;
}

/** At tolerance 0, each group ties four places into two pairs with one seat each, so every floor would be a half. */
const halves = (first) =>
  [1, 2, 3].flatMap((v) => [
    [`g${v}`, [first, first + v]],
    [`g${v}`, [1, 2, 3].filter((other) => other !== v).map((other) => first + other)],
  ]);

describe.each([feedbackEdge, treewidth, fewPlaces, neighborhoodDiversity])("$name", (algorithm) => {
  test("blames only places that are impossible on their own", async () => {
    const rules = algorithm === treewidth ? { ...ALL_RULES, min: false } : { counts: true };
    let narrowed = 0;
    const property = fc.asyncProperty(smallInstances(rules, { places: 5, people: 5 }), async (instance) => {
      const problem = problemOf(instance);
      fc.pre(problem.placeCount > 1 && labelComponents(problem).componentCount === 1);
      const { conflict } = await solved(algorithm, problem);
      if (!conflict) return;
      const places = instance.places.map((place, v) =>
        conflict.includes(v) ? place : { id: place.id, tolerance: 99 },
      );
      expect(exhaustive({ ...instance, places })).toBeUndefined();
      if (conflict.length < places.length) narrowed++;
    });
    await fc.assert(property, { seed: 2, numRuns: 200 });
    expect(narrowed).toBeGreaterThan(0);
  });

  const pair = [
    ["a", [0, 1]],
    ["b", [0, 1]],
  ];

  test("gives an estimate only within the limit", () => {
    const problem = problemWith(2, 0, pair);
    const { work } = algorithm.estimate(problem, Infinity);
    expect(algorithm.estimate(problem, work)).toBeDefined();
    expect(algorithm.estimate(problem, work - 1)).toBeUndefined();
  });

  test("offers itself for capacities only if it keeps them", () => {
    const estimate = algorithm.estimate(problemWith(2, 0, pair, { 0: { capacity: 1 } }), Infinity);
    expect(estimate !== undefined).toBe(algorithm === treewidth);
  });

  test("stops when its budget is spent", async () => {
    await expect(solved(algorithm, problemWith(2, 0, pair), 1)).rejects.toThrow(OutOfWork);
  });

  test("does not work per person where the rules settle a large cohort", async () => {
    const people = [
      ["a", [0, 1], 3e9],
      ["b", [0], 1e9],
      ["b", [1], 2e9],
    ];
    const problem = problemWith(2, 0, people);
    const { best } = await solved(algorithm, problem, 1e7);
    expect([...cellCounts(problem, best)]).toEqual([1e9, 1e9, 2e9, 2e9]);
  });
});

describe("feedback-edge", () => {
  test("does not repeat a conflict under guesses that have nothing to do with it", async () => {
    const loops = range(40).flatMap((v) => ["g1", "g2"].map((group) => [group, [v, v + 1]]));
    const strict = Object.fromEntries([41, 42, 43, 44].map((v) => [v, { tolerance: 0 }]));
    const problem = problemWith(45, 9, [...loops, ["g1", [40, 41]], ...halves(41)], strict);
    expect([...(await solved(feedbackEdge, problem, 1e6)).conflict].sort()).toEqual([41, 42, 43, 44]);
  });
});

describe("treewidth", () => {
  test("carries a person with thousands of places as one number", async () => {
    const run = await solved(treewidth, problemWith(5000, 0, [["a"], ["b"], ["c", [4321]]]), 1e7);
    expect(cellCounts(run.problem, run.best).slice(3 * 4321, 3 * 4322)).toEqual(Float64Array.of(1, 1, 1));
  });

  test("solves a problem too wide to decompose", async () => {
    const problem = problemWith(14, 0, [
      ["a", undefined, 14],
      ["b", undefined, 14],
    ]);
    expect(treewidth.estimate(problem, Infinity)).toBeUndefined();
    expect((await solved(treewidth, problem)).best).toBeDefined();
  });

  test("refuses large free cohorts, and runs out of memory cleanly if made to try", async () => {
    const problem = problemWith(
      2,
      0,
      range(20).map((group) => [group, [0, 1], 1e8]),
    );
    expect(treewidth.estimate(problem, 1e10)).toBeUndefined();
    await expect(solved(treewidth, problem)).rejects.toThrow(OutOfMemory);
  });
});

describe("few-places", () => {
  test("adds Hall rows until the floors fit, on more places than all sets could be listed for", async () => {
    // The large cohorts can meet only at every fifth place, which even floors miss.
    const people = range(59).flatMap((v) => [
      ["a", [v, v + 1], v % 5 === 2 ? 100 : 1],
      ["b", [v, v + 1], v % 5 === 3 ? 100 : 1],
    ]);
    expect((await solved(fewPlaces, problemWith(60, 0, people))).best).toBeDefined();
  });

  test("refutes floors that exist only as fractions", async () => {
    expect((await solved(fewPlaces, problemWith(4, 0, halves(0)))).conflict).toHaveLength(4);
  });
});

describe("neighborhood-diversity", () => {
  test("shares a class evenly, and gives a surplus only to twins with room for it", async () => {
    const people = [
      ["a", undefined, 30],
      ["b", undefined, 33],
    ];
    const problem = problemWith(3, 0, people, { 1: { tolerance: 1 }, 2: { tolerance: 2 } });
    const { best } = await solved(neighborhoodDiversity, problem);
    expect([...cellCounts(problem, best)]).toEqual([10, 10, 10, 11, 10, 12]);
  });
});
