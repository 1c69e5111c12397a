import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { solve, verify } from "../../../solver/index.js";
import { figuresOf, mixedRules, seeds } from "../support/rules.js";

const pupils = (count, person = {}) => seeds(count).map((index) => ({ id: `p${index}`, ...person }));

describe("teams", () => {
  test("twelve people in three teams are four in each", async () => {
    const result = await solve({ teams: { count: 3 }, people: pupils(12) });
    expect(result.places.map(({ id, size }) => `${id}: ${size}`)).toEqual(["Team 1: 4", "Team 2: 4", "Team 3: 4"]);
    expect(result).toMatchObject({ status: "optimal", structure: { groups: 0 } });
  });

  test("a size makes enough teams, and thousands of them are even too", async () => {
    const people = pupils(20_003).map((person, index) => ({ ...person, group: index % 3 }));
    const result = await solve({ teams: { size: 5 }, people });
    expect(result.places).toHaveLength(4001);
    expect([result.status, figuresOf(result)]).toEqual([
      "optimal",
      { "largest-size": 5, "smallest-size": 4, tolerance: 1 },
    ]);
  });
});

describe("the unplaced", () => {
  test("are listed, and have no assignment", async () => {
    const people = [
      { id: "cohort", count: 4 },
      { id: "first", unplacedCost: 5 },
      { id: "stranded", eligible: [] },
    ];
    const result = await solve({ allowUnplaced: true, places: [{ id: "hall", capacity: 3 }], people });
    expect(result.assignments).toEqual([
      { person: "cohort", place: "hall", count: 2 },
      { person: "first", place: "hall" },
    ]);
    expect(result.unplaced).toEqual([{ person: "cohort", count: 2 }, { person: "stranded" }]);
  });

  test("never include one who must be placed, though that takes a move", async () => {
    const people = [
      { id: "seated", previous: "hall" },
      { id: "waiting", mustBePlaced: true },
    ];
    const instance = { allowUnplaced: true, places: [{ id: "hall", capacity: 1 }], people };
    expect((await solve(instance)).unplaced).toEqual([{ person: "seated" }]);
    const start = { assignments: [{ person: "seated", place: "hall" }] };
    expect(verify(instance, start).faults).toEqual(["waiting is not assigned"]);
    await expect(solve(instance, { start })).rejects.toThrow("waiting is not assigned");
  });

  test.each([
    ["capacity", { count: 2 }],
    ["no-place", { eligible: [] }],
  ])("do not spare those who must be placed a count of %s", async (kind, own) => {
    const instance = (mustBePlaced) => ({
      allowUnplaced: true,
      places: [{ id: "hall", capacity: 1 }],
      people: [
        { id: "other", mustBePlaced: true },
        { id: "own", mustBePlaced, ...own },
      ],
    });
    const { explanation } = await solve(instance(true));
    expect(explanation.kind).toBe(kind);
    expect(verify(instance(false), { explanation }).faults).not.toEqual([]);
  });

  test("may cost so much that the default gap would hide the seats, which are still the cheapest", async () => {
    const { people, ...rules } = generate("oversubscribed", 600);
    const costing = (unplacedCost) => ({ ...rules, people: people.map((person) => ({ ...person, unplacedCost })) });
    const [dear, free] = [await solve(costing(1e9)), await solve(costing(0), { relativeGap: 0 })];
    expect(dear.cost - 1e9 * figuresOf(dear).unplaced).toBeLessThan(1.001 * free.cost);
  });

  test("have no free seat that they could simply take, proven best or not", async () => {
    let tried = 0;
    for (const seed of seeds(150)) {
      const instance = {
        ...mixedRules(seed, 3),
        allowUnplaced: true,
        evenSizes: false,
        tolerance: 1,
        worstCost: undefined,
      };
      const { assignments, unplaced = [], places } = await solve(instance, { algorithm: "search", seed });
      for (const { person } of unplaced) {
        for (const { id: place } of places) {
          expect(verify(instance, { assignments: [...assignments, { person, place }] }).valid, `seed ${seed}`).toBe(
            false,
          );
          tried++;
        }
      }
    }
    expect(tried).toBeGreaterThan(500);
  });
});

describe("the lottery", () => {
  const DRAWS = 200;
  /** Each of `ids` is to win about half of the draws: within four standard deviations. */
  async function expectEvenChances(instance, ids, wins) {
    const won = Object.fromEntries(ids.map((id) => [id, 0]));
    for (const seed of seeds(DRAWS)) for (const id of wins(await solve(instance, { seed }))) won[id]++;
    expect(Object.entries(won).filter(([, times]) => !(Math.abs(times - DRAWS / 2) < 2 * Math.sqrt(DRAWS)))).toEqual(
      [],
    );
  }

  test("decides who is left out", async () => {
    const people = pupils(4, { eligible: ["hall"] });
    people[0].eligible = ["hall", "shut"];
    const places = [
      { id: "hall", capacity: 2 },
      { id: "shut", capacity: 0 },
    ];
    await expectEvenChances(
      { allowUnplaced: true, places, people },
      people.map(({ id }) => id),
      ({ unplaced }) => unplaced.map(({ person }) => person),
    );
  });

  test("decides who must move, and moves nobody else", async () => {
    const people = [...pupils(4, { previous: "north" }), { id: "settled", previous: "south" }];
    const places = [{ id: "north", capacity: 2 }, { id: "south" }];
    await expectEvenChances({ places, people }, ["p0", "p1", "p2", "p3"], ({ moved }) =>
      moved.map(({ person }) => person),
    );
  });
});

describe("late changes", () => {
  test("list who moved, from a place that is gone too", async () => {
    const people = [
      { id: "ada", previous: "north", costs: [9, 0] },
      { id: "bea", previous: "west", costs: [1, 2] },
      { id: "cleo", costs: [1, 3] },
    ];
    const result = await solve({ places: [{ id: "north", capacity: 2 }, { id: "south" }], people });
    expect(result.moved).toEqual([{ person: "bea", from: "west", to: "south" }]);
    expect(figuresOf(result)).toEqual({ moves: 1, cost: 12 });
  });

  test.each([1e3, 1e15])("keep the fewest moves against a saving of %d", async (saving) => {
    const people = [
      ...pupils(5, { previous: "north", costs: [0, 1] }).map((person, index) => ({ ...person, costs: [index, 2] })),
      { id: "far", previous: "north", costs: [saving, 0] },
    ];
    const result = await solve({ places: [{ id: "north" }, { id: "south" }], people });
    expect([result.status, figuresOf(result)]).toEqual(["optimal", { moves: 0, cost: saving + 10 }]);
  });
});

test.each([
  ["oversubscribed", 5000, ["unplaced", "cost"]],
  ["projects", 300, ["unplaced", "worst-cost", "cost"]],
  ["late-changes", 2000, ["moves", "cost"]],
])("%s with %d people ends optimal, and reports its objectives on the way", async (family, size, names) => {
  const reports = [];
  const result = await solve(generate(family, size), { onProgress: (progress) => reports.push(progress) });
  expect([result.status, Object.keys(figuresOf(result))]).toEqual(["optimal", names]);
  const withAllocation = reports.filter(({ objectives }) => objectives);
  expect(withAllocation.length).toBeGreaterThan(1);
  for (const progress of withAllocation) expect(Object.keys(figuresOf(progress))).toEqual(names);
  expect(figuresOf(withAllocation.at(-1))).toEqual(figuresOf(result));
});
