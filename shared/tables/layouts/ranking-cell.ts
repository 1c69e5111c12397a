/** A column whose cells each hold a person's places in order: `Radio;Garden;Bridge`. */
import type { Places } from "../places/places.js";
import type { SheetCell } from "../sheet.js";
import type { Table } from "../table/table.js";
import type { Finder } from "./layout.js";
import { numbered, placeShare, placesIn, roughParts } from "./lists.js";
import { readRanked } from "./ranked.js";

/** A list may as well be ticked boxes as a ranking, so only the option or this very header makes it one. */
const HEADERS = ["ranking"];

export const findRankingCell: Finder = ({ table, places, named, isSettled }) => {
  const column = table.column(named.rankingColumn, HEADERS);
  if (column === undefined) return undefined;
  if (named.rankingColumn === undefined && !holdsRankings(table, column, places, isSettled)) return undefined;
  table.use("rankingColumn", column);
  const hasOtherSeparator = table.share(column, (cell) => /[\n|;>→]/.test(String(cell))) > 0.5;
  // Where the places are not listed, a comma belongs to a name if other cells are parted by something else.
  const partsOf = (cell: SheetCell): SheetCell[] =>
    (places.isListed ? placesIn(cell, places) : undefined) ??
    (hasOtherSeparator && !/[\n|;>→]/.test(String(cell)) ? [cell] : roughParts(String(cell)));
  places.learn(
    table.sample(column).flatMap((cell) => partsOf(cell).map((part) => numbered(String(part))?.name ?? part)),
  );
  return {
    about: "a column of rankings",
    option: "rankingColumn",
    scale: "ranks",
    read: (rows) =>
      readRanked(table, rows, places, ({ cells }, choose) => {
        for (const { name, number } of inOrder(partsOf(cells[column] ?? ""), places)) choose(column, name, number);
      }),
  };
};

function holdsRankings(table: Table, column: number, places: Places, isSettled: boolean): boolean {
  const isList = (cell: SheetCell): boolean => /\p{L}/u.test(String(cell)) && roughParts(String(cell)).length > 1;
  return table.holds(
    column,
    (cell) => isList(cell) && (!(places.isListed || isSettled) || placeShare(cell, places) > 0.5),
  );
}

/** Entries that carry their own numbers are ranked by those. */
function inOrder(parts: SheetCell[], places: Places): { name: SheetCell; number: number }[] {
  const entries = parts.map((part) => (places.isListed && places.has(part) ? undefined : numbered(String(part))));
  if (entries.every((entry) => entry !== undefined)) return entries.toSorted((a, b) => a.number - b.number);
  return parts.map((name, index) => ({ name, number: index + 1 }));
}
