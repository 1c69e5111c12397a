import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { file, rawWorkbook, read, readAll, workbookParts, zipped } from "./support.js";

const header = ["id", "group", "eligible"];

test("one workbook can hold all three tables", async () => {
  const expected = JSON.parse(readFileSync("examples/placements.json", "utf8"));
  const instance = await read({ people: readFileSync("examples/placements.xlsx") }, { matrix: "costs" });
  expect(instance.places).toEqual(expected.places);
  const alone = await read({ people: readFileSync("examples/placements.xlsx") }, { preferencesSheet: "none" });
  expect(alone.people[0]).toEqual({ id: "nursing-centre", group: "nursing", count: 70 });
  expect(instance.people[0]).toEqual({
    ...expected.people[0],
    eligible: ["City General", "Lakeside", "Northfield", "Riverside Children's"],
    costs: [10, 25, 30, 15],
  });
});

test("a sheet is picked by its headers, or by name where several fit", async () => {
  const notes = { sheet: "Notes", data: [["Read me"]] };
  const year = (sheet: string) => ({ sheet, data: [header, [sheet, "a", "x"]] });
  expect((await read({ people: await writeXlsxFile([notes, year("2025")]).toBuffer() })).people[0].id).toBe("2025");
  const people = await writeXlsxFile([year("2025"), year("2026")]).toBuffer();
  await expect(read({ people })).rejects.toThrow('has the sheets "2025", "2026"');
  expect((await read({ people }, { peopleSheet: "2026" })).people[0].id).toBe("2026");
});

test("cells are read as they are shown", async () => {
  const people = rawWorkbook([
    header,
    [{ xml: ' s="1"><v>7</v>' }, "a", "x"],
    [{ xml: "><f>4+4</f><v>8</v>" }, { xml: ' t="b"><v>1</v>' }, "x"],
  ]);
  expect((await read({ people })).people).toMatchObject([{ id: "007" }, { id: "8", group: "TRUE" }]);
});

test.each([
  [' t="e"><f>VLOOKUP(1,A:B,2)</f><v>#N/A</v>', "#N/A"],
  ["><f>1+1</f>", "#UNCALCULATED!"],
])("a formula without a value is not taken for a blank: %s", async (xml, shown) => {
  const contents = {
    people: "id,group\np,a\n",
    preferences: rawWorkbook([
      ["id", "x", "y"],
      ["p", "1", { xml }],
    ]),
  };
  await expect(read(contents, { matrix: "ratings" })).rejects.toThrow(
    `row 2, column "y": expected a number (found "${shown}")`,
  );
});

test("a small workbook with values in the farthest column is refused", async () => {
  const rows = Array.from({ length: 1300 }, (_, row) => `<row><c r="XFD${row + 3}"><v>1</v></c></row>`);
  const people = rawWorkbook([header, ["p", "a", "x"]], rows.join(""));
  await expect(read({ people })).rejects.toMatchObject({ code: "limit_exceeded" });
});

test("a long sheet is read whole", async () => {
  const row = (id: number) => `<row><c><v>${id}</v></c><c><v>1</v></c><c><v>2</v></c></row>`;
  const people = rawWorkbook([header], Array.from({ length: 200_000 }, (_, id) => row(id)).join(""));
  expect((await read({ people })).people[199_999]).toEqual({ id: "199999", group: "1", eligible: ["2"] });
});

test("dates, rich text and entities are read", async () => {
  const dated = [header, ["p", { value: new Date("2026-09-01"), format: "dd/mm/yyyy" }, "x"]];
  expect((await read({ people: await writeXlsxFile(dated).toBuffer() })).people[0].group).toBe("01/09/2026");
  const rich = { xml: ' t="inlineStr"><is><r><t>R&amp;</t></r><r><t>D &#x1F600;</t></r><rPh><t>guide</t></rPh></is>' };
  expect((await read({ people: rawWorkbook([header, ["p", rich, "x"]]) })).people[0].group).toBe("R&D 😀");
});

test.each([100, 2 ** 31])("a zip bomb that declares %i bytes is refused", async (declared) => {
  const path = Buffer.from("xl/worksheets/sheet1.xml");
  const packed = deflateRawSync(Buffer.alloc(257 * 2 ** 20), { level: 1 });
  // A local file header: signature, version, flags, deflate, and then the sizes.
  const head = Buffer.concat([Buffer.from("504b0304140000000800", "hex")], 30);
  head.writeUInt32LE(packed.length, 18);
  head.writeUInt32LE(declared, 22);
  head.writeUInt16LE(path.length, 26);
  await expect(read({ people: Buffer.concat([head, path, packed]) })).rejects.toThrow("at most 256 MB when unpacked");
});

test("a workbook that is cut short is refused", async () => {
  const people = readFileSync("examples/placements.xlsx");
  await expect(read({ people: people.subarray(0, people.length / 2) })).rejects.toThrow("people: is damaged");
});

test("times and padded ids are read as they are shown", async () => {
  expect((await read({ people: file("times-hhmm.xlsx") })).places).toEqual([
    { id: "09:00", capacity: 2 },
    { id: "14:30", capacity: 2 },
  ]);
  expect((await read({ people: file("id-format.xlsx") })).people[0].id).toBe("S0001");
});

