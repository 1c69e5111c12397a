import fc from "fast-check";
import { expect, test } from "vitest";
import type { Instance } from "../../shared/instance/schema.js";
import type { TableOptions } from "../../shared/tables/options.js";
import { type Revisable, type Revision, readTables, revise, solve } from "../../solver/index.js";
import { filesOf } from "./tables/support.js";

const PLACES = "id,capacity\nx,1\ny,1\nz,1\n";
const roster = (pins: Record<string, string> = {}) =>
  `id,choice 1,choice 2,choice 3,priority,pin\n${["ada,x,y,z,3", "bea,x,z,,1.1", "cy,y,x,,", "dee,,,,2", "eli,z,y,x,1"]
    .map((row) => `${row},${pins[row.split(",")[0]] ?? ""}\n`)
    .join("")}`;
const OPTIONS = { groupColumn: "none", priorityColumn: "priority", pinColumn: "pin" };
const read = (options: TableOptions = {}, pins = {}, places = PLACES) =>
  readTables(filesOf({ people: roster(pins), places }), { ...OPTIONS, ...options }, { source: true });
/** As it is stored. */
const stored = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));
const chain = (first: Revisable, ...revisions: Revision[]) =>
  revisions.reduce((before: Revisable, revision) => stored(revise(stored(before), revision)), first);
const told = ({ notices = [] }: Revisable) => notices.map(({ message }) => message).join("\n");

const JSON_INSTANCE: Instance = {
  places: [{ id: "x" }, { id: "y" }, { id: "z" }],
  allowUnplaced: true,
  limits: [
    { id: "Dr Ng", places: ["x", "y"], max: 2, pooled: true },
    { places: ["y"], min: 1 },
  ],
  people: [
    { id: "ada", costs: [1, 2, 3], unplacedCost: 9, previous: "z" },
    { id: "bea", eligible: ["y", "x"], costs: [1, 5], mustBePlaced: true },
    { id: 7, eligible: ["y"] },
  ],
};
const places = (...ids: string[]) => ({ changes: { places: ids.map((id) => ({ id })) } });

