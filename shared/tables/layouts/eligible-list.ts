/** A column whose cells list the places that a person may go to, in no order, and perhaps one of their costs. */
import { quote } from "../../names/quote.js";
import { optionName } from "../options.js";
import type { Places } from "../places/places.js";
import { type Row, type SheetCell, textAt } from "../sheet.js";
import { Numbers } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import type { Finder, Wishes } from "./layout.js";
import { placesIn, roughParts, split } from "./lists.js";

export const ELIGIBLE_HEADERS = ["eligible", "eligible places"];
const EVERY_PLACE = "*";
const LISTS_REMEMBERED = 100_000;

export const findEligibleList: Finder = ({ table, places, named }) => {
  const column = table.column(named.eligibleColumn, ELIGIBLE_HEADERS);
  if (column === undefined) return undefined;
  const costsColumn = table.column(undefined, ["costs"]);
  table.use("eligibleColumn", column);
  table.use("rule", costsColumn);
  places.learn(table.sample(column).flatMap((cell) => (cell === EVERY_PLACE ? [] : split(String(cell)))));
  return {
    about: "a column of eligible places",
    option: "eligibleColumn",
    scale: "list",
    read: (rows) => {
      const lists = readLists(table, rows, column, places);
      if (costsColumn !== undefined) return withCosts(table, rows, { column, costsColumn }, lists, places.ids.length);
      noteLostOrder(table, column, lists, places.ids.length);
      return lists.map((list) => (list ? { eligible: distinct(list) } : {}));
    },
  };
};

function distinct(list: string[]): string[] {
  const isShort = list.length < 10;
  return isShort && list.every((id, index) => list.indexOf(id) === index) ? list : [...new Set(list)];
}

function readLists(table: Table, rows: Row[], column: number, places: Places): (string[] | undefined)[] {
  if (!places.isListed && !rows.some((row) => textAt(row, column).includes("|"))) {
    const row = rows.find((candidate) => /[;,]/.test(textAt(candidate, column)));
    const fix = "part places with |, or give a table of places";
    if (row) table.fault(row, column, `could be one place or several: ${fix}`, row.cells[column]);
  }
  const remembered = new Map<SheetCell, SheetCell[]>();
  const namesIn = (cell: SheetCell): SheetCell[] => {
    if (!places.isListed) return split(String(cell));
    const names = remembered.get(cell) ?? placesIn(cell, places) ?? roughParts(String(cell));
    if (remembered.size < LISTS_REMEMBERED) remembered.set(cell, names);
    return names;
  };
  return rows.map((row) => {
    const cell = row.cells[column] ?? "";
    if (cell === EVERY_PLACE) return undefined;
    const ids = namesIn(cell).map((name) => places.idOf(table, row, column, name));
    const list = ids.every((id) => id !== undefined) ? ids : ids.filter((id) => id !== undefined);
    if (list.length === 0 && !table.options.allowUnplaced)
      table.fault(row, column, `is empty: list places, or write ${EVERY_PLACE} for every place`);
    return list;
  });
}

function withCosts(
  table: Table,
  rows: Row[],
  { column, costsColumn }: { column: number; costsColumn: number },
  lists: (string[] | undefined)[],
  placeCount: number,
): Wishes[] {
  const numbers = new Numbers(table, [costsColumn], table.options.decimal);
  return rows.map((row, index) => {
    const eligible = lists[index];
    const cell = row.cells[costsColumn] ?? "";
    if (cell === "") return eligible ? { eligible: distinct(eligible) } : {};
    const written = typeof cell === "string" ? split(cell) : [cell];
    const expected = eligible?.length ?? placeCount;
    if (written.length !== expected) table.fault(row, costsColumn, `expected ${expected} costs, parted by |`, cell);
    if (eligible && new Set(eligible).size < expected)
      table.fault(row, column, "lists a place twice", row.cells[column]);
    const costs = written.map((cost) => numbers.filled(row, costsColumn, cost));
    return eligible ? { eligible, costs } : { costs };
  });
}

/** Lists that differ in nothing but their order are rankings. */
function noteLostOrder(table: Table, column: number, lists: (string[] | undefined)[], placeCount: number): void {
  if (!lists.every((list) => list?.length === placeCount) || lists.every((list) => list?.[0] === lists[0]?.[0])) return;
  const message = `lists every place for everyone, in orders that play no part; if they are rankings, set ${optionName("rankingColumn")} to ${quote(table.label(column))}`;
  table.report.notice("doubtful_ranks", table.where(table.header, column), message);
}
