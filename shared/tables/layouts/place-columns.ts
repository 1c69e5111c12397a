/** A column per place, whose cells rank or rate it: a form's grid, or a plain matrix. */
import { listOf, quote } from "../../names/quote.js";
import { NONE, optionName } from "../options.js";
import { isWeakName, type Places } from "../places/places.js";
import { type Row, refusal } from "../sheet.js";
import type { Table } from "../table/table.js";
import { isTotalLabel } from "../table/totals.js";
import { CHOICE, mentions, PLACE, RATING } from "../words/vocabulary.js";
import type { Finder, Layout, Scale, Search, Wishes } from "./layout.js";
import { type Family, familiesByForm, familiesOfKnown, familyOf, isBare, patternOf } from "./place-headers.js";
import { compact, holdRanks, type ScoreKind, Scores, scoreKind } from "./scores.js";

export const findPlaceColumns: Finder = (search) => {
  const { table, named } = search;
  if (named.placeColumns === NONE) return undefined;
  const family = named.placeColumns === undefined ? recognise(search) : fromOption(search, named.placeColumns);
  return family && layoutOf(table, family, search.places);
};

/** In a table of preferences, every column of scores stands for a place, known or not. */
function matrixOf({ table, places }: Search): Family {
  const members = table.unused().flatMap((column) => {
    const names = table.namesOf(column);
    const known =
      names.find((name) => places.has(name)) ?? (places.has(table.header.cells[column] ?? "") ? names[0] : undefined);
    if (known === undefined && (isTotalLabel(table.headers[column]) || scoreKind(table, column) === undefined))
      return [];
    return [{ column, name: known ?? names[1] ?? table.headers[column] }];
  });
  return { before: "", after: "", members };
}

function fromOption({ table, places }: Search, pattern: string): Family {
  const [before, after, ...more] = pattern.split("*");
  const where = table.where(table.header);
  if (after === undefined || more.length > 0) {
    throw refusal(where, `${optionName("placeColumns")} needs one * for the place's name, as in "Your rank [*]"`);
  }
  const known = places.isListed
    ? familiesOfKnown(table, places).find((family) => patternOf(family) === pattern)
    : undefined;
  const columns = table.unused().filter((column) => pattern !== "*" || scoreKind(table, column) !== undefined);
  const family = known ?? familyOf(table, columns, before, after);
  if (family.members.length === 0) throw refusal(where, table.lacking(`no column's header is like ${quote(pattern)}`));
  return family;
}

function kindOf(table: Table, { members }: Family): ScoreKind | undefined {
  const kinds = members.map(({ column }) => scoreKind(table, column)).filter((kind) => kind !== "empty");
  if (kinds.filter((kind) => kind === undefined).length * 2 >= kinds.length) return undefined;
  return (["words", "numbers", "ticks"] as const).find((kind) => kinds.includes(kind));
}

/** Ranks in words explain themselves, so they are preferred to numbers for the same places. */
function recognise(search: Search): Family | undefined {
  const { table } = search;
  const families = candidates(search).filter((family) => kindOf(table, family) !== undefined);
  const worded = families.filter((family) => kindOf(table, family) === "words");
  const best = worded.length > 0 ? worded : families;
  if (search.isDedicated && !search.isSettled && (best.length === 0 || (best.length === 1 && isBare(best[0])))) {
    const matrix = matrixOf(search);
    return matrix.members.length > 0 ? matrix : undefined;
  }
  if (best.length <= 1) return best[0];
  const fix = `set ${optionName("placeColumns")} to the one that holds the preferences, or to ${NONE}`;
  table.fault(
    table.header,
    undefined,
    `has several sets of columns for the places, ${listOf(best.map(patternOf))}: ${fix}`,
  );
  return undefined;
}