test("any chain of revisions of tables gives the instance that reading them in that way would", async () => {
  const state = fc.record({
    allowUnplaced: fc.boolean(),
    worstCost: fc.constantFrom(undefined, 2, 3, 4),
    seats: fc.integer({ min: 1, max: 3 }),
  });
  const placesOf = (seats: number) => PLACES.replaceAll(",1", `,${seats}`);
  const property = fc.asyncProperty(
    fc.array(state, { minLength: 2, maxLength: 4 }),
    fc.boolean(),
    async (states, last) => {
      const readings = await Promise.all(
        states.map(({ seats, ...options }) =>
          read({ ...options, ...(last && { unranked: "last" }) }, { bea: "z" }, placesOf(seats)),
        ),
      );
      const revisions = states.slice(1).map(({ allowUnplaced, worstCost = null }, index) => ({
        changes: { allowUnplaced, worstCost, places: readings[index + 1].instance.places },
      }));
      const { instance, source } = chain(readings[0], ...revisions);
      const expected = stored(readings[readings.length - 1]);
      expect([instance, source?.pins, source?.standing]).toEqual([
        expected.instance,
        expected.source?.pins,
        expected.source?.standing,
      ]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a waiting list that is opened later leaves out the lowest priorities", async () => {
  const { instance } = chain(await read(), { changes: { allowUnplaced: true } });
  const { assignments = [] } = await solve(instance);
  expect(assignments.map(({ person }) => person)).toEqual(["ada", "bea", "dee"]);
});

test("a pin by hand is priced as one from a column, seats the person, and can be moved and released", async () => {
  const first = await read({ allowUnplaced: true });
  const pinned = chain(first, { pins: [{ person: "bea", place: "z" }] }, {}, { pins: [{ person: "bea", place: "y" }] });
  const byColumn = await read({ allowUnplaced: true }, { bea: "y" });
  const expected = byColumn.instance.people.map((one) => (one.id === "bea" ? { ...one, mustBePlaced: true } : one));
  expect(pinned.instance.people).toEqual(expected);
  expect(pinned.source?.pins).toEqual([
    { person: "bea", place: "y", eligible: ["x", "z"], costs: [1.1, 2.2], byHand: true },
  ]);
  expect(told(pinned)).toMatch(/^pins: .*which it is not for "bea"/m);

  for (const before of [pinned, byColumn]) {
    const released = chain(before, { pins: [{ person: "bea", place: null }] });
    expect([released.instance, released.notices]).toEqual([first.instance, first.notices]);
    expect(released.source?.released).toEqual(before === byColumn ? ["bea"] : undefined);
  }
});

test("a pin that was made without a waiting list holds when one is opened", () => {
  const instance = { places: [{ id: "x" }], people: [{ id: "ada" }] };
  const revised = chain({ instance }, { pins: [{ person: "ada", place: "x" }] }, { changes: { allowUnplaced: true } });
  expect(revised.instance.people).toEqual([{ id: "ada", eligible: ["x"], mustBePlaced: true }]);
});

test("a place that is gone leaves lists, costs, limits and pins, and all comes back with it", () => {
  const before = chain({ instance: JSON_INSTANCE }, { pins: [{ person: "bea", place: "y" }] });
  const without = chain(before, places("z", "x"), { changes: { allowUnplaced: false } });
  expect(without.instance).toMatchObject({
    limits: [{ id: "Dr Ng", places: ["x"] }],
    people: [{ costs: [3, 1] }, { eligible: ["x"], costs: [5] }, { eligible: [] }],
  });
  expect(without.instance.people[0].unplacedCost).toBeUndefined();
  expect(told(without)).toMatch(/off 3 lists, which leaves none to "7": "y"/);
  expect(told(chain(before, places("z", "x")))).toContain('released, since the place is gone: "bea" to "y"');
  const back = chain(without, places("x", "y", "z"), { changes: { allowUnplaced: true } });
  expect([back.instance, back.notices, back.source?.original]).toEqual([JSON_INSTANCE, [], undefined]);
});

test("a new place is ranked last where the unranked are, and is otherwise nobody's choice", async () => {
  const more = `${PLACES}w,1\n`;
  const expected = await read({ unranked: "last" }, {}, more);
  const changes = { places: expected.instance.places };
  expect(chain(await read({ unranked: "last" }), { changes }).instance).toEqual(stored(expected.instance));
  const listed = { places: [{ id: "x" }], people: [{ id: "ada", eligible: ["x"] }] };
  expect(told(chain({ instance: listed }, places("x", "w")))).toContain('nobody chose "w"');
});

test("teams and places replace one another, and null takes a field out", () => {
  const instance: Instance = { teams: { count: 3 }, tolerance: 1, people: [{ id: 1, group: "a" }] };
  const revised = chain(
    { instance },
    places("x"),
    { changes: { tolerance: null } },
    { changes: { teams: { size: 2 } } },
  );
  expect(revised.instance).toEqual({ teams: { size: 2 }, people: instance.people });
  expect(revised.source?.changes).toEqual({ tolerance: null, teams: { size: 2 } });
});

test("afresh forgets the places that an earlier rerun kept", () => {
  const instance = { places: [{ id: "x" }], people: [{ id: "p" }] };
  const kept = revise({ instance, result: { assignments: [{ person: "p", place: "x" }] } }, { keep: true });
  expect(revise(kept, {}).instance.people).toEqual([{ id: "p", previous: "x" }]);
  expect(revise(kept, { afresh: true }).instance.people).toEqual([{ id: "p" }]);
});

test("keep replaces everyone's previous place, and changes no argument", () => {
  const before = { instance: stored(JSON_INSTANCE), result: { assignments: [{ person: "7", place: "y" }] } };
  expect(revise(before, { keep: true }).instance.people.map(({ previous }) => previous)).toEqual([
    undefined,
    undefined,
    "y",
  ]);
  expect(revise(before, {}).instance).toEqual(JSON_INSTANCE);
  expect(before.instance).toEqual(JSON_INSTANCE);
});

test.for<[Revision, string]>([
  [{ pins: [{ person: "adda", place: "x" }] }, 'pins[0].person: is not the id of a person; the nearest is "ada"'],
  [{ pins: [{ person: 7, place: "west" }] }, "pins[0].place: is not the id of a place"],
  [{ pins: ["x", "y"].map((place) => ({ person: "ada", place })) }, "pins[1].person: is named twice"],
  [places("x", "y", "z", "w"), '"ada" has a cost for each place, and none for "w"'],
  [{ changes: { people: [] } as object }, "changes.people: cannot be changed"],
  [{ changes: { places: [], teams: { count: 2 } } }, "changes.teams: cannot be given beside places"],
  [{ changes: { places: null } }, "places: is required"],
  [{ changes: { tolerance: -1 } }, "changes.tolerance: expected"],
  [{ keep: true, afresh: true }, "afresh: cannot be given beside keep"],
  [{ keep: true }, "keep: needs a result with an allocation"],
])("%j is refused", ([revision, message]) => {
  expect(() => revise({ instance: JSON_INSTANCE }, revision)).toThrow(message);
});

test("what no instance could state is refused: a split row that is kept, and rules at odds with priorities", async () => {
  const instance = { places: [{ id: "x" }, { id: "y" }], people: [{ id: "all", count: 2 }] };
  const result = { assignments: ["x", "y"].map((place) => ({ person: "all", place })) };
  expect(() => revise({ instance, result }, { keep: true })).toThrow(/split over "x", "y".*without `keep`/);
  const reading = await read({ worstCost: 2 });
  expect(() => revise(reading, { changes: { worstCost: "min" } })).toThrow("cannot be min beside priorityColumn");
  expect(() => revise(reading, { pins: [{ person: "ada", place: "z" }] })).toThrow("costs 3, but worstCost is 2");
  expect(() => revise({ ...reading, instance }, {})).toThrow("is not of this instance");
});
