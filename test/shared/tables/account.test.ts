import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { noticesOf } from "../../../shared/instance/notices.js";
import type { TableOptions } from "../../../shared/tables/options.js";
import { CLASS, ORDERS, ordersOf, projects, reference, sheet } from "./class.js";
import { type Contents, file, read, readAll } from "./support.js";

const anywhere = sheet("id|group", (p) => [p.name, p.group]);
const example = (name: string) => readFileSync(`examples/${name}`);
const withColumn = (header: string, cells: (string | number)[]) =>
  projects.replace(/.+/g, (line, offset) => `${line},${offset === 0 ? header : cells.shift()}`);
const grid = (headers: string, cell: (rank: number, index: number) => string | number) =>
  sheet(`name|group|${headers}`, (p) => [p.name, p.group, ...p.ranks.map((rank) => cell(rank, p.number))]);
const book = (sheets: Record<string, string>) =>
  writeXlsxFile(
    Object.entries(sheets).map(([name, text]) => ({
      sheet: name,
      data: text
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
    })),
  ).toBuffer();

test.each<[string, Contents, TableOptions?]>([
  ["choices", { people: reference, places: projects }],
  ["choices alone", { people: reference }],
  ["a grid", { people: file("ranks-beside-people.csv"), places: projects }, { matrix: "costs" }],
  ["a row per choice", { people: file("long.csv"), places: projects }],
  ["the pupils", { people: example("pupils.csv"), places: example("schools.csv") }],
  ["the volunteers", { people: example("volunteers.csv") }],
  ["the placements", { people: example("placements.xlsx") }, { matrix: "costs" }],
  [
    "numbered names",
    { people: "id,group,eligible\np,Year 1,Team A|Room 101\nq,Year 10,Team B|Room 102\nr,Year 1,Team A|Room 101\n" },
  ],
  ["a place without a limit", { people: anywhere, places: "id,capacity\nAll Saints,4\nTotal Fitness,5\nAnnex,\n" }],
])("a clean file gets no notice: %s", async (_, contents, options) => {
  expect((await readAll(contents, options)).told).toBe("");
});

test.each<[RegExp, Contents, TableOptions]>([
  [
    /column "was at": lists places.*--ignore-column/,
    { people: sheet("id|group|choice 1|was at", (p) => [p.name, p.group, ...p.order.slice(0, 2)]), places: projects },
    { ignoreColumn: "was at" },
  ],
  [
    /column "Pick": lists places/,
    { people: sheet("id|group|Pick", (p) => [p.name, p.group, `${p.order[0]} (Monday)`]), places: projects },
    { eligibleColumn: "none" },
  ],
  [
    /column "Liebling": stands where a choice is missing/,
    { people: "id,group,Liebling,Choice 2\np,a,x,y\n" },
    { choiceColumns: "Liebling|Choice 2" },
  ],
  [
    /is named after a place.*--place-columns/,
    {
      people: grid("Keen? [Bridge]|Keen? [Garden]|Keen? [Radio]", (rank) => ["Very", "A bit", "No way"][rank - 1]),
      places: projects,
    },
    { placeColumns: "none" },
  ],
  [
    /column "Cannot do \[Bridge\]": is named after a place/,
    {
      people: "id,group,Rank [Bridge],Rank [Radio],Cannot do [Bridge],Cannot do [Radio]\np,a,1st,2nd,x,no\n",
      places: projects,
    },
    { placeColumns: "Rank [*]" },
  ],
  [
    /"Q3_1", "Q3_2", "Q3_3" may rank the places/,
    { people: grid("Q3_1|Q3_2|Q3_3", (rank) => rank), places: projects },
    { placeColumns: "none" },
  ],
  [
    /column "to run": holds numbers.*--min-size-column/,
    { people: reference, places: withColumn("to run", [1, 2, 1]) },
    { minSizeColumn: "to run" },
  ],
  [
    /column "to run": holds numbers/,
    { people: reference, places: withColumn("to run", [1, 2, 1]) },
    { minSizeColumn: "none" },
  ],
  [
    /column "Size": may hold the capacities/,
    { people: anywhere, places: "id,Size\nNorth,2-4\nSouth,4 (tbc)\n" },
    { capacityColumn: "none" },
  ],
  [
    /row 5, column "id": looks like a row of totals.*--footer/,
    { people: anywhere, places: "id,capacity\nA,3\nB,3\nC,3\nJumla,9\n" },
    { footer: "skip" },
  ],
  [
    /row 5, column "id": looks like a note/,
    { people: anywhere, places: "id,capacity\nNorth,4\nSouth,4\n\nDraft\n" },
    { footer: "keep" },
  ],
])("what may bear on the answer is refused until an option settles it: %s", async (message, contents, options) => {
  await expect(read(contents)).rejects.toThrow(message);
  expect((await read(contents, options)).people.length).toBeGreaterThan(0);
});

