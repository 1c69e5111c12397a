import { describe, expect, test } from "vitest";
import { readInstance } from "../../shared/instance/read.js";
import { LIMITS } from "../../shared/limits.js";
import { readOptions } from "../../shared/options.js";

const places = [{ id: "north" }, { id: "south" }];
const person = { id: "p1", group: "arts" };
const withAttributes = (attributes, rules = {}) => ({ places, people: [{ ...person, attributes }], ...rules });
const balanced = (...balance) => withAttributes({ sex: "F" }, { balance });

function errorOf(read) {
  try {
    read();
  } catch (error) {
    return error;
  }
}

describe("readInstance", () => {
  test.each([
    ["an unknown key", { places, people: [{ ...person, colour: "red" }] }, "people[0].colour", "red"],
    ["a repeated person", { places, people: [person, person] }, "people[1].id", "p1"],
    ["a number and its text", { places: [{ id: 7 }, { id: "7" }], people: [] }, "places[1].id", "7"],
    ["a repeated group", { groups: ["a", "a"], places, people: [] }, "groups[1]", "a"],
    ["an unknown place", { places, people: [{ ...person, eligible: ["east"] }] }, "people[0].eligible[0]", "east"],
    [
      "a place listed twice",
      { places, people: [{ ...person, eligible: ["north", "north"] }] },
      "people[0].eligible[1]",
      "north",
    ],
    [
      "a quota without groups",
      { places: [{ id: 1, quotas: { a: {} } }], people: [{ id: 1 }] },
      "places[0].quotas.a",
      "a",
    ],
    ["an attribute called group", withAttributes({ group: "x" }), "people[0].attributes.group", "x"],
    ["an attribute that is a list", withAttributes({ sex: ["F"] }), "people[0].attributes.sex", "a list of 1"],
    ["balance on what nobody has", balanced({ attribute: "age" }), "balance[0].attribute", "age"],
    ["balance twice", balanced({ attribute: "sex" }, { attribute: "sex" }), "balance[1].attribute", "sex"],
    ["half a person's tolerance", balanced({ attribute: "sex", tolerance: 0.5 }), "balance[0].tolerance", 0.5],
    ["the mean of words", balanced({ attribute: "sex", measure: "mean" }), "people[0].attributes.sex", "F"],
    ["a slip in who", withAttributes({ sex: "F" }, { limits: [{ who: { sex: "f" } }] }), "limits[0].who.sex", "f"],
    ["a stranger in a set", { places, people: [person], together: [["p1", "p2"]] }, "together[0][1]", "p2"],
    ["somebody apart from themselves", { places, people: [person], apart: [["p1", "p1"]] }, "apart[0][1]", "p1"],
    ["a cohort in a set", { places, people: [{ ...person, count: 2 }], apart: [["p1"]] }, "apart[0][0]", "p1"],
    ["being one's own friend", { places, people: [{ ...person, friends: ["p1"] }] }, "people[0].friends[0]", "p1"],
    ["teams beside places", { places, teams: { count: 2 }, people: [] }, "teams", "an object"],
    ["teams with a count and a size", { teams: { count: 2, size: 2 }, people: [] }, "teams", "an object"],
    ["teams of nobody", { teams: { size: 0 }, people: [] }, "teams.size", 0],
    [
      "a team that is not made",
      { teams: { count: 2 }, people: [{ id: 1, eligible: ["Team 3"] }] },
      "people[0].eligible[0]",
      "Team 3",
    ],
    ["a priority that cannot apply", { places, people: [{ ...person, unplacedCost: 3 }] }, "people[0].unplacedCost", 3],
    ["a worst cost in words", { places, people: [], worstCost: "low" }, "worstCost", "low"],
    ["a limit that contradicts itself", { places, people: [], limits: [{ min: 3, max: 2 }] }, "limits[0].min", 3],
    [
      "a minimum for no places",
      { places, people: [], limits: [{ places: [], min: 1, pooled: true }] },
      "limits[0].min",
      1,
    ],
    [
      "a limit on an unknown place",
      { places, people: [], limits: [{ places: ["east"] }] },
      "limits[0].places[0]",
      "east",
    ],
    [
      "a place twice in a limit",
      { places, people: [], limits: [{ places: ["north", "north"] }] },
      "limits[0].places[1]",
      "north",
    ],
    ["a repeated limit", { places, people: [], limits: [{ id: "a" }, {}, { id: "a" }] }, "limits[2].id", "a"],
    ["an undeclared group", { groups: ["science"], places, people: [person] }, "people[0].group", "arts"],
    ["too few costs", { places, people: [{ ...person, costs: [1] }] }, "people[0].costs", "a list of 1"],
    ["an infinite cost", { places, people: [{ ...person, costs: [1, Infinity] }] }, "people[0].costs[1]", "Infinity"],
    ["a count of 0", { places, people: [{ ...person, count: 0 }] }, "people[0].count", 0],
    ["a fractional id", { places: [{ id: 1.5 }], people: [] }, "places[0].id", 1.5],
    ["a negative tolerance", { tolerance: -1, places, people: [] }, "tolerance", -1],
    [
      "a quota for no group",
      { places: [{ id: "n", quotas: { "fine art": {} } }], people: [] },
      'places[0].quotas["fine art"]',
      "fine art",
    ],
    [
      "a bad quota under __proto__",
      JSON.parse('{"groups":["__proto__"],"places":[{"id":"n","quotas":{"__proto__":{"max":-1}}}],"people":[]}'),
      "places[0].quotas.__proto__.max",
      -1,
    ],
  ])("locates %s", (_, instance, path, value) => {
    const error = errorOf(() => readInstance(instance));
    expect(error).toMatchObject({ code: "invalid_instance" });
    expect(error.issues[0]).toMatchObject({ path, value });
    expect(error.message).toContain(path);
  });

  test("collects faults of shape and of reference together", () => {
    const people = [null, { ...person, eligible: ["east"] }, { id: "p1" }];
    const { issues } = errorOf(() => readInstance({ extra: 1, places, people }));
    expect(issues.map(({ path }) => path)).toEqual([
      "extra",
      "people[0]",
      "people[1].eligible[0]",
      "people[2].id",
      "people[2].group",
    ]);
  });

  test.each([null, [], "text", {}, { places: {}, people: [] }])("refuses %j", (input) => {
    expect(errorOf(() => readInstance(input))).toMatchObject({ code: "invalid_instance" });
  });

  test("stops collecting at the limit", () => {
    const people = Array.from({ length: 5000 }, () => ({ id: "same" }));
    expect(errorOf(() => readInstance({ places, people })).issues).toHaveLength(LIMITS.issues);
  });

  test("refuses too many people, and too many cells", () => {
    const crowd = { places, people: [{ ...person, count: LIMITS.headcount + 1 }] };
    const names = Array.from({ length: 4000 }, (_, id) => id);
    const grid = { groups: names, places: names.map((id) => ({ id })), people: [] };
    for (const instance of [crowd, grid])
      expect(errorOf(() => readInstance(instance))).toMatchObject({ code: "limit_exceeded" });
  });

  const over = (limit, make) => Array.from({ length: limit + 1 }, (_, index) => make(index));
  const varied = (limit, rules) => ({ places, people: over(limit, (id) => ({ id, attributes: { n: id } })), ...rules });
  test.each([
    ["attributes", withAttributes(Object.fromEntries(over(LIMITS.attributes, (name) => [name, 1])))],
    ["balance", balanced(...over(LIMITS.balance, (name) => ({ attribute: `a${name}` })))],
    ["values", varied(LIMITS.values, { balance: [{ attribute: "n" }] })],
    ["selections", varied(LIMITS.selections, { limits: over(LIMITS.selections, (n) => ({ who: { n }, max: 1 })) })],
    ["setSize", varied(LIMITS.setSize, { apart: [over(LIMITS.setSize, String)] })],
    ["friends", { places, people: [{ ...person, friends: over(LIMITS.friends, String) }] }],
    [
      "talliedHeadcount",
      { ...balanced({ attribute: "sex" }), people: [{ id: 1, attributes: { sex: "F" }, count: 5_000_001 }] },
    ],
  ])("refuses more than the limit on %s", (limit, instance) => {
    const { code, message } = errorOf(() => readInstance(instance));
    expect([code, message]).toEqual(["limit_exceeded", expect.stringContaining(`at most ${LIMITS[limit]} `)]);
  });

  test("does not expand an absent eligible list", () => {
    const { compact } = readInstance({ places, people: [person] });
    expect(compact.pairPlace).toHaveLength(0);
    expect([...compact.anywhere]).toEqual([1]);
  });
});

