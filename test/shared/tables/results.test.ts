import { parse } from "csv-parse/sync";
import readXlsxFile from "read-excel-file/node";
import { describe, expect, test } from "vitest";
import { assignmentsFromTable } from "../../../shared/tables/allocation.js";
import { resultToCsv, resultToXlsx } from "../../../shared/tables/write.js";
import { solve } from "../../../solver/index.js";
import { CLASSMATES, example, SHORT_OF_SEATS, withAttributes } from "../../support/instances.js";

const result = await solve(SHORT_OF_SEATS);
const linesOf = (of, table?) => Buffer.from(resultToCsv(of, table)).toString().slice(1).trimEnd().split("\r\n");
const sheetsOf = async (of) =>
  Object.fromEntries((await readXlsxFile(Buffer.from(await resultToXlsx(of)))).map(({ sheet, data }) => [sheet, data]));

test("the assignments hold everyone, and say who moved from where", () => {
  expect(linesOf(result)).toEqual([
    "person,place,count,moved,moved from",
    "crew,'=hall,3,no,",
    "Bo,yard,1,yes,'-gone",
    "crew,,2,yes,'=hall",
    "'+Cy,,1,no,",
  ]);
});

test("without previous places or cohorts, the assignments have two columns", async () => {
  const waiting = await solve(example("waiting-list"));
  const lines = linesOf(waiting);
  expect([lines[0], lines.length]).toEqual(["person,place", 14]);
  expect(lines.slice(-3)).toEqual(waiting.unplaced?.map(({ person }) => `${person},`));
});

test.each([
  ["unplaced", ["person,count", "crew,2", "'+Cy,1"]],
  ["moves", ["person,from,to,count", "crew,'=hall,,2", "Bo,'-gone,yard,1"]],
  ["places", ["place,size,closed", "'=hall,3,no", "yard,1,no", "annex,0,yes"]],
  ["loads", ["limit,size,min,max", "'@warden,4,,5"]],
  ["friendless", ["person"]],
  ["tradeoff", ["tolerance,status"]],
])("the table %s", (table, lines) => {
  expect(linesOf(result, table)).toEqual(lines);
});

test("the summary has the objectives, and nothing of balance where there are no groups", () => {
  expect(linesOf(result, "summary").filter((line) => !line.startsWith("step"))).toEqual([
    "item,value",
    "status,optimal",
    "stop reason,finished",
    "seed,0",
    "people placed,4",
    "places,3",
    "places closed,1",
    "unplaced,3",
    "unplaced bound,3",
    "moved,3",
    "moved bound,3",
    "cost,5",
    "cost bound,5",
    "1st choice,3",
    "2nd choice,1",
    "no place,3",
  ]);
});

test("a workbook has a sheet for each list, with text as text and blanks as empty cells", async () => {
  const sheets = await sheetsOf(result);
  expect(Object.keys(sheets)).toEqual(["Assignments", "Places", "Summary", "Unplaced", "Moves", "Loads"]);
  expect(sheets.Assignments.at(-1)).toEqual(["+Cy", null, 1, "no", null]);
  expect(sheets.Loads[1]).toEqual(["@warden", 4, null, 5]);
});

test("both formats read back as the same allocation, without the unplaced", async () => {
  for (const bytes of [resultToCsv(result), await resultToXlsx(result)]) {
    const read = await assignmentsFromTable({ name: "out", bytes }, {});
    expect(read).toEqual(result.assignments?.map((row) => ({ count: 1, ...row })));
  }
});

test("the places' groups keep their columns beside closed places", async () => {
  expect(linesOf(await solve(example("projects")), "places")[0]).toBe(
    "place,size,gap,tolerance,bachelor,master,closed",
  );
});

test("the trade-off has a row per tolerance", async () => {
  const traded = await solve(example("projects"), { tradeoff: true });
  const rows = parse(Buffer.from(resultToCsv(traded, "tradeoff")), { bom: true, columns: true, cast: true });
  expect(rows.length).toBeGreaterThan(1);
  expect(rows).toMatchObject(
    traded.tradeoff?.map(({ tolerance, status, cost, costBound, choices }) => ({
      tolerance,
      status,
      cost,
      "cost bound": costBound,
      "1st choice": choices?.[0],
    })) ?? [],
  );
  expect((await sheetsOf(traded))["Trade-off"]).toHaveLength(rows.length + 1);
});

