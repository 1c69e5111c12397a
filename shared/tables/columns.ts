/** Which column holds what: as the options say, or else by the usual headers. */
import { headerKey } from "./names.js";
import { NONE, type TableOptions } from "./options.js";
import type { Table } from "./table.js";

const PERSON_NOUNS = ["person", "student", "pupil", "applicant", "participant"];
const PLACE_NOUNS = ["place", "school", "project", "centre", "center"];
const idsOf = (nouns: string[]): string[] => ["id", ...nouns.map((noun) => `${noun} id`)];

/** Where a table has several of a list, the earliest is taken. */
const USUAL = {
  personId: [...idsOf(PERSON_NOUNS), ...PERSON_NOUNS, "name"],
  group: ["group"],
  eligible: ["eligible", "eligible places"],
  costs: ["costs"],
  count: ["count", "headcount"],
  placeId: [...idsOf(PLACE_NOUNS), ...PLACE_NOUNS, "name"],
  capacity: ["capacity", "max size", "maximum size", "max capacity", "seats", "max", "maximum"],
  minSize: ["min size", "minimum size", "min capacity", "min", "minimum"],
  tolerance: ["tolerance", "max gap"],
};
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

export interface Choice {
  column: number;
  rank: number;
}

export interface PeopleColumns {
  id?: number;
  group?: number;
  eligible?: number;
  costs?: number;
  choices: Choice[];
  count?: number;
}

export interface PlaceColumns {
  id?: number;
  capacity?: number;
  minSize?: number;
  tolerance?: number;
}

/** The names that mark a row as the header. A bare "student" does not: it may well be a group. */
export function peopleHeaders({ idColumn, groupColumn, eligibleColumn }: TableOptions): string[] {
  const given = [idColumn, groupColumn, eligibleColumn].filter((name) => name !== undefined);
  return [...given, ...idsOf(PERSON_NOUNS), ...USUAL.group, ...USUAL.eligible, "choice 1", "choice 2"];
}

export function placeHeaders({ placeIdColumn, capacityColumn }: TableOptions): string[] {
  const given = [placeIdColumn, capacityColumn].filter((name) => name !== undefined);
  return [...given, ...USUAL.placeId, ...USUAL.capacity, ...USUAL.minSize, ...USUAL.tolerance];
}

export function peopleColumns(table: Table, options: TableOptions): PeopleColumns {
  // Naming one way of listing places rules out the other.
  const unless = (other: string | undefined): string | undefined =>
    other === undefined || other === NONE ? undefined : NONE;
  return {
    id: idColumn(table, options.idColumn, USUAL.personId),
    group: table.column(options.groupColumn, USUAL.group),
    eligible: table.column(options.eligibleColumn ?? unless(options.choiceColumns), USUAL.eligible),
    costs: table.column(undefined, USUAL.costs),
    choices: choiceColumns(table, options.choiceColumns ?? unless(options.eligibleColumn)),
    count: table.column(options.countColumn, USUAL.count),
  };
}

export function placeColumns(table: Table, options: TableOptions): PlaceColumns {
  return {
    id: idColumn(table, options.placeIdColumn, USUAL.placeId),
    capacity: table.column(options.capacityColumn, USUAL.capacity),
    minSize: table.column(undefined, USUAL.minSize),
    tolerance: table.column(undefined, USUAL.tolerance),
  };
}

/** A first column such as `EmployeeID` is a better id than a `name`. */
function idColumn(table: Table, given: string | undefined, usual: string[]): number | undefined {
  const first = table.headers.find((header) => header !== "") ?? "";
  return table.column(given, headerKey(first).endsWith("id") ? ["id", first] : usual);
}

function choiceColumns(table: Table, given: string | undefined): Choice[] {
  if (given !== undefined) {
    const columns = given.split("|").flatMap((name) => table.column(name.trim()) ?? []);
    return columns.map((column, index) => ({ column, rank: index + 1 }));
  }
  const choices = table.headers.map((header, column) => ({ column, rank: rankOf(header) }));
  return choices.filter(({ rank }) => rank > 0).sort((a, b) => a.rank - b.rank);
}

/** 2 for `choice 2`, `Preference #2`, `2nd choice` and `second choice`; 0 for other headers. */
function rankOf(header: string): number {
  const match = /^(?:choice|pref(?:erence)?)(\d+)$|^(.+)(?:choice|preference)$/.exec(headerKey(header));
  const ordinal = match?.[1] ?? match?.[2] ?? "";
  return /^\d+(st|nd|rd|th)?$/.test(ordinal) ? Number.parseInt(ordinal, 10) : ORDINALS.indexOf(ordinal) + 1;
}
