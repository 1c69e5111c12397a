import { headerKey } from "../../names/keys.js";
import { listOf, quote } from "../../names/quote.js";
import {
  eachOf,
  NONE,
  type Option,
  optionName,
  type RuleColumn,
  type TableOptions,
  type TieColumn,
} from "../options.js";
import type { Report } from "../report.js";
import { type Row, refusal, type Sheet, type SheetCell, textAt } from "../sheet.js";
import { isBlankWord, isSpreadsheetError } from "../words/vocabulary.js";
import { type Body, findBody } from "./body.js";
import { findHeader } from "./header.js";
import type { IsMentioned } from "./mentions.js";

const ROWS_SAMPLED = 500;
/** Of a wide table fewer rows are sampled, down to `FEWEST_SAMPLED`. */
const CELLS_SAMPLED = 20_000;
const FEWEST_SAMPLED = 20;

/** What all tables of one reading share. */
export interface Setting {
  options: TableOptions;
  report: Report;
}

/**
 * A sheet as a header and the rows below it. A column is its index. The table keeps a ledger of what each column is
 * used for, so that whatever is left over can be accounted for.
 */
export class Table {
  readonly sheet: Sheet;
  readonly options: TableOptions;
  readonly report: Report;
  readonly header: Row;
  /** Each column's title; empty where it has none. */
  readonly headers: string[];
  /** How many of the expected names the header has. */
  readonly recognised: number;
  /** The rows above the header, and those below it that were taken for part of it. */
  readonly above: Row[];
  readonly extraHeaderRows: Row[];
  readonly body: Body;
  readonly isMentioned: IsMentioned;
  readonly rows: Row[];
  /** Spellings of a blank that were met, each with where it first was. */
  readonly blanks = new Map<string, string>();
  private readonly names: string[][];
  private readonly keys: string[][];
  private readonly uses = new Map<number, Option | "rule">();
  /** The columns of rules, by option. A column may serve several. */
  private readonly claims = new Map<Option, number[]>();
  private readonly sampleSize: number;
  private readonly samples = new Map<number, SheetCell[]>();

  /** `expected` has names that the header may have, which tell it from a title above it. */
  constructor(sheet: Sheet, expected: string[], { options, report }: Setting, isMentioned: IsMentioned = () => false) {
    const { row, start, end, guessed, titles, names, recognised } = findHeader(sheet.rows, expected);
    this.sheet = sheet;
    this.options = options;
    this.report = report;
    this.isMentioned = isMentioned;
    this.header = row;
    this.recognised = recognised;
    this.above = sheet.rows.slice(0, start);
    this.extraHeaderRows = guessed;
    this.body = findBody(sheet.rows.slice(end), row, options.footer, isMentioned);
    this.rows = this.body.rows;
    // In a text file a value past the last header is a sign of shifted cells. In a workbook it is one more column.
    const width = sheet.delimiter ? 0 : this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    this.headers = Array.from({ length: Math.max(width, titles.length) }, (_, column) => titles[column] ?? "");
    this.sampleSize = Math.max(FEWEST_SAMPLED, Math.min(ROWS_SAMPLED, Math.floor(CELLS_SAMPLED / this.headers.length)));
    this.names = this.headers.map((title, column) => (title === "" ? [] : names[column]));
    this.keys = this.names.map((all) => all.map(headerKey));
    for (const name of eachOf(options.ignoreColumn)) this.use("ignoreColumn", this.columnsNamed(name));
  }

  /** All that a column may be called: its title, and with several header rows each one's part, from the bottom. */
  namesOf(column: number): string[] {
    return this.names[column];
  }

  /** A column as options name it, even one without a header. */
  label(column: number): string {
    return this.headers[column] || `column ${column + 1}`;
  }

  columnsNamed(name: string): number[] {
    const exact = [...this.headers.keys()].filter((column) => this.label(column) === name);
    return exact.length > 0 ? exact : this.columnsLike(name);
  }

  hasColumn(name: string): boolean {
    return this.columnsNamed(name).length > 0;
  }

  /** The column that an option names, or else the first of `usual` that the table has and no option sets aside. */
  column(given: string | undefined, usual: readonly string[] = []): number | undefined {
    for (const name of given === undefined ? usual : [given]) {
      const found =
        given === undefined ? this.columnsLike(name).filter((at) => !this.isSetAside(at)) : this.columnsNamed(name);
      if (found.length > 1) throw refusal(this.where(this.header, found[1]), `is also column ${found[0] + 1}'s name`);
      if (found.length === 1) return found[0];
    }
    return given === undefined || given === NONE ? undefined : this.refuseUnknown(given);
  }

  refuseUnknown(name: string): never {
    throw refusal(this.where(this.header), this.lacking(`no column is named ${quote(name)}`));
  }

  /** Sets aside the columns that an option names, if it is given. Returns the first. */
  claim(option: RuleColumn | TieColumn): number | undefined {
    const columns = eachOf(this.options[option]).flatMap((name) => this.column(name) ?? []);
    this.setAside(option, [...new Set(columns)]);
    return columns[0];
  }

