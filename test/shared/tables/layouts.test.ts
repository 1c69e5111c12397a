import { describe, expect, test } from "vitest";
import type { TableOptions } from "../../../shared/tables/options.js";
import { CLASS, csv, ORDERS, ordersOf, PROJECTS, projects as places, reference, sheet } from "./class.js";
import { EXPORTS } from "./exports.js";
import { type Contents, file, read, readAll } from "./support.js";

const choices = (headers: string) => sheet(`name|group|${headers}`, (p) => [p.name, p.group, ...p.order]);
const grid = (headers: string, cell: (rank: number) => string | number = (rank) => rank) =>
  sheet(`name|group|${headers}`, (p) => [p.name, p.group, ...p.ranks.map(cell)]);
const long = (header: string, score = (index: number) => index + 1) =>
  csv([
    ["student", "group", "project", header],
    ...CLASS.flatMap((p) => p.order.map((place, index) => [p.name, p.group, place, score(index)])),
  ]);
const roster = sheet("id|email|group", (p) => [p.number, p.email, p.group]);
const gender = { groupColumn: "Gender" };
const costs: TableOptions = { matrix: "costs" };

describe.each<[string, string | Uint8Array, TableOptions?]>([
  ["a top choice", file("top-choice.csv")],
  ["a grid by rank", file("grid-by-rank.csv"), gender],
  ["a grid by place", file("grid-by-place.csv"), gender],
  ["ranks beside the people", file("ranks-beside-people.csv"), costs],
  ["three columns a place", file("three-columns-a-place.csv")],
  ["three header rows", file("three-header-rows.csv"), { ...gender, ...costs }],
  [
    "a ranking in one cell",
    file("ranking-in-one-cell.xlsx"),
    { ...gender, rankingColumn: "Put the projects in order" },
  ],
  ["a row per choice", file("long.csv")],
  ["German compounds", choices("Erstwunsch|Zweitwunsch|Drittwunsch")],
  ["Spanish ordinals", choices("1ª opción|2ª opción|3ª opción")],
  ["favourites", choices("Favourite|Second favourite|Third favourite")],
  ["bare ordinals", choices("1st|2nd|3rd")],
  ["ranks in words", grid("Bridge|Garden|Radio", (rank) => ["First choice", "2nd", "3. Wahl"][rank - 1])],
  ["columns that an option finds", grid("x Bridge x|x Garden x|x Radio x"), { ...costs, placeColumns: "x * x" }],
  ["rows that options find", long("n").replace("project", "p"), { ...costs, placeColumn: "p", rankColumn: "n" }],
])("%s", (_, people, options) => {
  test("is read with a table of places", async () => {
    expect(ordersOf((await read({ people, places }, options)).people)).toEqual(ORDERS);
  });

  test("is read without one", async () => {
    expect(ordersOf((await read({ people }, options)).people)).toEqual(ORDERS);
  });
});

test.each(Object.entries(EXPORTS))("%s is read", async (_, { people, options, id, needsPlaces }) => {
  for (const contents of needsPlaces ? [{ people, places }] : [{ people, places }, { people }]) {
    const instance = await read(contents, options);
    expect([instance.people[0].id, ordersOf(instance.people)]).toEqual([id, ORDERS]);
  }
});

test("the order is the headers', not the columns'", async () => {
  const people = sheet("name|group|Wunsch 3|Wunsch 1|Wunsch 2", (p) => [
    p.name,
    p.group,
    p.order[2],
    ...p.order.slice(0, 2),
  ]);
  expect(ordersOf((await read({ people, places })).people)).toEqual(ORDERS);
});

test.each([
  "Q3|Q4|Q5",
  "Q3_1|Q3_2|Q3_3",
  "Option A|Option B|Option C",
  "Day 1|Day 2|Day 3",
  "Project|Project2|Project3",
  "Avoid 1|Avoid 2|Avoid 3",
  "Choice 1|Choice 2|Least favourite",
  "Lieblingsprojekt|Choice 2|Choice 3",
])("no order is guessed from %s, and the option gives it", async (headers) => {
  const contents = { people: choices(headers), places };
  await expect(read(contents)).rejects.toThrow(/lists places.*--choice-columns/);
  expect(ordersOf((await read(contents, { choiceColumns: headers })).people)).toEqual(ORDERS);
});

test.each([
  "Radio > Art, Craft",
  "Radio;Art, Craft;",
  "Radio, Art, Craft",
  "2. Art, Craft\n1. Radio",
  '["Radio","Art, Craft"]',
])("a ranking may be written %j", async (ranking) => {
  const contents = {
    people: csv([
      ["id", "group", "ranking"],
      ["p", "a", ranking],
    ]),
    places: 'id\n"Art, Craft"\nRadio\n',
  };
  expect((await read(contents)).people).toMatchObject([{ eligible: ["Radio", "Art, Craft"], costs: [1, 2] }]);
});

