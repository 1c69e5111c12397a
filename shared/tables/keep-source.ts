/** What is kept of the tables beside the instance that was read from them. */
import { gzipSync } from "node:zlib";
import type { PeopleSheet, Source } from "../source.js";
import type { TableOptions } from "./options.js";
import type { Entries } from "./people/repeats.js";
import type { Report } from "./report.js";
import { type Cell, ROLES, type TableFiles } from "./sheet.js";
import type { Table } from "./table/table.js";

/** Of all files together, gzipped. */
const MOST_FILE_MEGABYTES = 64;
/** A number that reads the same as one, and that a spreadsheet shows in full. */
const NUMBER = { whole: /^(0|-?[1-9]\d{0,10})$/, decimal: /^(0|-?[1-9]\d{0,10}|-?(0|[1-9]\d{0,5})\.\d{0,3}[1-9])$/ };

/** `counted` has the rows that stand for a person. Totals and notes keep their place among them. */
export function sheetOf(table: Table, counted: Entries, countColumn: number | undefined): PeopleSheet {
  const { rows: body, skipped } = table.body;
  const all =
    skipped.length > 0 ? [...body, ...skipped.map(({ row }) => row)].sort((a, b) => a.number - b.number) : body;
  const width = all.reduce(
    (most, { cells }) => (cells.length > most ? Math.max(most, cells.findLastIndex((cell) => cell !== "") + 1) : most),
    table.headers.length,
  );
  const headers = Array.from({ length: width }, (_, column) => table.headers[column] ?? "");
  // A text file has no numbers, but a workbook that is made from it should.
  const { delimiter } = table.sheet;
  const number = delimiter === "," && table.options.decimal !== "comma" ? NUMBER.decimal : NUMBER.whole;
  const isNumeric = headers.map(
    (_, column) =>
      delimiter !== undefined && body.every(({ cells }) => !cells[column] || number.test(String(cells[column]))),
  );
  const rows = all.map(({ cells }) =>
    isNumeric.map((numeric, column): Cell => {
      const cell = cells[column] ?? "";
      if (typeof cell === "object") return String(cell);
      return numeric && number.test(String(cell)) ? Number(cell) : cell;
    }),
  );
  const idOf = all === counted.rows ? undefined : new Map(counted.rows.map((row, index) => [row, counted.ids[index]]));
  const ids = idOf ? all.map((row) => idOf.get(row) ?? null) : counted.ids;
  return { headers, rows, ids, ...(countColumn !== undefined && { countColumn }) };
}

export function filesOf(given: TableFiles, options: TableOptions, report: Report): Pick<Source, "tables"> {
  const packed = ROLES.flatMap((role) => {
    const file = given[role];
    return file ? { role, name: file.name, gzip: gzipSync(file.bytes, { level: 1 }) } : [];
  });
  if (packed.reduce((sum, { gzip }) => sum + gzip.length, 0) > MOST_FILE_MEGABYTES * 2 ** 20) {
    report.notice(
      "not_kept",
      "source",
      `the files are not kept, since they pass ${MOST_FILE_MEGABYTES} MB when gzipped`,
    );
    return {};
  }
  const files = packed.map(({ role, name, gzip }) => [role, { name, gzip: gzip.toString("base64") }]);
  return { tables: { files: Object.fromEntries(files), options } };
}
