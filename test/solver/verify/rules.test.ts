import { expect, test } from "vitest";
import { verify } from "../../../solver/index.js";

const places = [{ id: "north" }, { id: "south", minSize: 2, optional: true }, { id: "west" }];
const people = [
  { id: "ada", costs: [1, 2, 3], previous: "north" },
  { id: "bea", costs: [1, 2, 3], previous: "south" },
  { id: "cleo", previous: "gone", unplacedCost: 10 },
];
const instance = { places, people, allowUnplaced: true, evenSizes: true, worstCost: "min" };
const assignments = [
  { person: "ada", place: "north" },
  { person: "bea", place: "west" },
];

test("an allocation gets the values of its objectives; a closed place is not the smallest", () => {
  const { faults, objectives } = verify(instance, { assignments });
  expect(faults).toEqual([]);
  expect(objectives.map(({ name, value }) => `${name} ${value}`)).toEqual([
    "unplaced 1",
    "largest-size 1",
    "smallest-size 1",
    "worst-cost 3",
    "moves 2",
    "cost 14",
  ]);
});

test.each([
  [{ allowUnplaced: false, people: [...people.slice(0, 2), { id: "cleo" }] }, {}, "cleo is not assigned"],
  [{}, { assignments: [{ person: "ada", place: "south" }] }, "south has a size of 1, under its minimum size of 2"],
  [{ worstCost: 2 }, {}, "bea has a cost of 3 at west, over the worstCost of 2"],
  [
    { limits: [{ id: "Oak", max: 1, pooled: true }] },
    {},
    "the places of the limit Oak together have 2, over the maximum of 1",
  ],
  [
    { limits: [{ places: ["south", "west"], min: 2, orNone: true }] },
    {},
    "west, under limits[0], has 1, under the minimum of 2",
  ],
  [
    { limits: [{ places: ["south"], min: 1, pooled: true }] },
    {},
    "the places of limits[0] together have 0, under the minimum of 1",
  ],
  [{}, { unplaced: [] }, "the result does not list cleo as unplaced"],
  [{}, { unplaced: [{ person: "cleo" }, { person: "ada" }] }, "the result wrongly lists ada as unplaced"],
  [{}, { moved: [{ person: "cleo", from: "gone" }] }, "the result does not list bea as moved from south to west"],
  [
    { limits: [{ max: 5, pooled: true }] },
    { loads: [{ limit: 0, size: 3 }] },
    "the result gives the load of limits[0] as 3, but it is 2",
  ],
  [{}, { places: [{ id: "west", closed: true }] }, "the result says that west is closed, but it is not"],
  [{}, { objectives: [{ name: "moves", value: 1 }] }, "the result gives moves as 1, but it is 2"],
  [{}, { objectives: [{ name: "cost", value: 4 }] }, "the result gives its cost as 4, but it is 14"],
  [
    {},
    { objectives: [{ name: "smallest-size", bound: 0 }] },
    "the result gives smallest-size a bound of 0, but itself attains 1",
  ],
  [
    {},
    { status: "optimal", objectives: [{ name: "unplaced", bound: 0 }] },
    "the result says optimal, but has 1 for unplaced and has proven only 0",
  ],
  [
    {},
    { objectives: [{ name: "tolerance" }] },
    "the result lists the objective tolerance, which the instance does not ask for",
  ],
])("%j with %j: %s", (rules, claims, fault) => {
  expect(verify({ ...instance, ...rules }, { assignments, ...claims }).faults).toEqual([fault]);
});
