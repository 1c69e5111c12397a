/** Which columns of the people table say who someone is: as the options say, or else by their headers and cells. */
import { type AttributeRules, possibleNames } from "../attribute-options.js";
import { eachOf, isNamed, NONE, optionName, RULE_COLUMNS, type TableOptions, TIE_COLUMNS } from "../options.js";
import { teamsOf } from "../overrides.js";
import { addedPairAt, isOfEarlierExport } from "../results/added-columns.js";
import { idHeaders, leadingId } from "../table/ids.js";
import { isNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import {
  FAMILY_NAME,
  GIVEN_NAME,
  GROUP,
  isEmail,
  isTimestamp,
  mentions,
  NAME,
  PERSON,
  PLACE,
  type Words,
  words,
  wordsOf,
} from "../words/vocabulary.js";
import { type AttributeColumn, claimBalanced, claimNotAlone } from "./attributes.js";

const NOUNS = ["person", "student", "pupil", "applicant", "participant"];
/** Where a table has several of a list, the earliest is taken. */
const USUAL = { id: [...idHeaders(NOUNS), ...NOUNS, "name"], group: ["group"], count: ["count", "headcount"] };
const NUMBER = words("id number no nr num matrikelnummer nummer numéro número matricule matrícula");
const ADDRESS = words("email mail");
const OWN = words("your my full the what is please enter");
const SOMEONE_ELSE = words("parent guardian teacher tutor supervisor friend partner contact");

export interface PeopleColumns extends AttributeRules<AttributeColumn> {
  ids: number[];
  group?: number;
  count?: number;
  priority?: number;
  pin?: number;
  previous?: number;
}

/** The names that mark a row as the header. A bare "student" does not: it may well be a group. */
export function peopleHeaders(options: TableOptions): string[] {
  const { idColumn, groupColumn, eligibleColumn, rankingColumn } = options;
  const rules = [...RULE_COLUMNS.people, ...TIE_COLUMNS].flatMap((option) => eachOf(options[option]));
  const given = [...eachOf(idColumn), ...[groupColumn, eligibleColumn, rankingColumn, ...rules].filter(isNamed)];
  return [
    ...given,
    ...possibleNames(options),
    ...idHeaders(NOUNS),
    ...USUAL.group,
    "eligible",
    "eligible places",
    "choice 1",
    "choice 2",
  ];
}

/** The columns that the options or the usual headers name. `completeColumns` looks for the rest. */
export function namedColumns(table: Table): PeopleColumns {
  const { idColumn, countColumn } = table.options;
  const [priority, pin, previous] = RULE_COLUMNS.people.map((option) => table.claim(option));
  for (const option of TIE_COLUMNS) table.claim(option);
  const balance = claimBalanced(table);
  ignoreExported(table);
  const leading = leadingId(table, NOUNS, new Set([...PLACE, ...GROUP]));
  const ids =
    idColumn === undefined
      ? [table.column(undefined, leading.length > 0 ? leading : USUAL.id)]
      : eachOf(idColumn).map((name) => table.column(name));
  const group = namedGroup(table);
  return enter(table, {
    ids: ids.filter((column) => column !== undefined),
    group,
    count: table.column(countColumn, USUAL.count),
    balance,
    // Last, since its column may well be that of the groups.
    notAlone: claimNotAlone(table, group !== undefined),
    priority,
    pin,
    previous,
  });
}

/** Where a rule takes the `place` that an export added, the other added columns are known to hold no wishes. */
function ignoreExported(table: Table): void {
  const place = addedPairAt(table.headers);
  if (place < 0) return;
  const unused = table.unused();
  if (unused.includes(place)) return;
  table.use(
    "ignoreColumn",
    unused.filter((column) => column === place + 1 || isOfEarlierExport(table.headers[column])),
  );
}

function namedGroup(table: Table): number | undefined {
  const { groupColumn } = table.options;
  if (groupColumn !== NONE) return table.column(groupColumn, [...USUAL.group, ...GROUP]);
  const column = table.column(undefined, [NONE]);
  const message = `holds the groups, since ${optionName("groupColumn")} names it; for no groups, also set ${optionName("ignoreColumn")} to ${NONE}`;
  if (column !== undefined) table.report.notice("assumed_column", table.where(table.header, column), message);
  return column;
}

/** Whether a table in which no groups are found may do without. */
export function goesWithoutGroups(options: TableOptions): boolean {
  return options.groupColumn === NONE || options.balance !== undefined || teamsOf(options) !== undefined;
}

/** Looks for the ids and the groups among the columns that say nothing of places. */
export function completeColumns(table: Table, named: PeopleColumns): PeopleColumns {
  const { idColumn, groupColumn, balance } = table.options;
  const group = named.group ?? (groupColumn === undefined ? groupByContent(table) : undefined);
  table.use("groupColumn", group);
  const hasNoGroups = group === undefined && goesWithoutGroups(table.options);
  if (hasNoGroups && groupColumn === undefined && balance === undefined) {
    const message = `has no column of groups, so the teams are not balanced; to balance them, name one in ${optionName("groupColumn")}, or any number in ${optionName("balance")}`;
    table.report.notice("assumed_column", table.sheet.source, message);
  }
  const isSought = named.ids.length === 0 && idColumn === undefined && !(hasNoGroups && mayLackHeader(table));
  return enter(table, { ...named, ids: isSought ? idsByContent(table) : named.ids, group });
}

/** A bare list of names needs no other column, and its first person must not be taken for a header. */
function mayLackHeader(table: Table): boolean {
  const isHeaderWord = (word: string): boolean =>
    [PERSON, NAME, NUMBER, FAMILY_NAME, GIVEN_NAME, ADDRESS].some(
      (list) => list.has(word) || list.has(word.replace(/s$/, "")),
    );
  const isHeader = (text: string): boolean => !/[\d@]/.test(text) && wordsOf(text).some(isHeaderWord);
  return table.unused().length === table.headers.length && !table.headers.some(isHeader);
}

function enter(table: Table, columns: PeopleColumns): PeopleColumns {
  table.use("idColumn", ...columns.ids);
  table.use("groupColumn", columns.group);
  table.use("countColumn", columns.count);
  return columns;
}

/** A question such as "Which group are you in?", if it is the only one of its kind. */
function groupByContent(table: Table): number | undefined {
  const isAsked = (column: number): boolean => {
    const said = wordsOf(table.headers[column]);
    const at = said.findIndex((word) => GROUP.has(word));
    // "Age group" and "group size" are something else.
    return at > 0 && ["your", "which", "what"].includes(said[at - 1]) && said[at + 1] !== "size";
  };
  const unbalanced = table.usedAs("notAlone").filter((column) => !table.usedAs("balance").includes(column));
  const asked = [...table.unused(), ...unbalanced].filter((column) => isAsked(column) && table.variety(column) < 1);
  if (asked.length !== 1) return undefined;
  table.noteAssumed("the groups", "groupColumn", asked);
  return asked[0];
}

export function holdsTimes(table: Table, column: number): boolean {
  return table.holds(
    column,
    (cell) => (typeof cell === "object" && cell.amount === undefined) || isTimestamp(String(cell)),
  );
}

export function holdsEmails(table: Table, column: number): boolean {
  return !mentions(table.headers[column], SOMEONE_ELSE) && table.holds(column, (cell) => isEmail(String(cell)));
}

/** Such as `Student number` or `ID number`. */
export function holdsPersonalNumbers(table: Table, column: number): boolean {
  const said = wordsOf(table.headers[column]).filter((word) => !OWN.has(word) && !/^\d+$/.test(word));
  const isNumbered =
    said.some((word) => NUMBER.has(word)) && said.every((word) => NUMBER.has(word) || PERSON.has(word));
  return isNumbered && (said.length > 1 || said[0].length > 6) && table.sample(column).length > 0;
}

/** The columns that together hold a person's name: one, or the given name and the family name. */
export function nameColumns(table: Table, among: number[]): number[] {
  const filled = among.filter(
    (column) =>
      table.sample(column).length > 0 &&
      ![SOMEONE_ELSE, PLACE, GROUP].some((list) => mentions(table.headers[column], list)),
  );
  const isName = (column: number): boolean => mentions(table.headers[column], NAME);
  const isPart = (column: number, part: Words): boolean =>
    mentions(table.headers[column], part) && (isName(column) || wordsOf(table.headers[column]).length === 1);
  const given = filled.find((column) => isPart(column, GIVEN_NAME));
  const family = filled.find((column) => column !== given && isPart(column, FAMILY_NAME));
  const rest = family ?? filled.find((column) => column !== given && isName(column));
  return [given, rest].filter((column) => column !== undefined);
}

/** A student number, a name, an address, or failing those the column whose values differ most. */
function idsByContent(table: Table): number[] {
  const rows = table.sampleRows();
  const unused = table.unused();
  const filled = unused.filter(
    (column) => rows.every(({ cells }) => (cells[column] ?? "") !== "") && !holdsTimes(table, column),
  );
  const first = (test: (column: number) => boolean): number[] => filled.filter(test).slice(0, 1);
  const isOwn = (column: number): boolean => PERSON.has(wordsOf(table.headers[column]).join(" "));
  const mostVaried = filled.reduce((most, column) => Math.max(most, table.variety(column)), 0);
  const isVaried = (column: number): boolean =>
    table.variety(column) === mostVaried && table.variety(column) > 1 / rows.length;
  const ways = [
    first((column) => holdsPersonalNumbers(table, column)),
    first(isOwn),
    nameColumns(table, filled),
    first((column) => holdsEmails(table, column)),
    first((column) => isVaried(column) && !table.holds(column, isNumber)),
    first((column) => isVaried(column) && column === unused[0]),
  ];
  const ids = ways.find(({ length }) => length > 0) ?? [];
  if (ids.length > 0) table.noteAssumed("the ids", "idColumn", ids);
  return ids;
}
