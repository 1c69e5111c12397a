import type { Row, SheetCell } from "../sheet.js";
import type { Table } from "../table/table.js";

/** The places, as people's cells and headers name them. */
export interface Places {
  /** Whether a table or an option lists them. Otherwise they are whatever people name. */
  readonly isListed: boolean;
  readonly ids: string[];
  /** Whether this is known to name a place. */
  has(cell: SheetCell): boolean;
  /** Where no table lists the places: from now on these are known to be some. */
  learn(cells: SheetCell[]): void;
  /** The id of the place that a cell names, if there is one so far. Nothing is counted or learnt. */
  find(cell: SheetCell): string | undefined;
  /** The id of the place that a filled cell names, or nothing if it spells a blank. An unknown place is a fault. */
  idOf(table: Table, row: Row, column: number, cell: SheetCell): string | undefined;
  /** Once all is read: the ids that are to give way to a better spelling. */
  renames(table: Table): Map<string, string>;
}

/** Numbers and letters turn up in columns of every kind, so finding one that is also a place's name says little. */
export function isWeakName(cell: SheetCell): boolean {
  return /^([\d.,]+|[A-Za-z]{1,2})$/.test(String(cell));
}