test("readOptions fills in defaults and locates faults", () => {
  expect(readOptions()).toEqual({ timeLimitSeconds: 60, relativeGap: 0.0001, seed: 0, algorithm: "auto" });
  const { code, issues } = errorOf(() => readOptions({ timeLimit: 5, algorithm: "magic" }));
  expect(code).toBe("invalid_options");
  expect(issues.map(({ path }) => path).sort()).toEqual(["options.algorithm", "options.timeLimit"]);
});

test.each([
  ["teams", { teams: { size: 1 }, people: [{ id: 1, count: LIMITS.cells + 1 }] }],
  ["limits", { teams: { count: 5000 }, people: [], limits: Array(2001).fill({ max: 1 }) }],
  [
    "people",
    { teams: { count: 10_000 }, people: Array.from({ length: 5001 }, (_, id) => ({ id, previous: `Team ${id + 1}` })) },
  ],
])("a small input that stands for too much is refused at %s", (path, instance) => {
  expect(errorOf(() => readInstance(instance))).toMatchObject({ code: "limit_exceeded", issues: [{ path }] });
});

test("everyone has a group, or nobody has", () => {
  expect(() => readInstance({ places, people: [{ id: "p2" }, person] })).toThrow("people[0].group: is required");
  expect(() => readInstance({ groups: ["arts"], places, people: [{ id: "p2" }] })).toThrow(
    "people[0].group: is required",
  );
  expect(readInstance({ places, people: [{ id: "p2" }] }).groups).toEqual([]);
});
