import { someOf } from "../../names/quote.js";
import type { Places } from "../places/places.js";
import type { Row, SheetCell } from "../sheet.js";
import type { Table } from "../table/table.js";
import type { Wishes } from "./layout.js";

/** Adds a row's next choice, best first. */
export type Choose = (column: number, cell: SheetCell, rank: number) => void;

/** Reads each row's choices as `visit` gives them. A place chosen twice keeps its better rank. */
export function readRanked(
  table: Table,
  rows: Row[],
  places: Places,
  visit: (row: Row, choose: Choose) => void,
): (Wishes | undefined)[] {
  const twice: number[] = [];
  let row: Row;
  let eligible: string[];
  let costs: number[];
  const choose: Choose = (column, cell, rank) => {
    const id = cell === "" ? undefined : places.idOf(table, row, column, cell);
    if (id === undefined) return;
    if (!eligible.includes(id)) {
      eligible.push(id);
      costs.push(rank);
    } else if (twice.at(-1) !== row.number) twice.push(row.number);
  };
  const wishes = rows.map((next) => {
    row = next;
    eligible = [];
    costs = [];
    visit(row, choose);
    return eligible.length > 0 ? { eligible, costs } : undefined;
  });
  const message = `a place is chosen twice, and keeps its better rank, in ${someOf(twice, (number) => `row ${number}`)}`;
  if (twice.length > 0) table.report.notice("doubtful_ranks", table.sheet.source, message);
  return wishes;
}