test("a formatted number keeps its value as an amount, and is found by it as an id", async () => {
  const book = (data: unknown[][]) => writeXlsxFile(data).toBuffer();
  const day = { value: new Date("2026-09-01"), format: "d mmm" };
  const instance = await read(
    {
      people: await book([
        ["id", "group"],
        [
          { value: 1, format: '"S"0000' },
          { value: 1234, format: "#,##0.00" },
        ],
      ]),
      places: await book([
        ["id", "capacity"],
        [day, { value: 12, format: '0" seats"' }],
      ]),
      preferences: "id,2026-09-01\n1,2.25\n",
    },
    { matrix: "costs" },
  );
  expect(instance).toEqual({
    places: [{ id: "1 Sep", capacity: 12 }],
    people: [{ id: "S0001", group: "1234", eligible: ["1 Sep"], costs: [2.25] }],
  });
});

test("a date is no capacity", async () => {
  const places = await writeXlsxFile([
    ["id", "capacity"],
    ["x", { value: new Date("2026-03-04"), format: "d-m" }],
  ]).toBuffer();
  await expect(read({ people: "id,group\np,a\n", places })).rejects.toThrow('column "capacity": expected a number');
});

test.each(["merged-group.xlsx", "merged-two-row-header.xlsx", "people.ods"])("%s is read as it looks", async (name) => {
  const { people, codes } = await readAll({ people: file(name) });
  expect(people.map(({ id, group, eligible }) => [id, group, eligible].join()).sort()).toEqual([
    "a,F,North,South",
    "b,M,North,South",
    "c,F,North,South",
    "d,M,South,North",
  ]);
  expect(codes).toEqual([]);
});

test("a merged capacity holds for each place, and that is said", async () => {
  const { places, told } = await readAll({ people: "id,group\np,a\n", places: file("merged-capacity.xlsx") });
  expect(places.map(({ capacity }) => capacity)).toEqual([2, 2]);
  expect(told).toContain("is merged down to row 3");
});

test("a title and a note that are merged across a table are no rows of it", async () => {
  const across = (value: string) => [{ value, columnSpan: 3 }, null, null];
  const people = await writeXlsxFile([across("Intake"), header, ["p", "a", "x"], across("Note: a draft")]).toBuffer();
  expect(await readAll({ people })).toMatchObject({ people: [{ id: "p" }], codes: ["skipped_rows", "skipped_rows"] });
});

test("ODS has formats, merges, comments and hidden sheets too", async () => {
  const { people, places, told } = await readAll({ people: file("formats.ods") });
  expect(places).toEqual([
    { id: "09:00", capacity: 2 },
    { id: "1 Sep", capacity: 2 },
  ]);
  expect(people[1]).toEqual({ id: "S0002", group: "F  x", eligible: ["09:00", "1 Sep"], costs: [1, 2] });
  expect(told).toBe('people: these sheets were not used: "Old" (hidden: "Old").');
});

test("ODS that repeats one cell past the limit is refused", async () => {
  const cell = '<table-cell number-columns-repeated="16000"><p>x</p></table-cell>';
  const people = zipped({
    "content.xml": `<table><table-row number-rows-repeated="1000000">${cell}</table-row></table>`,
  });
  await expect(read({ people })).rejects.toMatchObject({ code: "limit_exceeded" });
});

test("hidden rows are read, and that is said", async () => {
  const hidden = '<row r="3" hidden="1"><c><v>7</v></c><c><v>1</v></c><c><v>2</v></c></row>';
  const { people, codes } = await readAll({ people: rawWorkbook([header, ["p", "a", "x"]], hidden) });
  expect([people.length, codes]).toEqual([2, ["hidden_rows"]]);
});

test("a cell with both an inline string and a value is read as its type says", async () => {
  const both = (type: string) => ({ xml: ` t="${type}"><v>12</v><is><t>Ada</t></is>` });
  const { people } = await read({ people: rawWorkbook([header, [both("inlineStr"), both("n"), "x"]]) });
  expect(people).toMatchObject([{ id: "Ada", group: "12" }]);
});

type Parts = [path: string, xml: string][];
const rootLink =
  '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/book/workbook.xml"/></Relationships>';
test.each<[string, (parts: Parts) => [string, string | Uint8Array][]]>([
  [
    "its parts outside xl/",
    (parts) => [
      ["_rels/.rels", rootLink],
      ...parts.map(([path, xml]): Parts[0] => [path.replace("xl/", "book/"), xml]),
    ],
  ],
  ["backslashes in its paths", (parts) => parts.map(([path, xml]) => [path.replaceAll("/", "\\"), xml])],
  ["paths in another case", (parts) => parts.map(([path, xml]) => [path.replace("sheet1", "Sheet1"), xml])],
  [
    "XML in UTF-16",
    (parts) =>
      parts.map(([path, xml]) => [path, Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?>${xml}`, "utf16le")]),
  ],
])("a workbook may have %s", async (_, change) => {
  const parts = Object.entries(workbookParts([header, [{ xml: ' s="1"><v>7</v>' }, "Zoë", "x"]]));
  expect((await read({ people: zipped(Object.fromEntries(change(parts))) })).people).toMatchObject([
    { id: "007", group: "Zoë" },
  ]);
});
