import { InputError, type InputErrorCode } from "../errors.js";

export interface TableFile {
  name: string;
  bytes: Uint8Array;
}

/** Trimmed text, empty for a blank cell, or a number that a workbook stores as one. */
export type Cell = string | number;

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number;
  cells: Cell[];
}

/** The rows of a text file, or of one sheet of a workbook, without those that are empty. */
export interface Sheet {
  /** The file, and the sheet if there are several: where a message says a fault is. */
  source: string;
  name?: string;
  delimiter?: string;
  rows: Row[];
}

/** `docs/tables.md` states each of these. */
export const TABLE_LIMITS = {
  textCells: 50_000_000,
  /** Over all sheets, with the blanks before the last value of a row. */
  workbookCells: 20_000_000,
  unpackedMegabytes: 256,
  workbookParts: 10_000,
} as const;

export function tidy(text: string): string {
  return text.replace(/[\u200B\uFEFF]/g, "").trim();
}

export function refusal(path: string, message: string, code: InputErrorCode = "invalid_table"): InputError {
  return new InputError(code, [{ path, message }]);
}