test("an infeasible result's summary has its remedies", async () => {
  const infeasible = await solve({ places: [{ id: "x", capacity: 1 }], people: [{ id: "c", count: 2 }] });
  expect(linesOf(infeasible, undefined).join("\n")).toMatch(/^remedy: allow-unplaced,./m);
});

describe("with attributes and friends", async () => {
  const classes = await solve(CLASSMATES);

  test.each([
    ["friendless", ["person", "'+Cy"]],
    ["loads", ["limit,size,min,max,who", "limits[0],2,,3,gender = F"]],
  ])("the table %s", (table, lines) => {
    expect(linesOf(classes, table)).toEqual(lines);
  });

  test("the balance has a row per attribute, place and value", () => {
    const lines = linesOf(classes, "balance");
    expect(lines).toHaveLength(1 + 3 * 3 + 3);
    expect(lines.slice(0, 4)).toEqual([
      "attribute,place,value,count,mean,gap,tolerance",
      "gender,'=hall,F,1,,1,1",
      "gender,'=hall,M,1,,1,1",
      "gender,'=hall,'@x,0,,1,1",
    ]);
    expect(lines.at(-3)).toMatch(/^grade,'=hall,,,2\.5,0\.27\d*,0\.3$/);
    expect(lines.at(-1)).toBe("grade,shed,,,,0,0.3");
  });

  test("the balance has the groups too", async () => {
    expect(linesOf(await solve(example("projects")), "balance")[1]).toMatch(/^group,.+,bachelor,\d+,,\d+,\d+$/);
  });

  test("the summary has each tolerance and the friendless", () => {
    expect(linesOf(classes, "summary").join("\n")).toContain(
      "tolerance of gender bound,1\ntolerance of grade,0.3\ntolerance of grade bound,0.3\nwithout a friend,1\n",
    );
  });

  test("a workbook has a sheet per attribute, and one of the friendless", async () => {
    const sheets = await sheetsOf(classes);
    expect(Object.keys(sheets).slice(3)).toEqual(["Without a friend", "Loads", "By gender", "By grade"]);
    expect(sheets["Without a friend"]).toEqual([["person"], ["+Cy"]]);
    expect(sheets["By gender"].slice(0, 2)).toEqual([
      ["place", "size", "gap", "tolerance", "gender: F", "gender: M", "gender: @x"],
      ["=hall", 2, 1, 1, 1, 1, 0],
    ]);
    expect(sheets["By grade"].map((row) => row[4])).toEqual(["grade: mean", 2.5, 3.05, null]);
  });

  test("any attribute gets a sheet of its own that Excel takes, and the workbook reads back", async () => {
    const long = "How confident are you in writing";
    const sheetNames = [
      [`${long} [Python]`, "By How confident are you in wri"],
      [`${long} [R]`, "By How confident are you in w 2"],
      ["a/b:c*?\\", "By a b c"],
      ["A\u0007B\nC'", "By A B C 2"],
      ["😀".repeat(20), `By ${"😀".repeat(14)}`],
      [`x${"😀".repeat(20)}`, `By x${"😀".repeat(13)}`],
      ["", "By"],
      ['=1+<b>&"$&', 'By =1+<b>&"$&'],
      ["_x0041_", "By  x0041_"],
      ["__proto__", "By __proto__"],
      ["person", "By person"],
      ["Assignments", "By Assignments"],
    ];
    const odd = await solve(withAttributes(sheetNames.map(([attribute]) => attribute)));
    const sheets = await sheetsOf(odd);
    expect(Object.keys(sheets).slice(3)).toEqual(sheetNames.map(([, name]) => name));
    expect(sheets["By __proto__"].map((row) => row[4])).toEqual(["__proto__: __proto__", 2]);
    expect(await assignmentsFromTable({ name: "out", bytes: await resultToXlsx(odd) }, {})).toMatchObject(
      odd.assignments ?? [],
    );
  });
});
