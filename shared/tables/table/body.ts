/** Which of the rows below a header are data, and which are totals, notes or the header again. */
import type { TableOptions } from "../options.js";
import { filledColumns, type Row, textAt } from "../sheet.js";
import { ROWS_SEARCHED } from "./header.js";
import type { IsMentioned } from "./mentions.js";
import { isSetApart, labelOf, startOfNotes, wordCount } from "./notes.js";
import { isNumber } from "./numbers.js";
import { addsUp, isTotal, mayBeTotal } from "./totals.js";

/** Sums are worked out only so far down and in the last row, so that a thousand people named Suma cost no time. */
const ROWS_SUMMED = 1000;

export interface Body {
  rows: Row[];
  skipped: { row: Row; as: "a repeat of the header" | "a total" | "a note" }[];
  /** The last row, where it is kept but may be a total or a note. */
  doubt?: { row: Row; as: "a total" | "a note"; isLikely: boolean };
}

/** A row that another table names is never taken for a note. */
export function findBody(all: Row[], header: Row, footer: TableOptions["footer"], isMentioned: IsMentioned): Body {
  const rows: Row[] = [];
  const skipped: Body["skipped"] = [];
  const columns = filledColumns(header);
  const [lead] = columns;
  const sample = all.slice(0, ROWS_SEARCHED);
  let lastTotal: Row | undefined;
  for (const row of all) {
    const label = row.cells[lead] || row.cells.find((cell) => cell !== "");
    if (label === header.cells[lead] && columns.every((at) => row.cells[at] === header.cells[at])) {
      skipped.push({ row, as: "a repeat of the header" });
    } else if (
      footer !== "keep" &&
      typeof label === "string" &&
      mayBeTotal(label) &&
      isTotal(row, label, sample, () => partsAbove(row), isMentioned)
    ) {
      skipped.push({ row, as: "a total" });
      lastTotal = row;
    } else rows.push(row);
  }
  if (footer === "keep") return { rows, skipped };

  const notes = rows.splice(startOfNotes(rows, columns.length, lastTotal?.number ?? Infinity, isMentioned));
  for (const row of notes) skipped.push({ row, as: "a note" });
  const doubt = doubtAboutLast(rows, columns, isMentioned);
  const isUnlabelled = doubt?.as === "a total" && textAt(doubt.row, lead) === "";
  if (doubt && (footer === "skip" || isUnlabelled)) return { rows: rows.slice(0, -1), skipped: [...skipped, doubt] };
  return { rows, skipped, doubt };

  /** A total adds up all rows, and a subtotal those since the one before it. */
  function partsAbove(row: Row): Row[][] {
    if (rows.length > ROWS_SUMMED && row !== all.at(-1)) return [];
    return [rows, rows.filter(({ number }) => number > (lastTotal?.number ?? Infinity))];
  }
}

function doubtAboutLast(rows: Row[], headed: number[], isMentioned: IsMentioned): Body["doubt"] {
  if (rows.length < 2) return undefined;
  const row = rows[rows.length - 1];
  const columns = filledColumns(row);
  const isApart = (): boolean => isSetApart(rows, rows.length - 1);
  const figures = columns.filter((column) => column !== headed[0]);
  if (figures.length > 0 && figures.every((column) => isNumber(row.cells[column])) && addsUp(row, rows.slice(0, -1))) {
    // That one place is as large as two others together is often chance.
    return isMentioned(labelOf(row)) && columns.length > 1
      ? undefined
      : {
          row,
          as: "a total",
          isLikely: rows.filter(({ cells }) => isNumber(cells[figures[0]] ?? "")).length > 3 || isApart(),
        };
  }
  const above = rows.slice(0, Math.min(rows.length - 1, ROWS_SEARCHED));
  if (columns.length > 1 || headed.length === 1 || above.some((other) => filledColumns(other).length === 1))
    return undefined;
  const extraWords = wordCount(labelOf(row)) - Math.max(...above.map((other) => wordCount(labelOf(other))));
  if ((extraWords < 1 && !isApart()) || isMentioned(labelOf(row))) return undefined;
  return { row, as: "a note", isLikely: extraWords > 1 || isApart() };
}
