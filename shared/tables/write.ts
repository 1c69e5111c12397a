import type { Result } from "../result.js";
import { csvCell, quoted } from "./csv-cell.js";
import { type ResultTable, rowsOf, sheetsOf } from "./result-tables.js";
import { type Allocated, peopleRows } from "./results/own-table.js";
import type { Cell } from "./sheet.js";

const PEOPLE_SHEET = "People";
/** A larger table of people would cost a workbook more memory than all else in it, so it must be asked for alone. */
const MOST_CELLS_BESIDE = 2_000_000;
/** No formula, and with an apostrophe it would be no number when it comes back. */
const NEGATIVE = /^-\d+([.,]\d+)?$/;

/** One table. By default the assignments, or the summary where there are none. */
export function resultToCsv(result: Result, table?: ResultTable): Uint8Array {
  return csvOf(rowsOf(result, table ?? (result.assignments ? "assignments" : "summary")), csvCell);
}

/** The user's own table, if there is one, comes last. */
export async function resultToXlsx(result: Result, allocated?: Allocated): Promise<Uint8Array> {
  const { fitsWorkbook, writeWorkbook } = await import("./write-xlsx.js");
  const sheet = result.assignments && allocated?.source?.sheet;
  const people =
    sheet && sheet.rows.length * sheet.headers.length <= MOST_CELLS_BESIDE && peopleRows(allocated, result);
  return writeWorkbook({ ...sheetsOf(result), ...(people && fitsWorkbook(people) && { [PEOPLE_SHEET]: people }) });
}

export async function peopleToFile(allocated: Allocated, result: Result, format: "csv" | "xlsx"): Promise<Uint8Array> {
  const rows = peopleRows(allocated, result);
  if (format === "xlsx") return (await import("./write-xlsx.js")).writeWorkbook({ [PEOPLE_SHEET]: rows });
  return csvOf(rows, (cell) => (typeof cell === "string" && NEGATIVE.test(cell) ? quoted(cell) : csvCell(cell)));
}

/** UTF-8 with a byte-order mark, which Excel needs to keep accents. */
function csvOf(rows: Cell[][], write: (cell: Cell) => string): Uint8Array {
  return Buffer.from(`\uFEFF${rows.map((row) => `${row.map(write).join(",")}\r\n`).join("")}`);
}
