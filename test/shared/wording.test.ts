import fc from "fast-check";
import { expect, test } from "vitest";
import { averageRank, headlineFigures } from "../../shared/wording/figures.js";
import { percent } from "../../shared/wording/numbers.js";
import { meaningOf, verdictOf } from "../../shared/wording/outcome.js";
import { solve } from "../../solver/index.js";
import { example } from "../support/instances.js";

const costing = (cost, costBound, more = {}) => ({
  status: "feasible",
  stopReason: "time-limit",
  cost,
  costBound,
  ...more,
});
const unplaced = (value, bound = value) => ({ objectives: [{ name: "unplaced", value, bound }] });
const optimal = { status: "optimal", stopReason: "finished" };

test.each([
  ["best possible", costing(438, 438, optimal)],
  ["best possible", costing(100_005, 100_000, optimal)],
  ["best possible", optimal],
  ["nearly best: at most 0.1 % from it", costing(1001, 1000)],
  ["nearly best: at most 0.1 % from it", costing(1e9 + 1, 1e9)],
  ["nearly best: at most 0.2 % from it", costing(141_101, 140_913)],
  ["nearly best: at most 1 % from it", costing(-100, -101)],
  ["nearly best: at most 2 % from it", costing(102, 100, optimal)],
  ["nearly best: at most 2 % from it", costing(102, 100, unplaced(0))],
  ["nearly best: at most 2 % from it", costing(102, 100, { ...unplaced(9), choices: [100, 1] })],
  ["best found so far: at most 50 % from the best possible", costing(150, 100)],
  ["best found so far", costing(5, 0)],
  ["best found so far", costing(5, -5)],
  ["best found so far", costing(1001, 1000, { tolerance: 3, toleranceBound: 2 })],
  ["best found so far", costing(1000, 1000, unplaced(3, 2))],
  ["best found so far", costing(1e6 + 900, 1e6 + 100, unplaced(3))],
  ["best found so far", costing(1e9 + 900, 1e9 + 100, { ...unplaced(3), status: "optimal" })],
  ["best found so far", costing(1e9 + 900, 1e9 + 100, { ...unplaced(3), ...optimal, relativeGap: 0.5 })],
  ["best possible", costing(1e9 + 1, 1e9, { ...unplaced(3), ...optimal, relativeGap: 0.0001 })],
  ["no allocation is possible", { status: "infeasible" }],
  ["none found yet", { status: "unknown", costBound: 7 }],
])("%s: %j", (verdict, outcome) => {
  expect(verdictOf(outcome)).toBe(verdict);
});

test("a distance holds wherever between its bound and its cost the best lies", () => {
  const whole = fc.integer({ min: -100_000, max: 100_000 });
  const holds = fc.property(fc.uniqueArray(whole, { minLength: 3, maxLength: 3 }), (three) => {
    const [bound, between, cost] = three.sort((a, b) => a - b);
    const said = verdictOf(costing(cost, bound)).match(/at most (\S+) %/)?.[1];
    expect(said === undefined).toBe(bound <= 0 && cost >= 0);
    if (said === undefined) return;
    const tenths = Math.round(10 * Number(said.replaceAll(",", "")));
    for (const best of [bound, between]) expect(1000 * (cost - best)).toBeLessThanOrEqual(tenths * Math.abs(best));
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});

test.each([
  ["tolerance:grade", 2, 1, "the tolerance of grade might be smaller"],
  ["smallest-size", 3, 4, "the smallest place might be larger"],
  ["friendless", 5, 2, "up to 3 more might have a friend"],
  ["moves", 9, 7, "up to 2 fewer might have to move"],
])("where %s is open, that is said in place of a distance", (name, value, bound, open) => {
  expect(meaningOf(costing(1001, 1000, { objectives: [{ name, value, bound }] }))).toBe(
    `Everyone is placed and every rule holds. This is the best found so far: ${open}. The time limit was reached.`,
  );
});

test("the headline has the choices and each objective but the cost", async () => {
  const figures = headlineFigures(await solve(example("projects")));
  expect(figures.map(({ name, label, text }) => [name, label, text])).toEqual([
    ["placed", "people placed", "14"],
    ["first-choices", "first choices", "57.1 %"],
    ["average-rank", "average rank", "1.43"],
    ["tolerance", "tolerance", "1"],
    ["worst-cost", "worst rank", "2"],
  ]);
  expect(headlineFigures(await solve(example("teams-infeasible")))).toEqual([]);
  expect(averageRank([])).toBeUndefined();
});

test("a share is rounded neither to everyone nor to nobody", () => {
  expect([0, 1, 99_999, 100_000].map((part) => percent(part, 100_000))).toEqual([
    "0.0 %",
    "0.1 %",
    "99.9 %",
    "100.0 %",
  ]);
});