test("what has no bearing is reported, and changes nothing", async () => {
  const people = sheet("id|group|year|choice 1|choice 2|", (p) => [
    p.name,
    p.group,
    p.ranks[1],
    p.ranks[0],
    p.ranks[1],
    "late",
  ]);
  const places = "id,capacity,floor,phone\n1,3,1,5550100\n2,3,2,5550101\n3,3,1,5550102\n";
  const { told, ...instance } = await readAll({
    people: await book({ Class: `Intake\n${people}`, About: "Read me" }),
    places,
  });
  expect(instance.people[0]).toEqual({ id: "Ada", group: "F", eligible: ["3", "2"], costs: [1, 2] });
  for (const unused of [
    '"year", "column 6"',
    '"floor", "phone"',
    'sheets were not used: "About"',
    'a title, and not as data: row 1 ("Intake")',
  ]) {
    expect(told).toContain(unused);
  }
});

test("options that have no effect are reported, and a column to ignore must exist", async () => {
  expect((await readAll({ people: anywhere, places: projects }, { matrix: "costs", unranked: "last" })).codes).toEqual([
    "unused_option",
    "unused_option",
  ]);
  await expect(read({ people: reference }, { ignoreColumn: "age" })).rejects.toThrow(
    "no table has a column of this name",
  );
});

test("a sheet of capacities is read whatever it is called, and one that only names the places is asked about", async () => {
  expect(await readAll({ people: file("sheet-people-schools.xlsx") })).toMatchObject({
    places: [{ capacity: 2 }, { capacity: 2 }],
    codes: ["assumed_sheet"],
  });
  const people = await book({ Preferences: reference, Lists: "Projects\nBridge\nGarden\nRadio" });
  await expect(read({ people })).rejects.toThrow(/sheet "Lists": names the places.*--places-sheet/);
  expect(ordersOf((await read({ people }, { placesSheet: "none" })).people)).toEqual(ORDERS);
  await expect(read({ people: await book({ People: reference, Late: reference }) })).rejects.toThrow(
    /sheet "Late".*--people-sheet/,
  );
});

test("a sheet of places is found when people choose only a few of them", async () => {
  const more = Array.from({ length: 20 }, (_, index) => `Other ${index},3\n`).join("");
  expect((await read({ people: await book({ People: reference, Menu: projects + more }) })).places).toHaveLength(23);
  const unnamed = await book({ People: reference, Menu: (projects + more).replace("capacity", "Férőhely") });
  await expect(read({ people: unnamed })).rejects.toThrow(/sheet "Menu": names the places/);
});

test("three sheets with any names find their roles", async () => {
  const matrix = sheet("id|Bridge|Garden|Radio", (p) => [p.name, ...p.ranks]);
  const instance = await read(
    { people: await book({ One: matrix, Two: projects, Three: anywhere }) },
    { matrix: "costs" },
  );
  expect([instance.places[0], ordersOf(instance.people)]).toEqual([{ id: "Bridge", capacity: 3 }, ORDERS]);
});

test.each([
  "Gesamt,8",
  "Total seats:,9",
  "All schools,8",
  ",8",
  "Total,8\n\nUpdated 3 May by the office",
  "Stand: 3. Mai",
  "* provisional",
  "\nLast checked on 3 May",
  "id,capacity",
])("%j below the places is no place", async (below) => {
  const { places, codes } = await readAll({ people: anywhere, places: `id,capacity\nNorth,4\nSouth,4\n${below}\n` });
  expect([places.map(({ id }) => id), codes[0]]).toEqual([["North", "South"], "skipped_rows"]);
});

