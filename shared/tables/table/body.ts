/** Which of the rows below a header are data, and which are totals, notes or the header again. */
import type { TableOptions } from "../options.js";
import { filledColumns, type Row, textAt } from "../sheet.js";
import { TOTAL, wordsOf } from "../words/vocabulary.js";
import { fitOf } from "./fit.js";
import { ROWS_SEARCHED } from "./header.js";
import { roughNumber } from "./numbers.js";

/** Whether another table uses a name. A row that is named elsewhere is no note. */
export type IsMentioned = (name: string) => boolean;

export interface Body {
  rows: Row[];
  skipped: { row: Row; as: "a repeat of the header" | "a total" | "a note" }[];
  /** The last row, where it is kept but may be a total or a note. */
  doubt?: { row: Row; as: "a total" | "a note"; isLikely: boolean };
}

/** Of the first cells of a million rows, this finds the few that are worth a closer look. Vowels may have accents. */
const MAY_BE_TOTAL = new RegExp([...TOTAL].join("|").replace(/[aeoυο]/g, "."), "i");
const NOTE_MARK =
  /^[*#†(]|^(notes?|nb|source|updated|last updated|exported|generated|printed|as of|please)\b|^\p{L}+:/iu;

export function findBody(all: Row[], header: Row, footer: TableOptions["footer"], isMentioned: IsMentioned): Body {
  const body: Body = { rows: [], skipped: [] };
  const lead = filledColumns(header)[0];
  const [headerLead, sample] = [header.cells[lead], all.slice(0, ROWS_SEARCHED)];
  for (const row of all) {
    const label = row.cells[lead] || row.cells.find((cell) => cell !== "");
    if (label === headerLead && filledColumns(header).every((at) => row.cells[at] === header.cells[at])) {
      body.skipped.push({ row, as: "a repeat of the header" });
    } else if (typeof label === "string" && MAY_BE_TOTAL.test(label) && footer !== "keep" && isTotal(row, label)) {
      body.skipped.push({ row, as: "a total" });
    } else body.rows.push(row);
  }
  if (footer === "keep") return body;
  cutNotes(body, header, isMentioned);
  body.doubt = doubtAboutLast(body, header, isMentioned);
  if (body.doubt && (footer === "skip" || (body.doubt.as === "a total" && textAt(body.doubt.row, lead) === ""))) {
    body.rows.pop();
    body.skipped.push(body.doubt);
    body.doubt = undefined;
  }
  return body;

  function isTotal(row: Row, label: string): boolean {
    const said = wordsOf(label);
    if (said.length > 4 || !said.some((word) => TOTAL.has(word))) return false;
    const others = sample.filter((other) => other !== row);
    const cells = filledColumns(row).slice(1);
    if (cells.some((column) => fitOf(row.cells[column], others, column) === "same text")) return false;
    // Sums are worked out only in short tables and at the end, so that a hundred people named Suma cost no time.
    if ((row === all.at(-1) || body.rows.length < 1000) && addsUp(row, sinceLastTotal(body))) return true;
    const isAlone = said.every((word) => TOTAL.has(word) || ["grand", "sub", "in"].includes(word));
    const isLikeOthers = cells.length > 1 && cells.every((at) => others.some((o) => o.cells[at] === row.cells[at]));
    return isAlone && !isLikeOthers && !isMentioned(label);
  }
}

/** A subtotal adds up the rows since the one before it. */
function sinceLastTotal({ rows, skipped }: Body): Row[] {
  const last = skipped.at(-1)?.row.number ?? 0;
  const since = rows.filter(({ number }) => number > last);
  return since.length > 0 ? since : rows;
}

/** Whether the row has numbers, each of them the sum of those above it. */
function addsUp(row: Row, above: Row[]): boolean {
  const sums = filledColumns(row).flatMap((column) => {
    const value = roughNumber(row.cells[column]);
    return value ? [{ column, value }] : [];
  });
  const isSum = ({ column, value }: (typeof sums)[number]): boolean => {
    let sum = 0;
    for (const { cells } of above) sum += roughNumber(cells[column] ?? "") ?? 0;
    return Math.abs(sum - value) < 1e-6 * Math.abs(value);
  };
  return above.length > 1 && sums.length > 0 && sums.every(isSum);
}

/** Whether an empty row stands above this one, in a table that has none further up. */
function isSetApart(rows: Row[], index: number): boolean {
  const hasGap = (at: number): boolean => rows[at].number > rows[at - 1].number + 1;
  if (index === 0 || !hasGap(index)) return false;
  for (let at = 1; at < index; at++) if (hasGap(at)) return false;
  return true;
}

/** Takes off the last rows that share nothing with the rest, from the first of them that reads as a note. */
function cutNotes(body: Body, header: Row, isMentioned: IsMentioned): void {
  const { rows, skipped } = body;
  let first = rows.length;
  const isUnlike = (index: number): boolean => {
    const row = rows[index];
    const others = rows.slice(0, Math.min(index, ROWS_SEARCHED));
    return !filledColumns(row)
      .slice(1)
      .some((column) => fitOf(row.cells[column], others, column).startsWith("same"));
  };
  while (first > Math.max(1, rows.length - ROWS_SEARCHED) && isUnlike(first - 1)) first--;

  const total = skipped.findLast(({ as }) => as === "a total")?.row.number ?? Infinity;
  const labelOf = (row: Row): string => textAt(row, filledColumns(row)[0]);
  for (let index = first; index < rows.length; index++) {
    const row = rows[index];
    const labels = rows.slice(0, Math.min(index, ROWS_SEARCHED)).map(labelOf);
    const text = row.cells.join(" ").trim();
    const wordCount = text.split(/\s+/).length;
    const isNarrow = filledColumns(row).length < Math.max(2, filledColumns(header).length);
    const isMarked = NOTE_MARK.test(text) && wordCount > 1 && !labels.some((label) => NOTE_MARK.test(label));
    const isProse = wordCount >= 5 && labels.every((label) => 2 * label.length < labelOf(row).length);
    const isAside = isSetApart(rows, index) && (wordCount >= 5 || (wordCount >= 3 && /[\d.!]/.test(text)));
    if (!isMarked && !(isNarrow && (isProse || isAside || row.number > total))) continue;
    if (rows.slice(index).some((later) => isMentioned(labelOf(later)))) continue;
    for (const note of rows.splice(index)) skipped.push({ row: note, as: "a note" });
  }
}

function doubtAboutLast({ rows }: Body, header: Row, isMentioned: IsMentioned): Body["doubt"] {
  const row = rows.at(-1);
  if (!row || rows.length < 2) return undefined;
  const above = rows.slice(0, -1);
  const columns = filledColumns(row);
  const isLone = columns.length === 1 && filledColumns(header).length > 1;
  const isNote = isLone && above.slice(0, ROWS_SEARCHED).every((other) => filledColumns(other).length > 1);
  const hasOwnText = columns.slice(1).some((column) => roughNumber(row.cells[column]) === undefined);
  if (!isNote && (hasOwnText || !addsUp(row, above))) return undefined;
  if (isMentioned(textAt(row, columns[0]))) return undefined;
  // That one place is as large as two others together is often chance.
  const isLikely = isSetApart(rows, rows.length - 1) || (!isNote && above.length > 2);
  return { row, as: isNote ? "a note" : "a total", isLikely };
}
