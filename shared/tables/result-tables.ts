/** A result as rows, each table with its header first. */

import type { Result } from "../result.js";
import { summaryRows, tradeoffRows } from "./results/figures.js";
import { assignmentRows, moveRows, unplacedRows } from "./results/people.js";
import { loadRows, placeRows } from "./results/places.js";
import type { Cell } from "./sheet.js";

/** In the order of a workbook's sheets. A result has a table if it has the table's `field`. */
const TABLES = {
  assignments: { title: "Assignments", field: "assignments", rows: assignmentRows },
  places: { title: "Balance", field: "places", rows: placeRows },
  summary: { title: "Summary", field: "status", rows: summaryRows },
  unplaced: { title: "Unplaced", field: "unplaced", rows: unplacedRows },
  moves: { title: "Moves", field: "moved", rows: moveRows },
  loads: { title: "Loads", field: "loads", rows: loadRows },
  tradeoff: { title: "Trade-off", field: "tradeoff", rows: tradeoffRows },
} as const;

export type ResultTable = keyof typeof TABLES;
export const RESULT_TABLES = Object.keys(TABLES) as ResultTable[];

/** A table that the result does not have is its header alone. */
export function rowsOf(result: Result, table: ResultTable): Cell[][] {
  return TABLES[table].rows(result);
}

export function tablesOf(result: Result): { table: ResultTable; title: string }[] {
  return RESULT_TABLES.filter((table) => result[TABLES[table].field]).map((table) => ({
    table,
    title: table === "places" && result.structure.groups === 0 ? "Places" : TABLES[table].title,
  }));
}
