import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { read } from "./support.js";

const example = (name: string) => readFileSync(`examples/${name}`, "utf8");
const lines = (text: string, change: (line: string, index: number) => string) =>
  `${text.trimEnd().split("\n").map(change).join("\n")}\n`;
const cells = (text: string, change: (cell: string) => string) =>
  lines(text, (line) => line.split(",").map(change).join(","));
const semicolons = (text: string) => text.replaceAll(",", ";").replaceAll(/(\d)\.(\d)/g, "$1,$2");
const workbook = (text: string, above: string[][] = []) => {
  const rows = text.trimEnd().split("\n");
  const typed = (cell: string) => (cell === "" ? null : String(Number(cell)) === cell ? Number(cell) : cell);
  return writeXlsxFile([...above, ...rows.map((line) => line.split(",").map(typed))]).toBuffer();
};

const RESAVES: Record<string, (text: string) => string | Uint8Array | Promise<Uint8Array>> = {
  "as they are": (text) => text,
  "with a byte-order mark": (text) => `\uFEFF${text}`,
  "as Excel's Unicode text": (text) => Buffer.from(`\uFEFF${text.replaceAll(",", "\t")}`, "utf16le"),
  "as UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "as Windows-1252": (text) => Buffer.from(text, "latin1"),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "without a last line break": (text) => text.trimEnd(),
  "with semicolons and decimal commas": semicolons,
  "with a sep= line": (text) => `sep=;\r\n${semicolons(text)}`,
  "with a title": (text) => `Intake 2026\n\n${text}`,
  "with a padded title": (text) => `"Intake 2026, final",,\nExported today,,\n,,\n${text}`,
  "with a title and semicolons": (text) => `Intake 2026, final\n${semicolons(text)}`,
  "with empty rows": (text) => lines(text, (line, index) => (index % 2 ? `${line}\n\n,,` : line)),
  "with empty columns around": (text) => lines(text, (line) => `,${line},,`),
  "with stray spaces": (text) => cells(text, (cell) => ` ${cell}\u00A0 `),
  "with every cell quoted": (text) => cells(text, (cell) => `"${cell}"`),
  "with spaces around quotes": (text) => cells(text, (cell) => ` "${cell}" `),
  "with headers in capitals": (text) => lines(text, (line, index) => (index === 0 ? line.toUpperCase() : line)),
  "as XLSX": workbook,
  "as XLSX with a title": (text) => workbook(text, [["Intake 2026"], []]),
};

describe.each(Object.entries(RESAVES))("tables saved %s", (_, resave) => {
  test("give the instance of examples/schools.json", async () => {
    const { people, places } = JSON.parse(example("schools.json"));
    const contents = { people: await resave(example("pupils.csv")), places: await resave(example("schools.csv")) };
    expect(await read(contents)).toEqual({ people, places });
  });

  test("keep ids, accents and lists", async () => {
    const { people, places } = await read({ people: await resave(example("volunteers.csv")) });
    expect(places).toEqual([{ id: "Café" }, { id: "Library" }, { id: "Garden" }]);
    expect(people[6]).toEqual({ id: "007", group: "experienced", eligible: ["Café", "Garden"] });
    expect(people[3]).toEqual({ id: "004", group: "new" });
  });

  test("keep a matrix's numbers", async () => {
    const contents = {
      people: await resave("id,group\n1,a\n2,b\n"),
      places: await resave("id\nnorth\nsouth\n"),
      preferences: await resave("id,north,south\n1,0.5,2.125\n2,,-1.25\n"),
    };
    expect((await read(contents, { matrix: "costs" })).people).toEqual([
      { id: "1", group: "a", eligible: ["north", "south"], costs: [0.5, 2.125] },
      { id: "2", group: "b", eligible: ["south"], costs: [-1.25] },
    ]);
  });
});
