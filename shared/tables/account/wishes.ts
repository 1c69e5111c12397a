/** In the table of people or of preferences: unused columns that look as if they say where people may go. */
import { listOf, quote } from "../../names/quote.js";
import { ELIGIBLE_HEADERS } from "../layouts/eligible-list.js";
import { LAYOUT_OPTIONS } from "../layouts/layout.js";
import { placeShare, placesIn } from "../layouts/lists.js";
import { type Family, familiesOfKnown, isBare, patternOf, placeWithin } from "../layouts/place-headers.js";
import { rankedHeaders } from "../layouts/rank-columns.js";
import { holdRanks, scoreKind } from "../layouts/scores.js";
import { isNamed, NONE, optionName } from "../options.js";
import { isWeakName } from "../places/places.js";
import type { Searched } from "../recognise.js";
import { textAt } from "../sheet.js";
import { CHOICE, mentions, words } from "../words/vocabulary.js";
import { personHints } from "./hints.js";
import { refuseUnused } from "./refuse.js";

const FALLBACK = words("backup reserve alternative fallback ersatz");
const RUNS_TRIED = 50;

/** An option that names the layout settles them all, as the user's own word. */
export function suspectWishes(searched: Searched): void {
  const { table, named, layouts, places } = searched;
  const costs = named.eligibleColumn === undefined ? table.column(undefined, ["costs"]) : undefined;
  if (costs !== undefined && table.unused().includes(costs) && !places.has(table.headers[costs])) {
    refuseUnused(table, costs, "needs a column of eligible places to go with", "add one");
  }
  if (LAYOUT_OPTIONS.some((option) => isNamed(named[option]))) return;
  if (named.eligibleColumn === NONE && !layouts.some(({ option }) => option === "choiceColumns")) return;
  const refused = suspectCells(searched);
  if (named.placeColumns !== undefined) return;
  const rest = table.unused().filter((column) => !refused.includes(column));
  const headed = suspectHeaders(searched);
  suspectScores(
    searched,
    rest.filter((column) => !headed.includes(column)),
  );
}

const hasLayout = ({ isSettled, layouts }: Searched): boolean => isSettled || layouts.length > 0;

/** Columns whose cells are places, or that stand where a choice is missing. Returns them. */
function suspectCells(searched: Searched): number[] {
  const { table, named } = searched;
  const ranked = new Map(rankedHeaders(table).map(({ column, kind }) => [column, kind]));
  const setAside = [
    ...(named.choiceColumns === NONE ? ranked.keys() : []),
    ...(named.eligibleColumn === NONE ? ELIGIBLE_HEADERS.flatMap((header) => table.columnsNamed(header)) : []),
  ];
  const causeOf = (column: number): string | undefined => {
    if (setAside.includes(column) || (named.rankingColumn === NONE && holdsLists(searched, column))) return undefined;
    if (namesPlaces(searched, column)) return "lists places";
    if (!hasLayout(searched) && ranked.get(column) === "stated") return "is called a choice";
    return searched.layouts.some(({ holes }) => holes?.includes(column))
      ? "stands where a choice is missing"
      : undefined;
  };
  return table.unused().filter((column) => {
    const cause = causeOf(column);
    if (!cause) return false;
    const hints = searched.isDedicated ? [] : personHints(table, column, searched.places);
    refuseUnused(table, column, `${cause}, but was not used`, ...hints, howToUse(searched, column));
    return true;
  });
}

function holdsLists({ table, places }: Searched, column: number): boolean {
  return table.share(column, (cell) => (placesIn(cell, places)?.length ?? 0) > 1) > 0;
}

