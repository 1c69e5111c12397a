import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../solver/index.js";
import { bestObjectives } from "../support/every-allocation.js";
import { mixedRules, seeds } from "../support/rules.js";
import { edited, withOnly } from "./support.js";

const pupils = (count, person = {}) => seeds(count).map((index) => ({ id: `p${index}`, ...person }));
const projects = (rules) => ["Bridge", "Garden", "Radio"].map((id) => ({ id, ...rules }));

test("the rules that are named conflict, every count is checked again, and every remedy works", async () => {
  const [kinds, remedies] = [new Set(), new Set()];
  for (const seed of seeds(1200)) {
    const instance = mixedRules(seed);
    if (bestObjectives(instance)) continue;
    const result = await solve(instance, { seed });
    const { kind, rules, remedies: offered = [] } = result.explanation;
    kinds.add(kind);
    expect(bestObjectives(withOnly(instance, rules)), `seed ${seed}`).toBeUndefined();
    if (kind !== "exhaustive-search") expect(verify(instance, result).faults, `seed ${seed}`).toEqual([]);
    for (const remedy of offered) {
      remedies.add(remedy.kind);
      expect(bestObjectives(edited(instance, remedy.edits)), `seed ${seed}, ${remedy.kind}`).toBeDefined();
    }
  }
  expect([...kinds]).toEqual(
    expect.arrayContaining(["limit-maximum", "limit-minimum", "open-places", "exhaustive-search"]),
  );
  expect(remedies.size).toBe(7);
});

describe("an explanation and its remedies", () => {
  test.each([
    [
      "too few seats",
      { places: [{ id: "Bridge", capacity: 6 }], people: pupils(8) },
      "Bridge must take at least 8 people, but its capacity is 6",
      ["add 2 seats at Bridge", "leave 2 people without a place"],
    ],
    [
      "a supervisor's load",
      {
        places: projects(),
        limits: [{ id: "Oak", places: ["Garden", "Radio"], max: 5, pooled: true }],
        people: pupils(7, { eligible: ["Garden", "Radio"] }),
      },
      "Garden and Radio must take at least 7 people who can go nowhere else, but under the limit for Oak they can hold only 5",
      ["set the maximum of the limit for Oak to 7", "leave 2 people without a place"],
    ],
    [
      "a minimum that too few can meet",
      { places: [{ id: "Bridge", minSize: 3 }, { id: "Radio" }], people: pupils(2) },
      "Bridge must take at least 3 people to meet its minimum size, but only 2 can go to it",
      ["lower the minimum size of Bridge to 2", "let Bridge stay empty"],
    ],
    [
      "a place that must run for one person",
      {
        places: projects({ minSize: 3, optional: true }),
        people: [{ id: "ada", eligible: ["Radio"] }, ...pupils(3, { eligible: ["Bridge"] })],
      },
      "Radio must take at least 1 person, it needs at least 3 to run, and only 1 can go to it",
      ["lower the minimum size of Radio to 1", "leave 1 person without a place"],
    ],
    [
      "a worst cost that is too low",
      { worstCost: 1, places: [{ id: "Bridge", capacity: 2 }, { id: "Radio" }], people: pupils(3, { costs: [1, 4] }) },
      "with no rank or cost above 1, Bridge must take at least 3 people who can go nowhere else, but its capacity is 2",
      ["add 1 seat at Bridge", "allow a rank or cost of up to 4", "leave 1 person without a place"],
    ],
  ])("for %s", async (_, instance, message, remedies) => {
    const { explanation } = await solve(instance);
    expect([explanation.message, explanation.remedies.map((remedy) => remedy.message)]).toEqual([message, remedies]);
  });

  test("add no more seats than are lacking", async () => {
    const { explanation } = await solve({ places: projects({ capacity: 2 }), people: pupils(8) });
    expect(explanation.remedies[0].message).toMatch(/^add 2 seats/);
  });
});

describe("verify refuses a count that", () => {
  const limits = [
    { places: ["Bridge", "Garden"], min: 3, pooled: true },
    { places: ["Garden", "Radio"], min: 3, pooled: true },
  ];
  const places = ["Bridge", "Garden", "Radio"];
  test.each([
    [
      "adds up minimums which share a place",
      { limits },
      { kind: "limit-minimum", limits: [0, 1], required: 6, available: 4 },
      "share none",
    ],
    [
      "names no limit of the instance",
      {},
      { kind: "limit-maximum", limits: [0], required: 4, available: 0 },
      "not a limit",
    ],
    [
      "holds an optional place to its minimum",
      { places: projects({ minSize: 2, optional: true }) },
      { kind: "minimum-size", required: 6, available: 4 },
      "but it is 0",
    ],
    [
      "seats people who may be unplaced",
      { places: projects({ capacity: 1 }), allowUnplaced: true },
      { kind: "capacity", required: 4, available: 3 },
      "but it is 0",
    ],
  ])("%s", (_, rules, count, fault) => {
    const { faults } = verify(
      { places: projects(), people: pupils(4), ...rules },
      { explanation: { places, groups: [], ...count } },
    );
    expect(faults[0]).toContain(fault);
  });
});
