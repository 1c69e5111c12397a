/** Cells that rank or rate a place: numbers, ranks in words, or ticks. */
import type { Row, SheetCell } from "../sheet.js";
import { isNumber, Numbers, roughNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { rankInWords } from "../words/ranks.js";
import { isSpreadsheetError, tickIn } from "../words/vocabulary.js";
import { areRanks } from "./direction.js";
import type { Scale, Wishes } from "./layout.js";

/** `5 - love it`, `1 (most wanted)`. */
const LABELLED = /^(\d{1,3})\s*[-–(:=]\s*\p{L}/u;

export type ScoreKind = "words" | "numbers" | "ticks" | "empty";

/** What a column holds, if it is scores. */
export function scoreKind(table: Table, column: number): ScoreKind | undefined {
  if (table.sample(column).length === 0) return "empty";
  const isWord = (cell: SheetCell): boolean => !isNumber(cell) && rankInWords(String(cell)) !== undefined;
  const isFigure = (cell: SheetCell): boolean =>
    isNumber(cell) || LABELLED.test(String(cell)) || isSpreadsheetError(String(cell));
  const [words, figures] = [table.share(column, isWord), table.share(column, isFigure)];
  if (words + figures >= 0.5) return words > 0 ? "words" : "numbers";
  // Survey tools tick a box by repeating its label.
  const isTick = (cell: SheetCell): boolean =>
    tickIn(String(cell)) !== undefined || table.namesOf(column).includes(String(cell));
  return table.holds(column, isTick) ? "ticks" : undefined;
}

/** Whether nearly every row's numbers in these columns are a ranking. */
export function holdRanks(table: Table, columns: number[]): boolean {
  return areRanks(
    table.sampleRows().map(({ cells }) => columns.flatMap((column) => roughNumber(cells[column] ?? "") ?? [])),
  );
}

/** A copy that takes no more room than it needs. An array that has been pushed to takes several times that. */
export function compact({ eligible, costs }: Required<Wishes>): Wishes {
  return { eligible: eligible.slice(), costs: costs.slice() };
}

/** Reads scores on one scale. */
export class Scores {
  private readonly table: Table;
  private readonly scale: Scale | undefined;
  private readonly numbers: Numbers;
  private readonly spelt = new Map<string, number | undefined>();

  constructor(table: Table, columns: number[], scale: Scale | undefined) {
    this.table = table;
    this.scale = scale;
    this.numbers = new Numbers(table, columns, table.options.decimal);
  }

  /** Adds a place to a person's wishes as a cell scores it. Returns whether the cell says anything. */
  add(wishes: Required<Wishes>, place: string, row: Row, column: number): boolean {
    const score = this.read(row, column);
    if (score === undefined) return false;
    if (this.scale === "ratings" && score < 0)
      this.table.fault(row, column, "a rating may not be negative", row.cells[column]);
    // A rating of 0 rules a place out. It is kept for now only where blanks are to be told from it.
    if (score === 0 && (this.scale === "ranks" || (this.scale === "ratings" && !this.table.options.unranked)))
      return this.scale !== "ranks";
    wishes.eligible.push(place);
    wishes.costs.push(score);
    return true;
  }

  private read(row: Row, column: number): number | undefined {
    const cell = row.cells[column] ?? "";
    if (typeof cell !== "string" || !/[^\d.,+-]/.test(cell)) return this.numbers.decimal(row, column);
    if (this.scale === "ratings" && this.table.namesOf(column).includes(cell)) return 1;
    if (!this.spelt.has(cell)) this.spelt.set(cell, this.spelledOut(cell));
    return this.spelt.get(cell) ?? this.numbers.decimal(row, column);
  }

  private spelledOut(text: string): number | undefined {
    if (isNumber(text)) return undefined;
    const labelled = LABELLED.exec(text)?.[1];
    if (labelled !== undefined) return Number(labelled);
    return this.scale === "ranks" ? rankInWords(text) : this.scale === "ratings" ? tickIn(text) : undefined;
  }
}