function namesPlaces(searched: Searched, column: number): boolean {
  const { table, places } = searched;
  const isNaming =
    table.share(column, (cell) => placeShare(cell, places) >= 0.5) >
    (1 - table.share(column, (cell) => cell === "*")) / 2;
  // If nothing else says where people may go, a place inside a longer text is enough.
  if (!hasLayout(searched))
    return isNaming || table.holds(column, (cell) => !isWeakName(placeWithin(String(cell), places)?.name ?? "0"));
  if (!isNaming || !table.holds(column, isWeakName)) return isNaming;
  // Where places are numbers, so are years and marks. A further choice never repeats the others.
  if (mentions(table.headers[column], FALLBACK)) return true;
  const choices = table.usedAs("choiceColumns");
  const isNew = table
    .sampleRows()
    .every((row) => textAt(row, column) === "" || choices.every((at) => textAt(row, at) !== textAt(row, column)));
  const isNoChance = table.sample(column).length >= (mentions(table.headers[column], CHOICE) ? 3 : 8);
  return choices.length > 0 && isNew && isNoChance && table.share(column, (cell) => places.has(cell)) === 1;
}

function howToUse(searched: Searched, column: number): string {
  const name = quote(searched.table.label(column));
  const anywhere = hasLayout(searched) ? "" : `, or to ${NONE} to let everyone go anywhere`;
  const eligible = `set ${optionName("eligibleColumn")} to ${name}${anywhere}`;
  if (holdsLists(searched, column)) {
    return `if they are in order of preference, set ${optionName("rankingColumn")} to ${name}; if in no order, ${eligible}`;
  }
  const choice = `if it is a choice, name all choices, best first, in ${optionName("choiceColumns")}`;
  return hasLayout(searched) ? choice : `${choice}; if it is where each may go, ${eligible}`;
}

/** Columns that are named after places. Returns them. Those in among the ones that were read are a tool's other forms of the same answers. */
function suspectHeaders(searched: Searched): number[] {
  const { table, places } = searched;
  const isProse = (column: number): boolean =>
    table.holds(column, (cell) => String(cell).split(" ").length > 4) && table.variety(column) > 0.5;
  const read = table.usedAs("placeColumns");
  const isInterleaved = ({ members }: Family): boolean =>
    members[0].column < read[read.length - 1] && members[members.length - 1].column > read[0];
  return familiesOfKnown(table, places).flatMap((family) => {
    if (isInterleaved(family)) return [];
    const isTelling = (name: string): boolean => !isWeakName(name) || (isBare(family) && !hasLayout(searched));
    const members = family.members.filter(
      ({ column, name }) => places.has(name) && isTelling(name) && table.sample(column).length > 0 && !isProse(column),
    );
    if (members.length < (isBare(family) ? 1 : 2)) return [];
    const pattern = `set ${optionName("placeColumns")} to ${quote(patternOf(family))}`;
    const otherwise = read.length > 0 ? "to the form of those that do" : `to ${NONE}`;
    const fix = `if such columns hold the preferences, as ranks or numbers, ${pattern}; if not, set it ${otherwise}`;
    table.fault(table.header, members[0].column, `is named after a place, but was not used: ${fix}`);
    return family.members.map(({ column }) => column);
  });
}

/** Ranks under headers that name no place, such as a survey's `Q3_1`. "2nd" in one column is as likely a year of study. */
function suspectScores(searched: Searched, columns: number[]): void {
  const { table, places } = searched;
  const worded = columns.filter((column) => scoreKind(table, column) === "words");
  const numeric = hasLayout(searched) ? [] : columns.filter((column) => scoreKind(table, column) === "numbers");
  const runs = numeric.slice(0, RUNS_TRIED).map((_, index) => numeric.slice(index, index + places.ids.length));
  const suspects = [
    worded.filter((column) => table.holds(column, (cell) => mentions(String(cell), CHOICE))),
    !hasLayout(searched) && worded.length > 1 ? worded : [],
    table.options.matrix && numeric.length > 1 ? numeric : [],
    runs.find((run) => table.rows.length > 2 && holdRanks(table, run)) ?? [],
  ].find(({ length }) => length > 0);
  if (!suspects) return;
  const names = listOf(suspects.map((column) => table.label(column)));
  const fix = `name each after its place, as the table of places spells it; if they have no bearing, set ${optionName("placeColumns")} to ${NONE}`;
  table.fault(table.header, undefined, `${names} may rank the places, but no place is named above: ${fix}`);
}