function candidates({ table, places, isSettled, isDedicated }: Search): Family[] {
  if (places.isListed || isSettled) {
    return familiesOfKnown(table, places).filter((family) => {
      const known = family.members.filter(({ name }) => places.has(name));
      if (known.length < (isBare(family) ? Math.min(2, places.ids.length || 2) : 2)) return false;
      if (!known.every(({ name }) => isWeakName(name)) || (isBare(family) && !isSettled)) return true;
      // "Test 1" and "Test 2" are not about teams 1 and 2.
      const stem = patternOf(family);
      return !isSettled && (stem.includes("[*]") || [PLACE, CHOICE, RATING].some((list) => mentions(stem, list)));
    });
  }
  const columnsOf = (...kinds: (ScoreKind | undefined)[]): number[] =>
    table.unused().filter((column) => table.headers[column] !== "" && kinds.includes(scoreKind(table, column)));
  const spoken = familiesByForm(table, columnsOf("words", "empty"));
  if (spoken.some((family) => kindOf(table, family) === "words")) return spoken;
  const worded = familyOf(table, columnsOf("words"), "", "");
  if (worded.members.length > 1) return [worded];
  const formed = familiesByForm(table, columnsOf("numbers", "ticks", "empty"));
  if (isDedicated) return columnsOf(undefined).length > 0 ? formed : [];
  if (formed.length > 0) return formed;
  // Bare numbers may be ages or marks, unless each row's are a ranking.
  const numeric = columnsOf("numbers");
  return holdRanks(table, numeric) ? [familyOf(table, numeric, "", "")] : [];
}

function layoutOf(table: Table, family: Family, places: Places): Layout {
  const columns = family.members.map(({ column }) => column);
  const kind = kindOf(table, family);
  // A tick may as well mean "cannot" as "can", so it too needs the option.
  const scale = kind === "words" ? "ranks" : table.options.matrix;
  table.use("placeColumns", columns);
  places.learn(family.members.map(({ name }) => name));
  return {
    about: "a column per place",
    option: "placeColumns",
    scale,
    read: (rows) => readRows(table, rows, columns, readHeader(table, family, places), scale),
  };
}

function readHeader(table: Table, { members }: Family, places: Places): string[] {
  const seen = new Set<string>();
  const ids = members.map(({ column, name }) => {
    const cell = table.header.cells[column] ?? "";
    if (name === "") {
      table.fault(table.header, column, "has values but no place");
      return name;
    }
    const id = places.idOf(table, table.header, column, String(cell) === name ? cell : name) ?? name;
    if (seen.has(id)) table.fault(table.header, column, "is a second column for this place");
    seen.add(id);
    return id;
  });
  const absent = places.ids.filter((id) => !seen.has(id));
  const message = `has no column for ${listOf(absent)}, so nobody can have chosen that`;
  if (absent.length > 0) table.report.notice("doubtful_place", table.sheet.source, message);
  suspectNeighbours(
    table,
    members.map(({ column }) => column),
    absent.length > 0,
  );
  return ids;
}

/** A like column beside the places' is one more, misspelt or not listed, if a place has none or the ranks have a hole for it. */
function suspectNeighbours(table: Table, columns: number[], isPlaceAbsent: boolean): void {
  for (const column of table.unused().filter((at) => at >= columns[0] - 1 && at <= columns[columns.length - 1] + 1)) {
    if (scoreKind(table, column) !== scoreKind(table, columns[0]) || isTotalLabel(table.headers[column])) continue;
    if (!isPlaceAbsent && (holdRanks(table, columns) || !holdRanks(table, [...columns, column]))) continue;
    const fix = `list it there as it is spelt here, or set ${optionName("ignoreColumn")} to its name`;
    table.fault(table.header, column, `is not in the table of places: ${fix}`);
    table.use("rule", column);
  }
}

function readRows(
  table: Table,
  rows: Row[],
  columns: number[],
  ids: string[],
  scale: Scale | undefined,
): (Wishes | undefined)[] {
  const scores = new Scores(table, columns, scale);
  return rows.map((row) => {
    const wishes: Required<Wishes> = { eligible: [], costs: [] };
    let hasAnswer = false;
    for (let at = 0; at < columns.length; at++) if (scores.add(wishes, ids[at], row, columns[at])) hasAnswer = true;
    return hasAnswer ? compact(wishes) : undefined;
  });
}
