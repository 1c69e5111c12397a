import { type Faults, listOf, quote } from "./faults.js";
import { headerKey } from "./names.js";
import { NONE } from "./options.js";
import { type Row, refusal, type Sheet } from "./sheet.js";

const ROWS_SEARCHED = 30;
const SPREADSHEET_ERROR = /^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|CALC!|UNCALCULATED!)$/;

/** A sheet as a header and the rows below it. A column is its index. */
export class Table {
  readonly sheet: Sheet;
  readonly faults: Faults;
  readonly header: Row;
  readonly headers: string[];
  readonly rows: Row[];
  /** How many of the expected names the header has. */
  readonly recognised: number;

  /** `expected` has names that the header may have, which tell it from a title above it. */
  constructor(sheet: Sheet, expected: string[], faults: Faults) {
    if (sheet.rows.length === 0) throw refusal(sheet.source, "is empty");
    const top = sheet.rows.slice(0, ROWS_SEARCHED).map(({ cells }) => cells.map(String).filter((cell) => cell !== ""));
    const keys = new Set(expected.map(headerKey));
    const matches = top.map((cells) => new Set(cells.map(headerKey).filter((key) => keys.has(key))).size);
    const widest = Math.max(...top.map((cells) => cells.length));
    // The header is the first row with the most expected names. A title is narrow, so width breaks a tie.
    const scores = top.map(({ length }, row) => 2 * matches[row] + (length > widest / 2 ? 1 : 0));
    const at = scores.indexOf(Math.max(...scores));
    this.sheet = sheet;
    this.faults = faults;
    this.header = sheet.rows[at];
    this.headers = this.header.cells.map(String);
    this.rows = sheet.rows.slice(at + 1);
    this.recognised = matches[at];
  }

  /** The column that an option names, or else the first of `usual` that the table has. */
  column(given: string | undefined, usual: readonly string[] = []): number | undefined {
    for (const name of given === undefined ? usual : [given]) {
      const exact = this.columnsWhere((header) => header === given);
      const found = exact.length > 0 ? exact : this.columnsWhere((header) => headerKey(header) === headerKey(name));
      if (found.length > 1) throw refusal(this.where(this.header, found[1]), `is also column ${found[0] + 1}'s name`);
      if (found.length === 1) return found[0];
    }
    if (given === undefined || given === NONE) return undefined;
    return this.lacks(`no column is named ${quote(given)}`);
  }

  columnsWhere(test: (header: string, column: number) => boolean): number[] {
    return this.headers.flatMap((header, column) => (header !== "" && test(header, column) ? [column] : []));
  }

  lacks(message: string): never {
    const headers = listOf(this.headers.filter((header) => header !== ""));
    throw refusal(this.where(this.header), `${message}; the columns are ${headers}`);
  }

  text(row: Row, column: number): string {
    return String(row.cells[column] ?? "");
  }

  /** The text of a cell that holds an id or a group, and so must be filled. */
  name(row: Row, column: number): string {
    const text = this.text(row, column);
    if (text === "") this.fault(row, column, "is empty");
    else if (SPREADSHEET_ERROR.test(text)) this.fault(row, column, "holds a formula that has no value", text);
    return text;
  }

  /** A column of ids, of which no two may have the same key. */
  ids(column: number, keyOf: (id: string) => string): string[] {
    const firstRows = new Map<string, number>();
    return this.rows.map((row) => {
      const id = this.name(row, column);
      const first = firstRows.get(keyOf(id));
      if (first === undefined) firstRows.set(keyOf(id), row.number);
      else if (id !== "") this.fault(row, column, `repeats the id of row ${first}`, id);
      return id;
    });
  }

  /** Refuses rows that would be misread: those with shifted cells, and totals. */
  checkRows(): void {
    if (this.rows.length === 0) throw refusal(this.where(this.header), "is a header with no rows below it");
    const width = this.headers.findLastIndex((header) => header !== "") + 1;
    for (const row of this.rows) {
      const stray = row.cells.length > width ? row.cells.findIndex((cell, at) => at >= width && cell !== "") : -1;
      if (stray < 0) continue;
      const hint = this.sheet.delimiter ? `; put a value with ${quote(this.sheet.delimiter)} in quotation marks` : "";
      this.fault(row, stray, `has a value but no header${hint}`, row.cells[stray]);
    }
    const last = this.rows.at(-1);
    const label = last?.cells.findIndex((cell) => cell !== "") ?? 0;
    if (last && /^((grand )?totals?|sum):?$/i.test(this.text(last, label))) {
      this.fault(last, label, "looks like a row of totals: remove it", last.cells[label]);
    }
  }

  fault(row: Row, column: number, message: string, value?: unknown): void {
    this.faults.add(this.where(row, column), message, value);
  }

  where(row: Row, column?: number): string {
    const start = `${this.sheet.source}, row ${row.number}`;
    if (column === undefined) return start;
    return `${start}, column ${this.headers[column] ? quote(this.headers[column]) : column + 1}`;
  }
}