test("subtotals are skipped, but a place that people choose never is", async () => {
  const places = "id,capacity\nN1,4\nN2,4\nSubtotal,8\nS1,2\nS2,3\nSouth total,5\nGrand total,13\n";
  expect((await read({ people: anywhere, places })).places.map(({ id }) => id)).toEqual(["N1", "N2", "S1", "S2"]);
  const chosen = {
    people: "id,group,choice 1\np,a,Note: outdoors\nq,a,D\n",
    places: "id,capacity\nA,1\nB,1\nC,1\nD,3\nNote: outdoors\n",
  };
  expect((await read(chosen)).places).toHaveLength(5);
});

test.each(["Total,8,,,", "\n8 responses", "\nExported 3 May, by the office", "\nRadio,4\nGarden,3"])(
  "%j below the people is nobody",
  async (below) => {
    expect(ordersOf((await read({ people: `${reference}${below}\n`, places: projects })).people)).toEqual(ORDERS);
  },
);

test("people whose names sound like totals stay", async () => {
  const { people } = await read({ people: "id,group\nAda,1\nSum,F\nSuma,2\n", places: projects });
  expect(people).toHaveLength(3);
});

test("minimum sizes and capacities are found under other headers, but not in text", async () => {
  for (const headers of [
    "project,min_cap,max_cap",
    "Projekt,Mindestzahl,Plätze",
    "Title,Min. students,Places available",
  ]) {
    expect((await read({ people: anywhere, places: `${headers}\nBridge,3,5\n` })).places).toEqual([
      { id: "Bridge", minSize: 3, capacity: 5 },
    ]);
  }
  const places = "id,Places available\nNorth,2\nSouth,2 (tbc)\n";
  await expect(read({ people: anywhere, places })).rejects.toThrow(
    'row 3, column "Places available": expected a number',
  );
});

test("blanks that are spelt out are no places, unless a place is so called", async () => {
  const people = "id,group,choice 1,choice 2\na,F,North,N/A\nb,M,North,-\nc,F,South,none\n";
  expect(await readAll({ people })).toMatchObject({
    places: [{ id: "North" }, { id: "South" }],
    codes: ["assumed_blank"],
  });
  expect((await read({ people, places: "id\nNorth\nSouth\nNone\n" })).people[2].eligible).toEqual(["South", "None"]);
  expect((await read({ people: "id,group,choice 1,choice 2\na,F,NA,EU\n" })).places).toHaveLength(2);
});

test("places and groups that look alike get a notice", async () => {
  const people = "id,group,choice 1\na,F,Ashgrove\nb,Female,Ashgrove\nc,Male,Ashgove\nd,male,Dunmore\n";
  const { told } = await readAll({ people });
  for (const pair of ['"Ashgove" and "Ashgrove"', '"Female" and "F"', '"male" as "Male"']) expect(told).toContain(pair);
});

test.each([
  [["arts", "Arts"], 1],
  [["band A", "band  A"], 1],
  [["Zoë", "Zoe\u0308"], 1],
  [["Male", "Female", "A+", "A-", "g1", "g2", 1, 10], 0],
])("groups %j in JSON get %i notice", (groups, count) => {
  expect(noticesOf({ places: [], people: groups.map((group, id) => ({ id, group })) })).toHaveLength(count);
});

test.each<[RegExp, (rank: number, index: number) => number, TableOptions["matrix"]]>([
  [/"Bridge" is the best place for "Ada" and "Radio" the worst, but they look like ranks/, (rank) => rank, "ratings"],
  [/look like ratings/, (rank) => (rank === 1 ? 1 : 0), "costs"],
  [/look like ratings/, (rank, index) => [5, 3 + (index % 3), 1 + (index % 3)][rank - 1], "costs"],
  [/ranks with 0 for a place that was left out/, (rank, index) => (rank > 1 + (index % 3) ? 0 : rank), "costs"],
])("a matrix that looks the wrong way round gets a notice: %s", async (message, cell, matrix) => {
  expect((await readAll({ people: grid("Bridge|Garden|Radio", cell), places: projects }, { matrix })).told).toMatch(
    message,
  );
});

test("notices stay short, however much there is to say", async () => {
  const silent = Array.from({ length: 5000 }, (_, index) => `${"x".repeat(100)}${index},F,,,\n`).join("");
  const { told, people } = await readAll({ people: reference + silent });
  expect([people.length, told.length < 2000]).toEqual([CLASS.length + 5000, true]);
});
