import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { rawWorkbook, read } from "./support.js";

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
