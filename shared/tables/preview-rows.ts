/** The part of a table that a preview shows. */
import type { TablePreview } from "./preview-schema.js";

export const SHOWN = { rows: 4, mostRows: 500, columns: 200, cells: 20_000, characters: 60, values: 50 };
/** A value is offered whole or not at all. */
const LONGEST_VALUE = 200;

export function previewRows<Row>(
  allHeaders: string[],
  rows: Row[],
  textAt: (row: Row, column: number) => string,
  wanted = SHOWN.rows,
): Pick<TablePreview, "headers" | "rows" | "rowCount" | "values"> {
  const headers = allHeaders.slice(0, SHOWN.columns);
  const shown = rows.slice(0, Math.min(wanted, Math.floor(SHOWN.cells / headers.length)));
  return {
    headers,
    rows: shown.map((row) => headers.map((_, column) => textAt(row, column).slice(0, SHOWN.characters))),
    rowCount: rows.length,
    values: headers.map((_, column) => valuesIn(rows, (row) => textAt(row, column))),
  };
}

function valuesIn<Row>(rows: Row[], textOf: (row: Row) => string): string[] {
  const uses = new Map<string, number>();
  for (let index = 0; index < rows.length && uses.size < SHOWN.values; index++) {
    const text = textOf(rows[index]);
    if (text !== "" && text.length <= LONGEST_VALUE) uses.set(text, (uses.get(text) ?? 0) + 1);
  }
  return [...uses].sort(([, a], [, b]) => b - a).map(([text]) => text);
}
