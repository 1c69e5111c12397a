/** Remarks below a table. */
import { filledColumns, type Row, textAt } from "../sheet.js";
import { fitOf } from "./fit.js";
import { ROWS_SEARCHED } from "./header.js";
import type { IsMentioned } from "./mentions.js";
import { isNumber } from "./numbers.js";

const NOTE_MARK =
  /^[*#†(]|^(notes?|nb|source|updated|last updated|exported|generated|printed|as of|please)\b|^\p{L}+:/iu;

export const labelOf = (row: Row): string => textAt(row, filledColumns(row)[0]);

export const wordCount = (text: string): number => text.trim().split(/\s+/).length;

/** Whether an empty row stands above this one, in a table that has none further up. */
export function isSetApart(rows: Row[], index: number): boolean {
  const hasGap = (at: number): boolean => rows[at].number > rows[at - 1].number + 1;
  if (index === 0 || !hasGap(index)) return false;
  for (let at = 1; at < index; at++) if (hasGap(at)) return false;
  return true;
}

/**
 * The index of the first note, or the number of rows. Notes are last rows that share nothing with the rest, from the
 * first of them that reads as one. `width` is the header's, and `lastTotal` the number of the last row of totals.
 */
export function startOfNotes(rows: Row[], width: number, lastTotal: number, isMentioned: IsMentioned): number {
  const rowsAbove = (index: number): Row[] => rows.slice(0, Math.min(index, ROWS_SEARCHED));
  const readsAsNote = (index: number): boolean => {
    const row = rows[index];
    const above = rowsAbove(index);
    const text = row.cells.join(" ").trim();
    const length = wordCount(text);
    const columns = filledColumns(row);
    const isMarked = NOTE_MARK.test(text) && length > 1 && !above.some((other) => NOTE_MARK.test(labelOf(other)));
    if (isMarked && (columns.length === 1 || (!labelOf(row).includes(": ") && !row.cells.some(isNumber)))) return true;
    if (columns.length >= Math.max(2, width)) return false;
    const isProse =
      columns.length === 1 && length >= 5 && above.every((other) => 2 * labelOf(other).length < labelOf(row).length);
    const isAside =
      isSetApart(rows, index) && (length >= 5 || (length >= 3 && /[\d.!]/.test(text)) || /^\d+ \p{Ll}/u.test(text));
    const isTally = columns
      .slice(1)
      .some((at) => isNumber(row.cells[at]) && fitOf(row.cells[at], above, at) === "other text");
    return !/[\p{L}\p{N}]/u.test(text) || isProse || isAside || isTally || row.number > lastTotal;
  };

  // A tally of several rows would vouch for itself, so rows are compared with those above a gap.
  const earliest = Math.max(1, rows.length - ROWS_SEARCHED);
  let gap = earliest;
  while (gap < rows.length && !isSetApart(rows, gap)) gap++;
  const sharesNothing = (row: Row, others: Row[]): boolean =>
    filledColumns(row)
      .slice(1)
      .every((column) => !fitOf(row.cells[column], others, column).startsWith("same"));
  let start = rows.length;
  while (start > earliest && sharesNothing(rows[start - 1], rowsAbove(Math.min(gap, start - 1)))) start--;
  const isNamed = (index: number): boolean => rows.slice(index).some((row) => isMentioned(labelOf(row)));
  while (start < rows.length && (!readsAsNote(start) || isNamed(start))) start++;
  return start;
}
