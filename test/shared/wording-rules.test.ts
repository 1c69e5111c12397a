import { expect, test } from "vitest";
import { describeLimit, describeRules } from "../../shared/wording/rules.js";
import { example } from "../support/instances.js";

test("every kind of rule is told", () => {
  expect(
    describeRules({
      measure: "proportional",
      tolerance: 2,
      allowUnplaced: true,
      evenSizes: true,
      worstCost: 3,
      places: [
        { id: "x", capacity: 4, minSize: 2, optional: true, quotas: { a: { max: 1 } } },
        { id: "y", tolerance: 0 },
      ],
      balance: [{ attribute: "grade", measure: "mean" }],
      limits: [{ max: 9 }],
      together: [["p", "q"]],
      apart: [["p", "r"]],
      people: [
        { id: "p", group: "a", eligible: ["x"], costs: [1], previous: "x", friends: ["q"], attributes: { grade: 1 } },
        { id: "q", group: "b" },
        { id: "r", group: "b" },
        { id: "many", group: "b", count: 1200 },
      ],
    }),
  ).toEqual([
    "1,203 people for 2 places, with a capacity at 1 of them.",
    "As few as can be are left without a place.",
    "Sizes are as even as can be.",
    "1 place has a minimum size.",
    "1 place may stay empty.",
    "1 place has quotas for groups.",
    "1 place has its own tolerance.",
    'The groups ("a", "b") are balanced with a tolerance of 2: the same mix everywhere (proportional).',
    '"grade" is balanced with the smallest tolerance possible: level averages (mean).',
    "Each place takes at most 9.",
    "1 set of people must be together.",
    "1 set of people must be apart.",
    "1 person named friends, and as many as can be are with one.",
    "Nobody goes to a place that is not on their list.",
    "Nobody gets a rank or cost above 3.",
    "1 person had a place before, and as few as can be are moved.",
    "Within these rules, choices are met as well as can be.",
  ]);
});

test("teams are even unless they are said not to be, and many limits are counted", () => {
  const teams = example("teams");
  expect(describeRules(teams)).toContain("Sizes are as even as can be.");
  const loose = describeRules({ ...teams, evenSizes: false, limits: Array(20).fill({ max: 9 }) });
  expect(loose).not.toContain("Sizes are as even as can be.");
  expect(loose).toContain("And 8 more limits.");
});

test.each([
  [{ who: { gender: "F" }, min: 2, orNone: true }, 'Each place takes at least 2 whose "gender" is "F", or none'],
  [{ id: "Oak", places: ["x", "y"], max: 0, pooled: true }, 'Oak: "x", "y" together take at most 0'],
  [{ places: ["x", "y"], min: 1, max: 3 }, 'Each of "x", "y" takes at least 1 and at most 3'],
  [{ places: ["x"] }, '"x" takes any number'],
])("the limit %j is told", (limit, told) => {
  expect(describeLimit(limit)).toBe(told);
});
