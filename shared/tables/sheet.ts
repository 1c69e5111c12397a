import { InputError, type InputErrorCode } from "../errors.js";

export const ROLES = ["people", "places", "preferences"] as const;
export type Role = (typeof ROLES)[number];
/** `previous` is an earlier result: JSON, or its export as CSV or XLSX. */
export type TableFiles = Partial<Record<Role | "previous", TableFile>>;

export interface TableFile {
  name: string;
  bytes: Uint8Array;
}

/** By its name or its first sign, in UTF-8 or UTF-16. */
export function holdsJson({ name, bytes }: TableFile): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 200).filter((byte) => byte !== 0));
  return /\.json$/i.test(name) || /^[\s\xBB\xBF\xEF\xFE\xFF]*\{/.test(start);
}

/** Trimmed text, empty for a blank cell, or a number that a workbook stores as one. */
export type Cell = string | number;

/** A number that a workbook shows as something else: a time, a date, `S0001`. */
export interface Shown {
  /** What is shown. */
  toString(): string;
  /** The same without its format, as another file may spell it: `1`, or `2026-09-01`. */
  readonly plain: string;
  /** Absent for a date, which is no amount. */
  readonly amount: number | undefined;
}

export type SheetCell = Cell | Shown;

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number;
  cells: SheetCell[];
}

/** Rows by their numbers and columns by their indices, ends included. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** The rows of a text file, or of one sheet of a workbook, without those that are empty. */
export interface Sheet {
  /** The file, and the sheet if there are several: where a message says a fault is. */
  source: string;
  name?: string;
  delimiter?: string;
  rows: Row[];
  /** The numbers of the rows that are hidden or filtered out. They are among `rows` all the same. */
  hiddenRows?: number[];
  /** Cells that are merged. Their value stands in each of them. */
  merges?: Merge[];
}

/** A file's sheets, and the names of those that are hidden, which are not read. */
export interface Book {
  file: string;
  sheets: Sheet[];
  hiddenSheets: string[];
}

export function textAt({ cells }: Row, column: number): string {
  const cell = cells[column] ?? "";
  return typeof cell === "string" ? cell : String(cell);
}

/** The columns in which a row has a value. */
export function filledColumns({ cells }: Row): number[] {
  return cells.flatMap((cell, column) => (cell === "" ? [] : [column]));
}

/** `docs/tables.md` states each of these. */
export const TABLE_LIMITS = {
  textCells: 50_000_000,
  /** Over all sheets, with the blanks before the last value of a row. */
  workbookCells: 20_000_000,
  unpackedMegabytes: 256,
  workbookParts: 10_000,
} as const;

const UNSEEN = /[\u200B\uFEFF]/;

export function tidy(text: string): string {
  return (UNSEEN.test(text) ? text.split(UNSEEN).join("") : text).trim();
}

export function refusal(path: string, message: string, code: InputErrorCode = "invalid_table"): InputError {
  return new InputError(code, [{ path, message }]);
}

/** The line of a text file that a position is in, as a message names it. */
export function rowAt(source: string, text: string, position: number): string {
  return `${source}, row ${text.slice(0, position).split("\n").length}`;
}

export function refuseUnlessText(source: string, text: string): void {
  const at = text.indexOf("\0");
  if (at >= 0) throw refusal(rowAt(source, text, at), "is not text: save the file as CSV, TSV, XLSX or ODS");
}

/** A cell as a file without formats would spell it. */
export function plainText(cell: SheetCell): string {
  return typeof cell === "object" ? cell.plain : String(cell);
}
