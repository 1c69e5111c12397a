/** A row per person and choice: a column of places, and one of their ranks, costs or ratings. */
import { groupBy } from "../../names/keys.js";
import { someOf } from "../../names/quote.js";
import { NONE, optionName } from "../options.js";
import { type Entries, keepOne, WHICH_COUNTS } from "../people/repeats.js";
import type { Places } from "../places/places.js";
import { type Row, textAt } from "../sheet.js";
import { isNumber, roughNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { CHOICE, COST, mentions, PLACE, RATING, words, wordsOf } from "../words/vocabulary.js";
import type { Finder, Scale, Search, Wishes } from "./layout.js";
import { compact, Scores, scoreKind } from "./scores.js";

const ORDER = words("order position reihenfolge ordre orden");

export const findChoiceRows: Finder = (search) => {
  const { table, places, named, isSettled } = search;
  const isAsked = named.placeColumn !== undefined || named.rankColumn !== undefined;
  if (named.placeColumn === NONE || (isSettled && !isAsked)) return undefined;
  const rankGiven = table.column(named.rankColumn);
  const placeColumn = table.column(named.placeColumn) ?? columnOfPlaces(search, rankGiven);
  if (placeColumn === undefined) return undefined;
  const rankColumn = named.rankColumn === undefined ? columnOfScores(table, placeColumn) : rankGiven;
  if (!isAsked && (rankColumn === undefined || !hasRepeats(table, [placeColumn, rankColumn]))) return undefined;
  if (rankColumn === undefined && named.rankColumn === undefined) {
    table.fault(
      table.header,
      undefined,
      table.lacking(`set ${optionName("rankColumn")} to the column of ranks, or to ${NONE}`),
    );
  }
  table.use("placeColumn", placeColumn);
  table.use("rankColumn", rankColumn);
  places.learn(table.sample(placeColumn));
  const scale = rankColumn === undefined ? "list" : scaleOf(table, rankColumn);
  return {
    about: "a row per person and choice",
    option: "placeColumn",
    scale,
    hasRowPerChoice: true,
    read: (rows) => readRows(table, rows, { placeColumn, rankColumn }, places, scale),
  };
};

const isScoreHeader = (header: string): boolean => [CHOICE, ORDER, COST, RATING].some((list) => mentions(header, list));

function columnOfPlaces({ table, places }: Search, rankColumn: number | undefined): number | undefined {
  const isCalledPlace = (column: number): boolean => mentions(table.headers[column], PLACE);
  const fitting = table.unused().filter((column) => {
    const header = table.headers[column];
    if (column === rankColumn || (table.holds(column, isNumber) && !isCalledPlace(column))) return false;
    if (places.isListed) return table.holds(column, (cell) => places.has(cell));
    return scoreKind(table, column) !== "words" && (isCalledPlace(column) || mentions(header, CHOICE));
  });
  const called = fitting.filter((column) => !table.holds(column, isNumber) || !isScoreHeader(table.headers[column]));
  return called.length === 1 ? called[0] : undefined;
}

function columnOfScores(table: Table, placeColumn: number): number | undefined {
  const scored = table
    .unused()
    .filter((column) => column !== placeColumn && ["words", "numbers"].includes(scoreKind(table, column) ?? ""));
  const called = scored.filter(
    (column) => scoreKind(table, column) === "words" || isScoreHeader(table.headers[column]),
  );
  const best = called.length > 0 ? called : scored;
  return best.length === 1 ? best[0] : undefined;
}

/** Whether people come back in several rows. Where their column is not known yet, no column may tell all rows apart. */
function hasRepeats(table: Table, own: number[]): boolean {
  const ids = table.usedAs("idColumn");
  const repeats = (columns: number[]): boolean => {
    const seen = new Set<string>();
    return table.rows.some(
      (row) => seen.size === seen.add(columns.map((column) => textAt(row, column)).join(" ")).size,
    );
  };
  const others = table.unused().filter((column) => !own.includes(column));
  return ids.length > 0 ? repeats(ids) : others.length > 0 && others.every((column) => repeats([column]));
}

function scaleOf(table: Table, column: number): Scale | undefined {
  if (scoreKind(table, column) === "words") return "ranks";
  if (table.options.matrix) return table.options.matrix;
  // A longer header may say that the highest number is the best.
  const said = wordsOf(table.headers[column]);
  if (said.length > 2 || said.some((word) => RATING.has(word))) return undefined;
  if (said.some((word) => COST.has(word))) return "costs";
  const isRank = said.some((word) => CHOICE.has(word) || ORDER.has(word));
  const isNoRank = (value = 1): boolean => !Number.isInteger(value) || value < 1;
  return isRank && table.share(column, (cell) => isNoRank(roughNumber(cell))) === 0 ? "ranks" : undefined;
}

function readRows(
  table: Table,
  rows: Row[],
  { placeColumn, rankColumn }: { placeColumn: number; rankColumn: number | undefined },
  places: Places,
  scale: Scale | undefined,
): (Wishes | undefined)[] {
  const scores = new Scores(table, rankColumn === undefined ? [] : [rankColumn], scale);
  return rows.map((row) => {
    const cell = row.cells[placeColumn] ?? "";
    const place = cell === "" ? undefined : places.idOf(table, row, placeColumn, cell);
    if (place === undefined) return undefined;
    if (rankColumn === undefined) return { eligible: [place] };
    const wishes: Required<Wishes> = { eligible: [], costs: [] };
    return scores.add(wishes, place, row, rankColumn) ? compact(wishes) : undefined;
  });
}

/** Joins each person's rows, by id. With `repeats`, one row counts for each place, and one for each rank. */
export function joinRows(
  table: Table,
  entries: Entries,
  wishes: (Wishes | undefined)[],
  scale: Scale,
): Map<string, Wishes> {
  const { rows, ids } = entries;
  const people = groupBy(
    [...rows.keys()].filter((index) => wishes[index]),
    (index) => ids[index],
  );
  const clashes = (keyOf: (wish: Wishes) => unknown): number[][] => {
    const keys = wishes.map((wish) => wish && keyOf(wish));
    const sets: number[][] = [];
    const seen = new Set<unknown>();
    for (const own of people.values()) {
      seen.clear();
      for (const index of own) seen.add(keys[index]);
      if (seen.size === own.length) continue;
      for (const [key, set] of groupBy(own, (index) => keys[index]))
        if (key !== undefined && set.length > 1) sets.push(set);
    }
    return sets;
  };
  const samePlace = clashes(({ eligible }) => eligible?.[0]);
  const sameRank = scale === "ranks" ? clashes(({ costs }) => costs?.[0]) : [];
  let kept: Set<Row> | undefined;
  if (table.options.repeats) kept = new Set(keepOne(table, entries, [...samePlace, ...sameRank]).rows);
  else {
    for (const [first, second] of samePlace) {
      const message = `repeats the person and the place of row ${rows[first].number}: ${WHICH_COUNTS}`;
      table.fault(rows[second], table.usedAs("placeColumn")[0], message);
    }
    const which = someOf(sameRank, (set) => `rows ${set.map((index) => rows[index].number).join(" and ")}`);
    const message = `one person gives several places the same rank, which makes them equally good, in ${which}`;
    if (sameRank.length > 0) table.report.notice("doubtful_ranks", table.sheet.source, message);
  }
  const joined = new Map<string, Wishes>();
  for (const [id, own] of people) {
    const counted = own.filter((index) => wishes[index]?.eligible?.length && (kept?.has(rows[index]) ?? true));
    const eligible = counted.map((index) => wishes[index]?.eligible?.[0] ?? "");
    joined.set(
      id,
      scale === "list" ? { eligible } : { eligible, costs: counted.map((index) => wishes[index]?.costs?.[0] ?? 0) },
    );
  }
  return joined;
}