  /** Enters a rule's columns in the ledger, so that no usual header takes them for something else. */
  setAside(option: Option, columns: number[]): void {
    this.claims.set(option, columns);
    this.use(option, columns);
  }

  lacking(message: string): string {
    return `${message}; the columns are ${listOf(this.headers.filter((header) => header !== ""))}`;
  }

  /** Enters columns in the ledger, under the option that names them. */
  use(purpose: Option | "rule", ...columns: (number | undefined | number[])[]): void {
    for (const column of columns.flat()) if (column !== undefined) this.uses.set(column, purpose);
  }

  /** Says that columns were recognised by more than their usual headers, and how to overrule that. */
  noteAssumed(holding: string, option: Option, columns: number[]): void {
    const names = listOf(columns.map((column) => this.label(column)));
    const message = `${holding} were taken from ${names}; if that is wrong, set ${optionName(option)}`;
    this.report.notice("assumed_column", this.sheet.source, message);
  }

  usedAs(purpose: Option): number[] {
    return this.claims.get(purpose) ?? [...this.uses].flatMap(([column, use]) => (use === purpose ? [column] : []));
  }

  /** The columns that have a header or a value, and no use so far. */
  unused(): number[] {
    const exists = (column: number): boolean => this.headers[column] !== "" || this.sample(column).length > 0;
    return [...this.headers.keys()].filter((column) => !this.uses.has(column) && exists(column));
  }

  /** Some rows, from all over the table. */
  sampleRows(): Row[] {
    const step = Math.max(1, this.rows.length / this.sampleSize);
    return Array.from({ length: Math.round(this.rows.length / step) }, (_, i) => this.rows[Math.floor(i * step)]);
  }

  /** Enough of a column's values to tell what it holds, without blanks however they are spelt. */
  sample(column: number): SheetCell[] {
    let sample = this.samples.get(column);
    if (sample) return sample;
    const valuesIn = (rows: Row[]): SheetCell[] => {
      const values: SheetCell[] = [];
      for (let index = 0; index < rows.length && values.length < this.sampleSize; index++) {
        const cell = rows[index].cells[column] ?? "";
        if (cell !== "" && !(typeof cell === "string" && isBlankWord(cell))) values.push(cell);
      }
      return values;
    };
    sample = valuesIn(this.sampleRows());
    if (sample.length < this.sampleSize / 10 && this.rows.length > this.sampleSize) sample = valuesIn(this.rows);
    this.samples.set(column, sample);
    return sample;
  }

  /** The part of a column's values, from 0 to 1, that pass a test. */
  share(column: number, test: (cell: SheetCell) => boolean): number {
    const sample = this.sample(column);
    const passing = new Set([...new Set(sample)].filter((cell) => test(cell)));
    return sample.filter((cell) => passing.has(cell)).length / Math.max(1, sample.length);
  }

  /** Whether most of a column's values pass a test. */
  holds(column: number, test: (cell: SheetCell) => boolean): boolean {
    return this.share(column, test) > 0.5;
  }

  /** The number of different values per sampled row: 1 for a column of ids. */
  variety(column: number): number {
    const rows = this.sampleRows();
    return new Set(rows.map((row) => textAt(row, column)).filter((text) => text !== "")).size / rows.length;
  }

  /** The text of a cell that holds an id or a group, and so must be filled. */
  name(row: Row, column: number, whyNeeded = ""): string {
    const text = textAt(row, column);
    if (text === "") this.fault(row, column, `is empty${whyNeeded}`);
    else if (isSpreadsheetError(text)) this.fault(row, column, "holds a formula that has no value", text);
    return text;
  }

  takeAsBlank(row: Row, column: number, spelling: string): undefined {
    if (!this.blanks.has(spelling)) this.blanks.set(spelling, this.position(row, column));
  }

  /** Refuses a table with no rows, and rows whose cells have shifted. */
  checkRows(): void {
    if (this.rows.length === 0) throw refusal(this.where(this.header), "is a header with no rows below it");
    const width = this.headers.length;
    for (const row of this.rows) {
      const stray = row.cells.length > width ? row.cells.findIndex((cell, at) => at >= width && cell !== "") : -1;
      if (stray < 0) continue;
      const hint = `put a value with ${quote(this.sheet.delimiter ?? "")} in quotation marks`;
      this.fault(row, stray, `has a value but no header; ${hint}`, row.cells[stray]);
    }
  }

  fault(row: Row, column: number | undefined, message: string, value?: SheetCell): void {
    this.report.fault(this.where(row, column), message, typeof value === "object" ? String(value) : value);
  }

  where(row: Row, column?: number): string {
    return `${this.sheet.source}, ${this.position(row, column)}`;
  }

  private columnsLike(name: string): number[] {
    const key = headerKey(name);
    return [...this.keys.keys()].filter((column) => this.keys[column].includes(key));
  }

  private isSetAside(column: number): boolean {
    return this.uses.get(column) === "ignoreColumn" || [...this.claims.values()].flat().includes(column);
  }

  private position(row: Row, column?: number): string {
    if (column === undefined) return `row ${row.number}`;
    return `row ${row.number}, column ${this.headers[column] ? quote(this.headers[column]) : column + 1}`;
  }
}
