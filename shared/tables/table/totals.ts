/** Rows that add up the others. */
import { filledColumns, type Row } from "../sheet.js";
import { isAboutHeads, TOTAL, words, wordsOf } from "../words/vocabulary.js";
import { fitOf } from "./fit.js";
import type { IsMentioned } from "./mentions.js";
import { roughNumber } from "./numbers.js";

/** These call a row a total only if it adds up. */
const ALL = words("all overall altogether together combined alle tous toutes todos todas tutti alles alla");
/** Words for a total that people are called too. */
const GIVEN_NAMES = words("suma soma summa somme");
const QUALIFIERS = words("grand sub in general généraux geral");
/** Of the first cells of a million rows, this finds the few that are worth a closer look. Vowels may have accents. */
const MAY_BE_TOTAL = new RegExp(
  `^(${[...ALL].join("|")})\\b|${[...TOTAL].join("|").replace(/[aeoυο]/g, "[^\\d]")}`,
  "i",
);

export function mayBeTotal(label: string): boolean {
  return MAY_BE_TOTAL.test(label);
}

/** Whether the row has numbers, each of them the sum of those in the other rows. */
export function addsUp(row: Row, others: Row[]): boolean {
  const sums = filledColumns(row).flatMap((column) => {
    const value = roughNumber(row.cells[column]);
    return value ? [{ column, value }] : [];
  });
  const isSum = ({ column, value }: (typeof sums)[number]): boolean => {
    let sum = 0;
    for (const { cells } of others) sum += roughNumber(cells[column] ?? "") ?? 0;
    return Math.abs(sum - value) < 1e-6 * Math.abs(value);
  };
  return others.length > 1 && sums.length > 0 && sums.every(isSum);
}

/** `sample` has some of the table's rows, and `parts` the runs of rows that this one might add up. */
export function isTotal(
  row: Row,
  label: string,
  sample: Row[],
  parts: () => Row[][],
  isMentioned: IsMentioned,
): boolean {
  const said = wordsOf(label);
  const isCalledTotal = said.some((word) => TOTAL.has(word));
  if (said.length > 5 || !(isCalledTotal || ALL.has(said[0]))) return false;
  const others = sample.filter((other) => other !== row);
  const columns = filledColumns(row).slice(1);
  if (columns.some((column) => fitOf(row.cells[column], others, column) === "same text")) return false;
  if (parts().some((part) => addsUp(row, part))) return isTotalLabel(label) || (isCalledTotal && !isMentioned(label));
  // A total that is out of date is still no less than any of its parts.
  const isLargest = (column: number): boolean => {
    const value = roughNumber(row.cells[column]);
    return value !== undefined && others.every(({ cells }) => (roughNumber(cells[column] ?? "") ?? 0) <= value);
  };
  const isLabel = label.endsWith(":") || (isTotalLabel(label) && !GIVEN_NAMES.has(said.join(" ")));
  return isCalledTotal && isLabel && columns.every(isLargest) && !isMentioned(label);
}

/** `Total` and `All schools`, but not `Total Fitness` or `All Saints`. */
export function isTotalLabel(label: string): boolean {
  const said = wordsOf(label);
  const isPlain = said.every((word) => TOTAL.has(word) || ALL.has(word) || QUALIFIERS.has(word) || isAboutHeads(word));
  return isPlain && (ALL.has(said[0]) || said.some((word) => TOTAL.has(word)));
}
