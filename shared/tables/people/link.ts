/** How the rows of a table of preferences are matched to the people. */
import { Directory } from "../../names/directory.js";
import { headerKey } from "../../names/keys.js";
import { quote } from "../../names/quote.js";
import { optionName } from "../options.js";
import { plainText, type Row, refusal, type SheetCell, textAt } from "../sheet.js";
import type { Table } from "../table/table.js";
import { holdsEmails, holdsPersonalNumbers, holdsTimes, nameColumns } from "./columns.js";
import { type Entries, keepOne, WHICH_COUNTS } from "./repeats.js";

const RESPONSE_NUMBER = /^(|id|#|(response|respondent|submission)id)$/;

/** Columns of the two tables that hold the same thing. */
export interface Link {
  people: number[];
  preferences: number[];
}

type FindRow = (row: Row, own: number[]) => number | undefined;

function keyOf(row: Row, columns: number[], spell: (cell: SheetCell) => string): string {
  if (columns.length === 1) return spell(row.cells[columns[0]] ?? "");
  return columns.flatMap((column) => spell(row.cells[column] ?? "") || []).join(" ");
}

/** Finds the row that has the key of a row of another table, as the cells are shown or else without their formats. */
function finderOf(rows: Row[], columns: number[]): FindRow {
  let shown: Directory | undefined;
  let plain: Directory | undefined;
  return (row, own) => {
    shown ??= new Directory(rows.map((other) => keyOf(other, columns, String)));
    const found = shown.find(keyOf(row, own, String));
    if (found !== undefined) return found;
    plain ??= new Directory(rows.map((other) => keyOf(other, columns, plainText)));
    return plain.find(keyOf(row, own, plainText));
  };
}

function findsHalf(find: FindRow, rows: Row[], own: number[]): boolean {
  return rows.filter((row) => find(row, own) !== undefined).length >= rows.length / 2;
}

/** A matrix has the ids first. A form's export has them anywhere, or has only the people's addresses or names. */
export function findLink(people: Table, ids: number[], preferences: Table): Link {
  const columns = preferences.unused();
  const [first = 0] = columns;
  // A form numbers its responses, and those numbers may well be among the ids by chance.
  const isSerial =
    columns.some((column) => holdsTimes(preferences, column)) &&
    RESPONSE_NUMBER.test(headerKey(preferences.headers[first]));
  const mayHoldIds = (column: number): boolean =>
    holdsPersonalNumbers(preferences, column) ||
    !preferences.holds(column, (cell) => typeof cell !== "string" || /^[\d.,-]*$/.test(cell));
  const others = columns.slice(1).filter(mayHoldIds);
  const isMatrix = others.length === 0 && ids.length === 1 && !holdsEmails(preferences, first);
  const found = isMatrix ? undefined : bestLink(people, ids, preferences, isSerial ? others : [first, ...others]);
  const link = found ?? { people: ids, preferences: [first] };
  if (isSerial) preferences.use("rule", first);
  preferences.use("idColumn", ...link.preferences);
  if (link.people === ids) return link;
  people.use("rule", ...link.people);
  const message = `rows were matched to people by ${quote(people.label(link.people[0]))}; if that is wrong, set ${optionName("idColumn")}`;
  preferences.report.notice("assumed_column", preferences.sheet.source, message);
  return link;
}

function bestLink(people: Table, ids: number[], preferences: Table, columns: number[]): Link | undefined {
  const spare = people.unused();
  const keys = [
    ids,
    ...spare.filter((at) => holdsEmails(people, at) || holdsPersonalNumbers(people, at)).map((at) => [at]),
    nameColumns(people, spare),
  ];
  const sample = preferences.sampleRows();
  const owns = [...columns.map((column) => [column]), nameColumns(preferences, preferences.unused())];
  for (const key of keys.filter(({ length }) => length > 0)) {
    const find = finderOf(people.rows, key);
    const namesakes = key.flatMap((column) =>
      preferences.columnsNamed(people.label(column)).filter((at) => columns.includes(at)),
    );
    const own = [namesakes, ...owns].find((of) => of.length > 0 && findsHalf(find, sample, of));
    if (own) return { people: key, preferences: own };
  }
  return undefined;
}

export function refuseTransposed(table: Table, link: Link, roll: Entries): void {
  const firstIds = new Set(roll.ids.slice(0, table.headers.length));
  if (table.headers.filter((header) => firstIds.has(header)).length <= table.headers.length / 2) return;
  // Where people and places are both numbered, the headers are ids by chance.
  if (findsHalf(finderOf(roll.rows, link.people), table.sampleRows(), link.preferences)) return;
  const message = "has a column per person: turn it so that it has a row per person and a column per place";
  throw refusal(table.where(table.header), message);
}

/** The person of each row of the preferences. A row that is nobody's is a fault, and has -1. */
export function linkRows(table: Table, link: Link, roll: Entries): number[] {
  const find = finderOf(roll.rows, link.people);
  const isById = link.people.length === 1 && link.preferences.length === 1 && table.rows.length <= roll.ids.length;
  const [column] = link.preferences;
  return table.rows.map((row, index) => {
    // Both tables are often in the same order.
    if (isById && row.cells[column] === roll.ids[index] && row.cells[column] === roll.rows[index].cells[link.people[0]])
      return index;
    const person = find(row, link.preferences);
    if (person === undefined) table.fault(row, column, "is not an id in the table of people", textAt(row, column));
    return person ?? -1;
  });
}

/** Each person's row of the preferences, if they have one. */
export function rowsOfPeople(table: Table, link: Link, roll: Entries): (Row | undefined)[] {
  const { repeats } = table.options;
  const [column] = link.preferences;
  const people = linkRows(table, link, roll);
  const firsts = new Int32Array(roll.ids.length).fill(-1);
  const rows = new Array<Row | undefined>(roll.ids.length).fill(undefined);
  const sets = new Map<number, number[]>();
  for (const [index, row] of table.rows.entries()) {
    const person = people[index];
    if (person < 0) continue;
    const earlier = rows[person];
    if (!earlier || repeats === "last") rows[person] = row;
    if (!earlier) firsts[person] = index;
    else if (!repeats)
      table.fault(
        row,
        column,
        `is a second row for the person of row ${earlier.number}: ${WHICH_COUNTS}`,
        row.cells[column],
      );
    else if (!sets.get(person)?.push(index)) sets.set(person, [firsts[person], index]);
  }
  if (sets.size > 0)
    keepOne(table, { rows: table.rows, ids: people.map((person) => roll.ids[person]) }, [...sets.values()]);
  return rows;
}
