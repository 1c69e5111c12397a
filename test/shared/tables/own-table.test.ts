import { readSheet } from "read-excel-file/node";
import { expect, test } from "vitest";
import { assignmentsFromTable } from "../../../shared/tables/allocation.js";
import { openBook } from "../../../shared/tables/formats/open.js";
import type { TableOptions } from "../../../shared/tables/options.js";
import { Report } from "../../../shared/tables/report.js";
import { resultToXlsx } from "../../../shared/tables/write.js";
import { peopleFile, peopleTable, readTables, solve, verify } from "../../../solver/index.js";
import { projects } from "./class.js";
import { type Contents, file, filesOf, read } from "./support.js";

async function allocate(contents: Contents, options: TableOptions = {}) {
  const reading = await readTables(filesOf(contents), { groupColumn: "none", ...options }, { source: true });
  const result = await solve(reading.instance);
  const exported = (format: "csv" | "xlsx") => peopleFile(reading, result, format);
  return { ...reading, result, exported, rows: peopleTable(reading, result) };
}
const places = "id,capacity\nx,1\ny,1\n=z,1\n";

test("cells are as the user had them, and only those who count get a place", async () => {
  const people = [
    "Intake 2027;;;;;;",
    "id;choice 1;choice 2;pin;born;mark;note",
    "007;y;x;;01/02/2010;3,5;first try",
    "Zoë;x;y;y;02/02/2010;-1,5;=1+1",
    "007;x;y;;01/02/2010;4;",
    "cy;x;;=z;;;",
    "dee;x;;;;;",
    "Total;;;;;;",
  ].join("\n");
  const { rows, exported } = await allocate(
    { people, places },
    { repeats: "last", pinColumn: "pin", allowUnplaced: true },
  );
  expect(rows.map((row) => row.slice(-2).join()).slice(0, 3)).toEqual(["place,choice", ",", "y,2"]);
  const lines = Buffer.from(await exported("csv"))
    .toString()
    .split("\r\n");
  expect(lines[2]).toBe(`Zoë,x,y,y,02/02/2010,"-1,5",'=1+1,y,2`);
  expect([lines[4], lines[6]]).toEqual(["cy,x,,'=z,,,,'=z,pinned", "Total,,,,,,,,"]);
  expect([lines[3], lines[5]].filter((line) => line.endsWith(",x,1"))).toHaveLength(1);
  expect((await readSheet(Buffer.from(await exported("xlsx"))))[1].slice(0, 6)).toEqual([
    "007",
    "y",
    "x",
    null,
    "01/02/2010",
    "3,5",
  ]);
});

test("a row whose people are parted comes once for each part", async () => {
  const { rows, instance, exported } = await allocate(
    { people: "id,count,eligible\nall,3,x|y\n", places },
    { allowUnplaced: true },
  );
  expect(rows.slice(1)).toEqual(["x", "y", ""].map((place) => ["all", 1, "x|y", place, ""]));
  const assignments = await assignmentsFromTable({ name: "out", bytes: await exported("csv") }, {});
  expect(verify(instance, { assignments }).faults).toEqual([]);
});

test("an instance without a sheet gives its ids, groups and attributes, and no allocation gives blanks", async () => {
  const people = [
    { id: 1, group: "a", costs: [5, 2], attributes: { Place: "Leeds", constructor: 3 } },
    { id: "b", group: "a", eligible: ["Team 2"] },
  ];
  const instance = { teams: { count: 2 }, people };
  expect(peopleTable({ instance }, await solve(instance))).toEqual([
    ["id", "group", "Place (original)", "constructor", "place", "choice"],
    ["1", "a", "Leeds", 3, "Team 1", 2],
    ["b", "a", "", "", "Team 2", ""],
  ]);
  const { rows } = await allocate({ people: "id,eligible\na,x\nb,x\n", places });
  expect(rows[1]).toEqual(["a", "x", "", ""]);
});

test.for<[string, TableOptions]>([
  ["reference.csv", {}],
  ["grid-by-place.csv", { idColumn: ["Name", "Gender"] }],
  ["grid-by-rank.csv", {}],
  ["long.csv", {}],
  ["three-header-rows.csv", { matrix: "costs" }],
  ["merged-two-row-header.xlsx", {}],
  ["id-format.xlsx", {}],
  ["ranking-in-one-cell.xlsx", { rankingColumn: "Put the projects in order" }],
  ["sent-twice-numbered.csv", { repeats: "last" }],
  ["people.ods", {}],
])("the export of %s comes back as a previous result, and round after round as the people", async ([name, given]) => {
  const options = { ...given, groupColumn: "none" };
  const places = `${projects}North,2\nSouth,2\n`;
  const first = await allocate({ people: file(name), places }, options);
  const placed = first.result.assignments?.map(({ place }) => place);
  expect(placed?.length).toBeGreaterThan(3);
  for (const format of ["csv", "xlsx"] as const) {
    const previous = await first.exported(format);
    const recalled = await read({ people: file(name), places, previous }, options);
    expect(recalled.people.map((person) => person.previous)).toEqual(placed);
    const assignments = await assignmentsFromTable({ name, bytes: previous }, options);
    expect(verify(first.instance, { assignments }).faults).toEqual([]);
    let round = first;
    for (let rounds = 0; rounds < 3; rounds++) {
      round = await allocate({ people: await round.exported(format), places }, { ...options, previousColumn: "place" });
      expect(round.instance).toEqual(recalled);
    }
    expect(new Set(round.rows[0]).size).toBe(first.rows[0].length + 6);
  }
});

test("a whole workbook has the sheet last, unless a cell is too long for it, and is still read by its assignments", async () => {
  for (const note of ["fine", "x".repeat(40_000)]) {
    const allocated = await allocate({ people: `id,eligible,note\na,x,${note}\n`, places });
    const book = { name: "out", bytes: await resultToXlsx(allocated.result, allocated) };
    const names = (await openBook(book, undefined, new Report())).sheets.map(({ name }) => name);
    expect([names[0], names.at(-1) === "People"]).toEqual(["Assignments", note === "fine"]);
    expect(await assignmentsFromTable(book, {})).toEqual([{ person: "a", place: "x" }]);
  }
});
