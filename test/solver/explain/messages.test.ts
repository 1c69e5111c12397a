import { expect, test } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { countedCertificate } from "../../../solver/explain/counted.js";
import { cutCertificate } from "../../../solver/explain/cuts.js";
import { merge } from "../../../solver/problem/merge.js";
import { verify } from "../../../solver/verify/verify.js";
import { problemOf } from "../support/problems.js";
import { cohorts, explain, freely, toleranceBound } from "./support.js";

function explanationOf(instance) {
  const problem = problemOf(instance);
  const explanation = explain(instance, countedCertificate(problem) ?? cutCertificate(problem, freely));
  expect(verify(instance, { status: "infeasible", explanation })).toEqual({ valid: true, faults: [] });
  return explanation;
}

const town = {
  tolerance: 15,
  places: [{ id: "north" }, { id: "east" }, { id: "south", tolerance: 500 }],
  people: cohorts(
    ["arts", 120, "north", "east"],
    ["science", 40, "north", "east", "south"],
    ["arts", 9, "east", "south"],
  ),
};
const hall = (rules, people, rest = {}) => ({ tolerance: 9, places: [{ id: "hall", ...rules }], people, ...rest });
const mixed = (arts, science, law = 0) =>
  cohorts(["arts", arts, "hall"], ["science", science, "hall"], ["law", law, "hall"]).filter(({ count }) => count > 0);

test.each([
  [
    town,
    "north and east must take at least 120 people in group arts who can go nowhere else, and only 40 in group science can go to them: that is a gap of 80, but their tolerances add up to 30",
  ],
  [hall({ capacity: 0 }, mixed(1, 0)), "hall must take at least 1 person, but its capacity is 0"],
  [
    {
      tolerance: 9,
      places: [{ id: "hall", capacity: 5, quotas: { arts: { min: 4 } } }, { id: "annex" }],
      people: cohorts(["arts", 4, "hall", "annex"], ["science", 2, "hall"]),
    },
    "counting its quotas, hall must take at least 6 people, but its capacity is 5",
  ],
  [
    hall({ minSize: 1200 }, mixed(1, 2)),
    "hall must take at least 1,200 people to meet its minimum size, but only 3 can go to it",
  ],
  [
    hall({ quotas: { arts: { max: 0 } } }, mixed(2, 2)),
    "hall must take at least 2 people in group arts, but its quota allows none",
  ],
  [
    hall({ quotas: { arts: { min: 3 } } }, mixed(2, 2)),
    "hall must take at least 3 people in group arts to meet its quota, but only 2 can go to it",
  ],
  [
    hall({}, mixed(20, 4, 5), { measure: "margin-of-victory" }),
    "hall must take at least 20 people in group arts, and only 9 in all other groups together can go to it: that is a gap of 11, but its tolerance is 9",
  ],
  [
    hall({}, mixed(10, 0), { measure: "margin-of-victory" }),
    "hall must take at least 10 people in group arts, and there is no other group: that is a gap of 10, but its tolerance is 9",
  ],
  [
    {
      tolerance: 2,
      places: [{ id: "hall", capacity: 10 }, { id: "annex" }],
      people: cohorts(["arts", 7, "hall"], ["science", 7, "hall", "annex"]),
    },
    "hall must take at least 7 people in group arts who can go nowhere else, but within its capacity and tolerance it can hold only 6 of that group",
  ],
  [
    {
      measure: "proportional",
      tolerance: 1,
      places: [{ id: "hall" }, { id: "annex" }],
      people: cohorts(["arts", 10, "hall"], ["science", 2, "hall", "annex"], ["science", 8, "annex"]),
    },
    "hall must take at least 10 people in group arts who can go nowhere else, only 2 in other groups can go to it, and the fair share of group arts in 12 people is 6 (rounded down): that is 4 too many, but its tolerance is 1",
  ],
])("says why: %#", (instance, message) => {
  expect(explanationOf(instance).message).toBe(message);
});

test("a cut is narrowed to the places at fault, and bounds the tolerance", () => {
  const certificate = cutCertificate(problemOf(town), freely);
  expect(certificate).toMatchObject({ places: [0, 1], required: 120, available: 40, allowance: 30 });
  expect(toleranceBound(merge(readInstance(town).compact), certificate)).toBe(40);
});

test("a cut stops when the budget is gone", () => {
  const spend = () => {
    throw new Error("spent");
  };
  expect(() => cutCertificate(problemOf(town), spend)).toThrow("spent");
});

test("shares stay exact where products overflow a double", () => {
  const people = cohorts(["a", 4_999_999_999, "hall"], ["b", 4_999_999_998, "hall"], ["b", 3, "annex"]);
  const instance = {
    measure: "proportional",
    tolerance: 1,
    places: [{ id: "hall" }, { id: "annex", tolerance: 9 }],
    people,
  };
  expect(explanationOf(instance)).toMatchObject({
    size: 9_999_999_997,
    required: 4_999_999_999,
    available: 4_999_999_997,
  });
});

test("messages stay short, and the fields keep the full lists", () => {
  const places = Array.from({ length: 2000 }, (_, id) => ({ id }));
  const people = [
    { id: "x".repeat(500), group: "men", count: 3000 },
    { id: 2, group: "women", count: 500 },
  ];
  const instance = { tolerance: 1, places, people };
  const explanation = explanationOf(instance);
  expect(explanation.places).toHaveLength(2000);
  expect(explanation.message).toMatch(
    /^the 2,000 places must take at least 3,000 people in group men, and only 500 in/,
  );

  const messageOf = (certificate) => explain(instance, { places: [], groups: [], ...certificate }).message;
  expect(messageOf({ kind: "exhaustive-search", places: [...Array(50).keys()] })).toContain(
    "the rules of 0, 1, 2 and 47 other places cannot all be kept",
  );
  expect(messageOf({ kind: "no-place", people: [1] })).toBe("2 has no eligible place");
  expect(messageOf({ kind: "no-place", people: [0, 1] })).toBe(`${"x".repeat(60)}… and 2 have no eligible place`);
});
