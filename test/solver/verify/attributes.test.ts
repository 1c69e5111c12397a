import { describe, expect, test } from "vitest";
import { verify } from "../../../solver/index.js";

const places = [{ id: "north" }, { id: "south" }, { id: "west", optional: true }];
const people = [
  { id: "ada", group: "x", attributes: { gender: "F", year: 1, grade: 70 }, friends: ["bea", "finn"] },
  { id: "bea", group: "y", attributes: { gender: "F", year: "1", grade: 74 } },
  { id: "cleo", group: "x", attributes: { gender: "F", year: 2, grade: 78 }, friends: ["finn"] },
  { id: "finn", group: "y", attributes: { gender: "M", grade: null }, friends: ["ada"] },
  { id: "gus", group: "x", friends: ["ada"] },
  { id: "twins", group: "y", count: 2, attributes: { gender: "M", grade: 69 } },
];
const assignments = [
  ...["ada", "bea", "cleo", "twins"].map((person) => ({ person, place: "north" })),
  ...["finn", "twins"].map((person) => ({ person, place: "south" })),
];
const instance = { places, people, allowUnplaced: true, tolerance: 2 };
const check = (rules, claims = {}) => verify({ ...instance, ...rules }, { assignments, ...claims });
const balance = [{ attribute: "grade", measure: "mean" }, { attribute: "gender" }, { attribute: "year", tolerance: 3 }];

test("each place gets its figures, and the objectives come in order", () => {
  const { faults, places, objectives } = check({ balance, tolerance: "min", worstCost: "min" });
  expect(faults).toEqual([]);
  expect(places.map((place) => place.balance.grade)).toEqual([
    { mean: 72.75, gap: 0.75, tolerance: 3 },
    { mean: 69, gap: 3, tolerance: 3 },
    { gap: 0, tolerance: 3 },
  ]);
  expect(places[0].balance.gender).toEqual({ counts: { F: 3, M: 1 }, gap: 1, tolerance: 1 });
  expect(places[1].balance.year).toEqual({ counts: { 1: 0, 2: 0 }, gap: 0, tolerance: 3 });
  expect(objectives.map(({ name, value }) => `${name} ${value}`)).toEqual([
    "unplaced 1",
    "tolerance 2",
    "tolerance:grade 3",
    "tolerance:gender 1",
    "friendless 2",
    "worst-cost 0",
  ]);
});

test.each([
  { balance: [{ attribute: "gender", measure: "max-min", tolerance: 2 }] },
  { balance: [{ attribute: "grade", measure: "mean", tolerance: 2.99999995 }] },
  { limits: [{ who: { gender: "F" }, min: 2, orNone: true }] },
  { limits: [{ who: { gender: "M" }, min: 1 }] },
  { limits: [{ who: { gender: "X" }, max: 0 }] },
  { together: [["ada", "bea"], ["bea", "cleo"], ["gus"], []], apart: [["ada", "finn", "gus"]] },
])("%j is kept", (rules) => {
  expect(check(rules).faults).toEqual([]);
});

test.each([
  [
    { balance: [{ attribute: "year", measure: "margin-of-victory", tolerance: 0 }] },
    "north has a gap of 1 in year, over its tolerance of 0",
  ],
  [
    { balance: [{ attribute: "grade", measure: "mean", tolerance: 2.9999 }] },
    "south has a gap of 3 in grade, over its tolerance of 2.9999",
  ],
  [
    { limits: [{ who: { gender: "M" }, min: 2, orNone: true }] },
    "north, under limits[0], has 1 with gender M, under the minimum of 2",
  ],
  [{ limits: [{ who: { year: "1" }, max: 1 }] }, "north, under limits[0], has 2 with year 1, over the maximum of 1"],
  [
    { limits: [{ who: { gender: "M", group: "y" }, max: 2, pooled: true }] },
    "the places of limits[0] together have 3 with gender M and group y, over the maximum of 2",
  ],
  [{ limits: [{ who: {}, max: 3 }] }, "north, under limits[0], has 4, over the maximum of 3"],
  [{ together: [["ada", "bea", "finn"]] }, "ada and finn must be together, but ada is at north and finn is at south"],
  [{ together: [["gus", "ada"]] }, "gus and ada must be together, but gus is unplaced and ada is at north"],
  [{ apart: [["ada", "finn", "cleo"]] }, "ada and cleo must be apart, but both are at north"],
])("%j: %s", (rules, fault) => {
  expect(check(rules).faults).toEqual([fault]);
});

