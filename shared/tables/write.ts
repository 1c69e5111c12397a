import type { Result } from "../result.js";
import { csvCell } from "./csv-cell.js";
import { RESULT_TABLES, type ResultTable } from "./result-tables.js";

/**
 * One table as UTF-8 with a byte-order mark, which Excel needs to keep accents.
 * By default the assignments, or the summary where there are none.
 */
export function resultToCsv(result: Result, table?: ResultTable): Uint8Array {
  const rows = RESULT_TABLES[table ?? (result.assignments ? "assignments" : "summary")](result);
  return Buffer.from(`\uFEFF${rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("")}`);
}

/** A workbook of the assignments, the balance per place and the summary; without a matching, the summary alone. */
export async function resultToXlsx(result: Result): Promise<Uint8Array> {
  const { writeWorkbook } = await import("./write-xlsx.js");
  const summary = { Summary: RESULT_TABLES.summary(result) };
  if (!result.assignments) return writeWorkbook(summary);
  return writeWorkbook({
    Assignments: RESULT_TABLES.assignments(result),
    Balance: RESULT_TABLES.places(result),
    ...summary,
  });
}