test("ticks are ratings", async () => {
  const { people } = await read(
    { people: grid("Bridge|Garden|Radio", (rank) => (rank < 3 ? "x" : "no")), places },
    { matrix: "ratings" },
  );
  expect(people[0]).toMatchObject({ eligible: ["Garden", "Radio"], costs: [0, 0] });
});

test("places that were not ranked come after the last rank, but a rating of 0 still rules one out", async () => {
  const ranked = await read(
    { people: "id,group,choice 1,choice 2\np,a,Radio,\nq,a,Radio,Bridge\n", places },
    { unranked: "last" },
  );
  expect(ordersOf(ranked.people)).toEqual(["a,1 Radio,3 Bridge,3 Garden", "a,1 Radio,2 Bridge,3 Garden"]);
  const rated = await read(
    { people: "id,group,Bridge,Garden,Radio\np,a,0,,5\nq,a,4,5,\n", places },
    { unranked: "last", matrix: "ratings" },
  );
  expect(ordersOf(rated.people)).toEqual(["a,0 Radio,2 Garden", "a,0 Garden,1 Bridge,2 Radio"]);
});

test("a form's responses are matched to a roster by address, not by their own numbers", async () => {
  const responses = CLASS.slice(1)
    .toReversed()
    .map((p, index) => [index + 1, "2026-09-01 10:00", p.email, ...p.order]);
  const preferences = csv([["ID", "Start time", "Email", "Choice 1", "Choice 2", "Choice 3"], ...responses]);
  const { people, told } = await readAll({ people: roster, places, preferences });
  expect(ordersOf(people)).toEqual(["F", ...ORDERS.slice(1)]);
  expect(told).toMatch(/matched to people by "email".*"1" gave no answer/s);
});

test("a table of preferences may have a row per choice, or columns beside its matrix", async () => {
  const rows = csv([
    ["student", "project", "rank"],
    ...CLASS.flatMap((p) => p.order.map((place, at) => [p.number, place, at + 1])),
  ]);
  expect(ordersOf((await read({ people: roster, places, preferences: rows })).people)).toEqual(ORDERS);
  const matrix = sheet("id|Full name|Bridge|Garden|Radio|Total", (p) => [p.number, p.name, ...p.ranks, 6]);
  expect(ordersOf((await read({ people: roster, preferences: matrix }, costs)).people)).toEqual(ORDERS);
});

test.each<[string, (name: string, code: string) => string, string]>([
  ["code", (_, code) => code, "P3"],
  ["name", (name) => name.toUpperCase(), "Radio"],
  ["both", (name, code) => `${code} - ${name}`, "P3"],
])("people may name places by %s", async (_, spell, id) => {
  const listed = "Project ID,Title,Capacity\nP1,Bridge,3\nP2,Garden,3\nP3,Radio,3\n";
  const people = sheet("name|group|choice 1", (p) => [
    p.name,
    p.group,
    spell(p.order[0], `P${PROJECTS.indexOf(p.order[0]) + 1}`),
  ]);
  const instance = await read({ people, places: listed });
  expect([instance.people[0].eligible, instance.places[2]]).toEqual([[id], { id, capacity: 3 }]);
  expect((await read({ people, places: listed }, { placeIdColumn: "Project ID" })).people[0].eligible).toEqual(["P3"]);
});

test.each<[RegExp, Contents, TableOptions?]>([
  [/--ranking-column\) to "Put the projects in order"/, { people: file("ranking-in-one-cell.xlsx"), places }, gender],
  [/say which with matrix/, { people: file("ranks-beside-people.csv"), places }],
  [/say which with matrix/, { people: long("points", (index) => 3 - index), places }],
  [/column "Gardn": is not in the table of places/, { people: grid("Bridge|Gardn|Radio"), places }, costs],
  [
    /is not in the table of places, which has "Garden"/,
    { people: grid("R [Bridge]|R [Gardn]|R [Radio]"), places },
    costs,
  ],
  [
    /column "Radio": is not in the table of places/,
    { people: grid("Bridge|Garden|Radio"), places: "id\nBridge\nGarden\n" },
    costs,
  ],
  [
    /several sets of columns.*--place-columns/,
    { people: "id,group,am [Bridge],am [Radio],pm [Bridge],pm [Radio]\np,a,1,2,2,1\n", places },
    costs,
  ],
  [
    /has a column per person/,
    {
      people: reference.replace(/,choice.*|(?<=,[FM]),.*/g, ""),
      preferences: csv([
        ["", ...CLASS.map((p) => p.name)],
        ["Radio", ...CLASS.map((p) => p.ranks[2])],
      ]),
    },
    costs,
  ],
  [/row 26, column "group": differs from the same person's row 2/, { people: `${long("rank")}Ada,M,Zoo,4\n` }],
  [
    /row 26, column "project": repeats the person and the place of row 2.*--repeats/,
    { people: `${long("rank")}Ada,F,Radio,4\n` },
  ],
])("refuses with %s", async (message, contents, options) => {
  await expect(read(contents, options)).rejects.toThrow(message);
});
