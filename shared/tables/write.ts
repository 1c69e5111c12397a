import type { Result } from "../result.js";
import { csvCell } from "./csv-cell.js";
import { type ResultTable, rowsOf, sheetsOf } from "./result-tables.js";

/**
 * One table as UTF-8 with a byte-order mark, which Excel needs to keep accents.
 * By default the assignments, or the summary where there are none.
 */
export function resultToCsv(result: Result, table?: ResultTable): Uint8Array {
  const rows = rowsOf(result, table ?? (result.assignments ? "assignments" : "summary"));
  return Buffer.from(`\uFEFF${rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("")}`);
}

export async function resultToXlsx(result: Result): Promise<Uint8Array> {
  const { writeWorkbook } = await import("./write-xlsx.js");
  return writeWorkbook(sheetsOf(result));
}
