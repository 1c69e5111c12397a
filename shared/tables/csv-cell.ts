import type { Cell } from "./sheet.js";

// Where Excel expects semicolons it also starts a cell after one, or after a tab or line break, quoted or not.
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;
const GUARDED_START = /(^|[;\t\r\n])'(?=[ "]*[=+\-@＝＋－＠])/g;

/** A cell as CSV. An apostrophe goes before text that a spreadsheet would run as a formula. */
export function csvCell(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  return quoted(cell.replace(FORMULA_START, "$1'"));
}

export function quoted(text: string): string {
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function withoutFormulaGuard(text: string): string {
  return text.replace(GUARDED_START, "$1");
}
