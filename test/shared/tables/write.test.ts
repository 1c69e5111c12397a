import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { expect, test } from "vitest";
import { assignmentsFromTable } from "../../../shared/tables/allocation.js";
import { resultToCsv, resultToXlsx } from "../../../shared/tables/write.js";
import { solve } from "../../../solver/index.js";

const ids = [
  "Zoë",
  "007",
  "=1+1",
  "+a",
  "-b",
  "@c",
  'say "hi", twice',
  "x;=2+2",
  "constructor",
  "_x0041_",
  "bell\u0007",
];
const result = await solve({
  places: [{ id: "=Café" }],
  people: ids.map((id, index) => ({ id, group: index < 4 ? "@arts" : "__proto__", costs: [-1] })),
});
const infeasible = await solve({ places: [], people: [{ id: "p", group: "a", eligible: [] }] });
const rowsOf = (bytes: Uint8Array) => parse(Buffer.from(bytes), { bom: true });

test("CSV starts with a byte-order mark, and none of its cells is a formula", () => {
  const bytes = resultToCsv(result);
  expect(Buffer.from(bytes).toString()).toMatch(/^\uFEFFperson,place\r\nZoë,'=Café\r\n007,/);
  expect(
    rowsOf(bytes)
      .slice(3, 9)
      .map(([person]) => person),
  ).toEqual(["'=1+1", "'+a", "'-b", "'@c", ids[6], "x;'=2+2"]);
  expect(rowsOf(resultToCsv(result, "places"))).toEqual([
    ["place", "size", "gap", "tolerance", "'@arts", "__proto__"],
    ["'=Café", "11", "3", "3", "4", "7"],
  ]);
  expect(Object.fromEntries(rowsOf(resultToCsv(result, "summary")))).toMatchObject({ cost: "-11", "1st choice": "11" });
});

test("XLSX has three sheets, with text as text and numbers as numbers", async () => {
  const bytes = Buffer.from(await resultToXlsx(result));
  const sheets = await readXlsxFile(bytes);
  expect(sheets.map(({ sheet }) => sheet)).toEqual(["Assignments", "Balance", "Summary"]);
  expect(sheets[0].data.slice(1).map(([person]) => person)).toEqual(ids);
  expect(sheets[1].data[1]).toEqual(["=Café", 11, 3, 3, 4, 7]);
  for (const part of Object.values(unzipSync(bytes))) expect(strFromU8(part)).not.toMatch(/<f[ >]/);
});

test("both formats read back as the same allocation", async () => {
  for (const bytes of [resultToCsv(result), await resultToXlsx(result)]) {
    expect(await assignmentsFromTable({ name: "out", bytes }, {})).toEqual(result.assignments);
  }
});

test("cohorts get a column of counts", async () => {
  const cohort = await solve({ places: [{ id: "x" }], people: [{ id: "c", group: "a", count: 40 }] });
  expect(rowsOf(resultToCsv(cohort))).toEqual([
    ["person", "place", "count"],
    ["c", "x", "40"],
  ]);
});

test("without an allocation, the file holds the explanation", async () => {
  const explanation = ["explanation", infeasible.explanation?.message];
  expect(rowsOf(resultToCsv(infeasible))).toContainEqual(explanation);
  expect((await readXlsxFile(Buffer.from(await resultToXlsx(infeasible))))[0].data).toContainEqual(explanation);
});

const summaryOf = (stated) => Object.fromEntries(rowsOf(resultToCsv(stated, "summary")));

test("the summary states the measure and the seed, where the result does", async () => {
  expect(summaryOf(infeasible)).toMatchObject({ measure: "max-min", seed: "0" });
  const [{ data }] = await readXlsxFile(Buffer.from(await resultToXlsx({ ...infeasible, seed: 2 ** 53 - 1 })));
  expect(data).toContainEqual(["seed", "9007199254740991"]);
  const { measure, seed, relativeGap, ...stored } = result;
  expect(Object.keys(summaryOf(stored)).filter((item) => /measure|seed/.test(item))).toEqual([]);
});

test("people without costs got no choice", async () => {
  const people = [
    { id: "keen", group: "a", costs: [1, 2] },
    { id: "silent", group: "a", count: 2 },
  ];
  const mixed = await solve({ places: [{ id: "x" }, { id: "y" }], people });
  expect(mixed.choices).toEqual([1]);
  expect(summaryOf(mixed)).toMatchObject({ "1st choice": "1", "no preference": "2" });
});
