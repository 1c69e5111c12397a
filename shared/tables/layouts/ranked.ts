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
  // Each row's lists are copied out of these: an array that has been pushed to holds several times the room.
  const eligible: string[] = [];
  const costs: number[] = [];
  let length = 0;
  const choose: Choose = (column, cell, rank) => {
    const id = cell === "" ? undefined : places.idOf(table, row, column, cell);
    if (id === undefined) return;
    if (length === 0 || eligible.lastIndexOf(id, length - 1) < 0) {
      eligible[length] = id;
      costs[length++] = rank;
    } else if (twice.at(-1) !== row.number) twice.push(row.number);
  };
  const wishes = rows.map((next) => {
    row = next;
    length = 0;
    visit(row, choose);
    return length > 0 ? { eligible: eligible.slice(0, length), costs: costs.slice(0, length) } : undefined;
  });
  const message = `a place is chosen twice, and keeps its better rank, in ${someOf(twice, (number) => `row ${number}`)}`;
  if (twice.length > 0) table.report.notice("doubtful_ranks", table.sheet.source, message);
  return wishes;
}
