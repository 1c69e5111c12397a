import { type Row, type SheetCell, textAt } from "../sheet.js";
import { rankInWords } from "../words/ranks.js";
import { isBlankWord, isEmail, isTimestamp } from "../words/vocabulary.js";
import { isNumber } from "./numbers.js";

/**
 * How a cell compares with those of its column in other rows:
 * - `same text`: another row has this very text;
 * - `same kind`, `other kind`: the others are all numbers, ranks, times or addresses, and this one is, or is not;
 * - `other text`: the others repeat a few texts, and this is not among them;
 * - `unknown`: they tell nothing.
 */
export type Fit = "same text" | "same kind" | "other kind" | "other text" | "unknown";

function kindOf(cell: SheetCell): string | undefined {
  if (isNumber(cell)) return "number";
  const text = String(cell);
  return isEmail(text) ? "email" : isTimestamp(text) ? "time" : rankInWords(text) ? "rank" : undefined;
}

export function fitOf(cell: SheetCell, others: Row[], column: number): Fit {
  const filled = others.filter((row) => textAt(row, column) !== "" && !isBlankWord(textAt(row, column)));
  const texts = new Set(filled.map((row) => textAt(row, column)));
  const kind = kindOf(cell);
  if (kind !== "number" && texts.has(String(cell))) return "same text";
  const kinds = new Set(filled.map(({ cells }) => kindOf(cells[column])));
  if (kind !== undefined && kinds.has(kind)) return "same kind";
  if (kinds.size > 0 && !kinds.has(undefined)) return "other kind";
  return texts.size <= filled.length / 2 && texts.size > 0 ? "other text" : "unknown";
}
