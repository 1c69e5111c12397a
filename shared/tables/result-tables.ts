/** A result as rows, each table with its header first. */

import type { Result } from "../result.js";
import { attributesOf } from "../wording/attributes.js";
import { attributeTables, balanceRows } from "./results/attributes.js";
import { summaryRows, tradeoffRows } from "./results/figures.js";
import { assignmentRows, friendlessRows, moveRows, unplacedRows } from "./results/people.js";
import { loadRows, placeRows } from "./results/places.js";
import type { Cell } from "./sheet.js";

/** In the order of a workbook's sheets. A result has a table if it has its `field`; `balance` needs attributes too. */
const TABLES = {
  assignments: { title: "Assignments", field: "assignments", rows: assignmentRows },
  places: { title: "Balance", field: "places", rows: placeRows },
  summary: { title: "Summary", field: "status", rows: summaryRows },
  unplaced: { title: "Unplaced", field: "unplaced", rows: unplacedRows },
  moves: { title: "Moves", field: "moved", rows: moveRows },
  friendless: { title: "Without a friend", field: "friendless", rows: friendlessRows },
  loads: { title: "Loads", field: "loads", rows: loadRows },
  tradeoff: { title: "Trade-off", field: "tradeoff", rows: tradeoffRows },
  balance: { title: "Balance by attribute", field: "places", rows: balanceRows },
} as const;

export type ResultTable = keyof typeof TABLES;
const RESULT_TABLES = Object.keys(TABLES) as ResultTable[];

/** `people` is the user's own table, and so takes more than the result. */
export type ExportTable = ResultTable | "people";
export const EXPORT_TABLES: ExportTable[] = [...RESULT_TABLES, "people"];

/** A table that the result does not have is its header alone. */
export function rowsOf(result: Result, table: ResultTable): Cell[][] {
  return TABLES[table].rows(result);
}

export function tablesOf(result: Result): { table: ResultTable; title: string }[] {
  const has = (table: ResultTable): boolean =>
    result[TABLES[table].field] !== undefined && (table !== "balance" || attributesOf(result.places).length > 0);
  return RESULT_TABLES.filter(has).map((table) => ({
    table,
    title: table === "places" && result.structure.groups === 0 ? "Places" : TABLES[table].title,
  }));
}

/** By title: the tables that the result has, but in place of `balance` one for each attribute. */
export function sheetsOf(result: Result): Record<string, Cell[][]> {
  return Object.fromEntries(
    tablesOf(result).flatMap(({ table, title }) =>
      table === "balance" ? attributeTables(result) : [[title, rowsOf(result, table)]],
    ),
  );
}
