/** Unused columns that look as if they bear on the answer. Each is a fault that names the options that settle it. */
import { quote } from "../../names/quote.js";
import { ELIGIBLE_HEADERS } from "../layouts/eligible-list.js";
import { LAYOUT_OPTIONS } from "../layouts/layout.js";
import { placeShare, placesIn } from "../layouts/lists.js";
import { familiesOfKnown, isBare, patternOf } from "../layouts/place-headers.js";
import { rankedHeaders } from "../layouts/rank-columns.js";
import { scoreKind } from "../layouts/scores.js";
import { isNamed, NONE, optionName } from "../options.js";
import { isAmount, type PlaceColumns, sizeIn } from "../places/columns.js";
import { isWeakName } from "../places/places.js";
import type { Searched } from "../recognise.js";
import { textAt } from "../sheet.js";
import { isNumber, roughNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { CHOICE, mentions, words, wordsOf } from "../words/vocabulary.js";

const FALLBACK = words("backup reserve alternative fallback ersatz");
/** Numbers that describe a place, and are no rule. */
const DESCRIPTIVE = words(
  "id code floor level storey room building block year phone telephone tel fax ext extension zip postcode postal",
  "address street lat latitude lon lng long longitude price fee cost credits ects hours duration date time district",
  "etage raum plz telefon adresse jahr preis",
);
const SERIAL = words("no nr number num n");

function refuse(table: Table, column: number, cause: string, fix: string): void {
  const otherwise = `if it has no bearing, set ${optionName("ignoreColumn")} to ${quote(table.label(column))}`;
  table.fault(table.header, column, `${cause}: ${fix}; ${otherwise}`);
  table.use("rule", column);
}

/** In the table of people or of preferences. An option that names the layout settles all, as the user's own word. */
export function suspectWishes(searched: Searched): void {
  const { table, named, layouts, places, isSettled } = searched;
  const costs = named.eligibleColumn === undefined ? table.column(undefined, ["costs"]) : undefined;
  if (costs !== undefined && table.unused().includes(costs) && !places.has(table.headers[costs])) {
    refuse(table, costs, "needs a column of eligible places to go with", "add one");
  }
  if (LAYOUT_OPTIONS.some((option) => isNamed(named[option]))) return;
  if (named.eligibleColumn === NONE && !layouts.some(({ option }) => option === "choiceColumns")) return;
  const hasLayout = isSettled || layouts.length > 0;
  const ranked = new Map(rankedHeaders(table).map(({ column, kind }) => [column, kind]));
  const setAside = [
    ...(named.choiceColumns === NONE ? ranked.keys() : []),
    ...(named.eligibleColumn === NONE ? ELIGIBLE_HEADERS.flatMap((header) => table.columnsNamed(header)) : []),
  ];
  if (named.placeColumns === undefined && !layouts.some(({ option }) => option === "placeColumns")) {
    suspectPlaceHeaders(searched, hasLayout);
  }
  for (const column of table.unused().filter((at) => !setAside.includes(at))) {
    if (namesPlaces(searched, column, hasLayout) || (!hasLayout && ranked.get(column) === "stated")) {
      if (named.rankingColumn === undefined || !holdsLists(searched, column)) refusePlaces(searched, column, hasLayout);
    } else if (
      named.placeColumns === undefined &&
      scoreKind(table, column) === "words" &&
      holdsRanksOfPlaces(table, column, hasLayout)
    ) {
      refuse(
        table,
        column,
        "holds ranks, but its header names no place",
        "name it after the place, as the table of places spells it",
      );
    }
  }
}

/** "2nd" alone is as likely a year of study. */
function holdsRanksOfPlaces(table: Table, column: number, hasLayout: boolean): boolean {
  if (table.holds(column, (cell) => mentions(String(cell), CHOICE))) return true;
  const isRanks = (at: number): boolean => at >= 0 && at < table.headers.length && scoreKind(table, at) === "words";
  return !hasLayout && (isRanks(column - 1) || isRanks(column + 1));
}

function holdsLists({ table, places }: Searched, column: number): boolean {
  return table.share(column, (cell) => (placesIn(cell, places)?.length ?? 0) > 1) > 0;
}

function namesPlaces({ table, places }: Searched, column: number, hasLayout: boolean): boolean {
  const sample = table.sample(column).filter((cell) => cell !== "*");
  const shares = new Map([...new Set(sample)].map((cell) => [cell, placeShare(cell, places)]));
  if (sample.reduce((sum: number, cell) => sum + (shares.get(cell) ?? 0), 0) <= sample.length / 2) return false;
  if (!hasLayout || !table.holds(column, isWeakName)) return true;
  // Where places are numbers, so are years and marks. A further choice is called one, or never repeats the others.
  if ([CHOICE, FALLBACK].some((list) => mentions(table.headers[column], list))) return true;
  const choices = table.usedAs("choiceColumns");
  const isNew = table
    .sampleRows()
    .every((row) => textAt(row, column) === "" || choices.every((at) => textAt(row, at) !== textAt(row, column)));
  return choices.length > 0 && isNew && table.share(column, (cell) => places.has(cell)) === 1;
}

function refusePlaces(searched: Searched, column: number, hasLayout: boolean): void {
  const { table } = searched;
  const name = quote(table.label(column));
  const anywhere = hasLayout ? "" : `, or to ${NONE} to let everyone go anywhere`;
  const eligible = `set ${optionName("eligibleColumn")} to ${name}${anywhere}`;
  const fix = holdsLists(searched, column)
    ? `if they are in order of preference, set ${optionName("rankingColumn")} to ${name}; if in no order, ${eligible}`
    : `if it is a choice, name all choices, best first, in ${optionName("choiceColumns")}${hasLayout ? "" : `; if it is where each may go, ${eligible}`}`;
  refuse(table, column, "lists places, but was not used", fix);
}

function suspectPlaceHeaders({ table, places }: Searched, hasLayout: boolean): void {
  const isProse = (column: number): boolean =>
    table.holds(column, (cell) => String(cell).split(" ").length > 4) && table.variety(column) > 0.5;
  for (const family of familiesOfKnown(table, places)) {
    const members = family.members.filter(
      ({ column, name }) =>
        places.has(name) &&
        table.sample(column).length > 0 &&
        !isProse(column) &&
        (!isWeakName(name) || (isBare(family) && !hasLayout)),
    );
    if (members.length < (isBare(family) ? 1 : 2)) continue;
    const pattern = `set ${optionName("placeColumns")} to ${quote(patternOf(family))}`;
    const fix = `if such columns hold preferences, write them as ranks or numbers, and ${pattern}; if none does, set it to ${NONE}`;
    table.fault(table.header, members[0].column, `is named after a place, but was not used: ${fix}`);
    table.use("rule", ...family.members.map(({ column }) => column));
  }
}

/** In the table of places, any column of numbers may be a rule. */
export function suspectRules(table: Table, { capacity }: PlaceColumns, headcount: number): void {
  const { capacityColumn, minSizeColumn } = table.options;
  for (const column of table.unused()) {
    const said = wordsOf(table.headers[column]);
    const isNumeric = table.share(column, isNumber) >= 0.5;
    const isDescriptive =
      !sizeIn(table.headers[column]) &&
      (said.some((word) => DESCRIPTIVE.has(word)) ||
        (said.every((word) => SERIAL.has(word)) && isSerial(table, column)));
    if (capacity === undefined && capacityColumn === undefined) {
      const mayBeIt =
        table.share(column, isNumber) === 1 ||
        (!isDescriptive && (table.share(column, isAmount) >= 0.5 || sizeIn(table.headers[column]) === "capacity"));
      const fix = `set ${optionName("capacityColumn")} to its name, or to ${NONE}`;
      if (mayBeIt && table.sample(column).length > 0)
        table.fault(table.header, column, `may hold the capacities: ${fix}`);
    } else if (isNumeric && !isDescriptive && capacityColumn === undefined && minSizeColumn === undefined) {
      // A number that is no count of these people can be neither a limit that binds nor a minimum that is met.
      const isCount = (value = -1): boolean => Number.isInteger(value) && value >= 0 && value <= headcount;
      if (table.share(column, (cell) => isCount(roughNumber(cell))) === 0) continue;
      const fix = `if it holds minimum sizes or the capacities, set ${optionName("minSizeColumn")} or ${optionName("capacityColumn")} to its name`;
      refuse(table, column, "holds numbers that may be a rule, but was not used", fix);
    }
  }
}

function isSerial(table: Table, column: number): boolean {
  const start = roughNumber(table.rows[0].cells[column] ?? "") ?? Number.NaN;
  return table.rows.every(({ cells }, index) => roughNumber(cells[column] ?? "") === start + index);
}
