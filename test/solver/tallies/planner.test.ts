import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { ALGORITHMS } from "../../../shared/options.js";
import { analyze, solve } from "../../../solver/index.js";
import { dice, times } from "../support/dice.js";
import { figuresOf } from "../support/rules.js";

const algorithmsOf = (steps) => steps.map(({ algorithm }) => algorithm);
const gapsOf = ({ places }, attribute) => places.map(({ balance }) => balance[attribute].gap);

describe("is proven without HiGHS:", () => {
  test.each([
    ["teams", 2000, { "largest-size": 5, "smallest-size": 5 }],
    ["classes", 280, { "largest-size": 28, friendless: 0 }],
    ["city-attributes", 5000, {}],
  ])("%s of %i", async (family, size, figures) => {
    const result = await solve(generate(family, size, 1), { relativeGap: 0.001 });
    expect([result.status, figuresOf(result)]).toMatchObject(["optimal", figures]);
    expect(algorithmsOf(result.steps)).not.toContain("ilp");
  });
});

test("one awkward pair sets the tolerance, and the other teams' gaps are narrowed again", async () => {
  const people = times(400, (id) => ({ id, attributes: { major: id < 20 ? "rare" : `common ${id % 2}` } }));
  const result = await solve({ teams: { size: 4 }, people, balance: [{ attribute: "major" }], together: [[0, 1]] });
  expect([result.status, figuresOf(result)["tolerance:major"]]).toEqual(["optimal", 2]);
  expect(gapsOf(result, "major").filter((gap) => gap > 1)).toEqual([2]);
});

const runs = (count, size) => times(count, (set) => times(size, (member) => size * set + member));

test.each([
  ["use up those whom every team needs", 500, runs(2, 2), { "tolerance:major": 2 }],
  [
    "are too many to have a team each",
    501,
    runs(102, 3).map((set) => set.map((id) => id + 101)),
    { "largest-size": 6 },
  ],
])("counting proves it where people together %s", async (_, size, together, figures) => {
  const people = times(size, (id) => ({ id, attributes: { major: id < 101 ? "rare" : "common" } }));
  const result = await solve({ teams: { size: 5 }, people, balance: [{ attribute: "major" }], together });
  expect([result.status, figuresOf(result)]).toMatchObject(["optimal", figures]);
  expect(algorithmsOf(result.steps)).not.toContain("ilp");
});

test("the least mean of a small course is proven, though its teams are all alike", async () => {
  const { below } = dice(3);
  const people = times(30, (id) => ({ id, attributes: { grade: (500 + below(200) + below(200)) / 10 } }));
  const result = await solve({ teams: { size: 2 }, people, balance: [{ attribute: "grade", measure: "mean" }] });
  // Of pairs, the best are the lowest with the highest, and so on inwards.
  const grades = people.map(({ attributes }) => attributes.grade).sort((a, b) => a - b);
  const mean = grades.reduce((a, b) => a + b) / 30;
  const widest = Math.max(...grades.map((grade, rank) => Math.abs((grade + grades[29 - rank]) / 2 - mean)));
  expect([result.status, figuresOf(result)["tolerance:grade"]]).toEqual(["optimal", Math.ceil(10 * widest) / 10]);
});

test("a component without attributes or ties is still one flow", async () => {
  const plain = generate("two-groups", 2000, 1);
  const pair = ["x", "y"].map((id, index) => ({ id, group: plain.groups[index], eligible: ["a", "b"], costs: [0, 1] }));
  const instance = {
    ...plain,
    places: [...plain.places, { id: "a", tolerance: 1 }, { id: "b", tolerance: 1 }],
    people: [...plain.people, ...pair],
    apart: [["x", "y"]],
  };
  const [result, alone] = [await solve(instance, { relativeGap: 0 }), await solve(plain, { relativeGap: 0 })];
  expect([result.status, result.cost]).toEqual(["optimal", alone.cost + 1]);
  for (const steps of [result.steps, analyze(instance).plan])
    expect(algorithmsOf(steps)).toEqual(expect.arrayContaining(["tallies", "two-groups"]));
});

test("a long search has an allocation to show before it ends", async () => {
  const controller = new AbortController();
  const onProgress = ({ objectives }) => objectives?.[0].value !== undefined && controller.abort();
  const result = await solve(generate("classes", 28_000, 1), { signal: controller.signal, onProgress });
  expect([result.status, result.stopReason]).toEqual(["feasible", "cancelled"]);
  expect(figuresOf(result)).toMatchObject({ "largest-size": 28, "tolerance:gender": 0 });
  expect(figuresOf(result).friendless).toBeLessThan(28_000 / 2);
});

test("the trade-off keeps the other rules at every point", async () => {
  const people = times(8, (id) => ({ id, group: id < 4 ? "a" : "b", costs: id < 4 ? [0, 1] : [1, 0] }));
  const instance = { places: [{ id: "north" }, { id: "south" }], people, apart: [[0, 1]] };
  const { tradeoff } = await solve(instance, { tradeoff: true });
  expect(tradeoff.map(({ tolerance, cost }) => [tolerance, cost])).toEqual([
    [0, 4],
    [1, 3],
    [2, 2],
    [3, 1],
  ]);
});

test.each(ALGORITHMS.filter((name) => name !== "tallies" && name !== "ilp"))("%s refuses them", async (algorithm) => {
  const people = times(2, (id) => ({ id, group: `g${id}`, attributes: { sex: "F" } }));
  const rules = {
    balance: { balance: [{ attribute: "sex" }] },
    "limits with who": { limits: [{ who: { sex: "F" }, max: 1 }] },
    together: { together: [[0, 1]] },
    apart: { apart: [[0, 1]] },
    friends: { people: [people[0], { ...people[1], friends: [0] }] },
  };
  for (const [name, rule] of Object.entries(rules)) {
    const solving = solve({ places: [{ id: "north" }, { id: "south" }], people, ...rule }, { algorithm });
    await expect(solving).rejects.toThrow(`${algorithm} does not support ${name}`);
  }
});
