import type { Option, TableOptions } from "../options.js";
import type { Places } from "../places/places.js";
import type { Row } from "../sheet.js";
import type { Table } from "../table/table.js";

/** Where a person may go, and the rank, cost or rating of each place. With neither, anywhere. */
export interface Wishes {
  eligible?: string[];
  costs?: number[];
}

/** What a layout's numbers mean. A `list` gives eligibility, and any costs as they are. */
export type Scale = "list" | "ranks" | "costs" | "ratings";

/** The option of each layout, in the order in which they are looked for. */
export const LAYOUT_OPTIONS = [
  "eligibleColumn",
  "rankingColumn",
  "choiceColumns",
  "placeColumn",
  "placeColumns",
] as const satisfies Option[];

/** Every option that names a column of a layout. */
export const LAYOUT_COLUMNS = [...LAYOUT_OPTIONS, "rankColumn"] as const satisfies Option[];

/** One way in which a table says where people may go. */
export interface Layout {
  /** As a message calls it. */
  about: string;
  /** The option that names its columns, or rules it out. */
  option: (typeof LAYOUT_OPTIONS)[number];
  /** Absent where the table does not say, and `matrix` must. */
  scale: Scale | undefined;
  /** Whether a person has a row for each choice. */
  hasRowPerChoice?: boolean;
  /** Columns that stand where it lacks one. */
  holes?: number[];
  /** What each row says; `undefined` for one that gives no answer. */
  read(rows: Row[]): (Wishes | undefined)[];
}

export interface Search {
  table: Table;
  places: Places;
  /** The options that name a layout's columns in this table. */
  named: Pick<TableOptions, (typeof LAYOUT_COLUMNS)[number]>;
  /** Whether it is known already where people may go, so that this table need not say. */
  isSettled: boolean;
  /** Whether the table is there for nothing but preferences. */
  isDedicated: boolean;
}

/** Looks for a layout among a table's unused columns, and enters those that it takes in the ledger. */
export type Finder = (search: Search) => Layout | undefined;
