import { readFileSync } from "node:fs";
import { Zip, ZipDeflate } from "fflate";
import { expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { rawWorkbook, read } from "./support.js";

const header = ["id", "group", "eligible"];

test("one workbook can hold all three tables", async () => {
  const expected = JSON.parse(readFileSync("examples/placements.json", "utf8"));
  const instance = await read({ people: readFileSync("examples/placements.xlsx") }, { matrix: "costs" });
  expect(instance.places).toEqual(expected.places);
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

test.each([
  ["a value in the far corner", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'],
  ["a row past the end", '<row r="2000000000"></row>'],
])("a small workbook with %s is refused", async (_, row) => {
  const people = rawWorkbook([header, ["p", "a", "x"]], row);
  await expect(read({ people })).rejects.toMatchObject({ code: "limit_exceeded" });
});

test("a zip bomb that declares no size is refused", async () => {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  const part = new ZipDeflate("xl/worksheets/sheet1.xml", { level: 1 });
  zip.add(part);
  for (let megabyte = 0; megabyte <= 260; megabyte++) part.push(new Uint8Array(2 ** 20), megabyte === 260);
  zip.end();
  await expect(read({ people: Buffer.concat(chunks) })).rejects.toThrow("at most 256 MB when unpacked");
});

test("a workbook that is cut short is refused", async () => {
  const people = readFileSync("examples/placements.xlsx");
  await expect(read({ people: people.subarray(0, people.length / 2) })).rejects.toThrow("people: is damaged");
});