describe("what a result claims", () => {
  const limits = [{ who: { gender: "M" }, pooled: true }];
  const atNorth = (balance) => ({ places: [{ id: "north", balance }] });

  test("may differ in its last digits", () => {
    const claims = {
      ...atNorth({ grade: { mean: 72.75000000000001, gap: 0.7500000000000142 } }),
      objectives: [{ name: "tolerance:grade", value: 3.0000000000000004, bound: 3.0000000000000004 }],
      friendless: [{ person: "finn" }, { person: "cleo" }],
      loads: [{ limit: 0, size: 3 }],
    };
    expect(check({ balance, limits }, { status: "optimal", ...claims }).faults).toEqual([]);
  });

  test.each([
    [atNorth({ grade: { mean: 72 } }), "the result gives the mean of grade at north as 72, but it is 72.75"],
    [atNorth({ gender: { mean: 1 } }), "the result gives the mean of gender at north as 1, but there is none"],
    [atNorth({ gender: { gap: 0 } }), "the result gives the gap in gender at north as 0, but it is 1"],
    [atNorth({ gender: { counts: { M: 2 } } }), "the result gives the count of gender M at north as 2, but it is 1"],
    [atNorth({ year: { tolerance: 0 } }), "the result gives the tolerance of year at north as 0, but it is 3"],
    [atNorth({ toString: {} }), "the result gives a balance of toString at north, which the instance does not ask for"],
    [{ friendless: [{ person: "cleo" }] }, "the result does not list finn as friendless"],
    [{ loads: [{ limit: 0, size: 6 }] }, "the result gives the load of limits[0] as 6, but it is 3"],
    [{ objectives: [{ name: "friendless", value: 3 }] }, "the result gives friendless as 3, but it is 2"],
    [
      { status: "optimal", objectives: [{ name: "tolerance:grade", bound: 2.9 }] },
      "the result says optimal, but has 3 for tolerance:grade and has proven only 2.9",
    ],
    [
      { objectives: [{ name: "tolerance:year" }] },
      "the result lists the objective tolerance:year, which the instance does not ask for",
    ],
  ])("%j: %s", (claims, fault) => {
    expect(check({ balance, limits }, claims).faults).toEqual([fault]);
  });
});

test.each([
  [[0.1, 0.1, 0.1], 1],
  [[1, 2, 3, 2], 0.5],
  [[0, 20, 10, 10], 0.1],
  [[0.4, 0.4, 1, 1], 0.3],
])("the least tolerance of the mean of %j, the first two apart from the rest, is %d", (values, least) => {
  const people = values.map((score, id) => ({ id, attributes: { score } }));
  const assignments = people.map(({ id }) => ({ person: id, place: id < 2 ? "north" : "south" }));
  const { objectives } = verify(
    { places, people, balance: [{ attribute: "score", measure: "mean" }] },
    { assignments },
  );
  expect(objectives).toEqual([{ name: "tolerance:score", value: least }]);
});

test("names that objects inherit stay text", () => {
  const instance = JSON.parse(`{
    "places": [{ "id": "north" }],
    "people": [
      { "id": "ada", "attributes": { "__proto__": "__proto__", "constructor": "toString" } },
      { "id": "bea", "attributes": {} }
    ],
    "balance": [{ "attribute": "__proto__" }, { "attribute": "constructor" }],
    "limits": [{ "who": { "__proto__": "__proto__" }, "min": 1, "max": 1 }]
  }`);
  const assignments = ["ada", "bea"].map((person) => ({ person, place: "north" }));
  const { places } = verify(instance, { assignments });
  expect(JSON.stringify(places[0].balance)).toBe(
    '{"__proto__":{"counts":{"__proto__":1},"gap":0,"tolerance":0},"constructor":{"counts":{"toString":1},"gap":0,"tolerance":0}}',
  );
  expect(verify(instance, { assignments, places }).faults).toEqual([]);
});
