/** Where each person may go, from the people table: an `eligible` column, or ranked choices. */
import type { Person } from "../instance/schema.js";
import type { Choice, PeopleColumns } from "./columns.js";
import { commonSpellings, type Directory } from "./names.js";
import { Numbers } from "./numbers.js";
import { NONE, optionName, type TableOptions } from "./options.js";
import type { Row } from "./sheet.js";
import type { Table } from "./table.js";

export type Eligibility = Pick<Person, "eligible" | "costs">;

const EVERY_PLACE = "*";
const ROWS_SAMPLED = 100;

function split(list: string, separator: string | RegExp = "|"): string[] {
  return list
    .split(separator)
    .map((part) => part.trim())
    .filter((part) => part !== "");
}

/** The places that people name, for when there is no table of places. */
export function placesNamed(table: Table, { eligible, choices }: PeopleColumns): string[] {
  if (eligible !== undefined && !table.rows.some((row) => table.text(row, eligible).includes("|"))) {
    const row = table.rows.find((candidate) => /[;,]/.test(table.text(candidate, eligible)));
    const fix = "part places with |, or give a table of places";
    if (row) table.fault(row, eligible, `could be one place or several: ${fix}`, row.cells[eligible]);
  }
  const names = table.rows.flatMap((row) =>
    eligible === undefined
      ? choices.flatMap(({ column }) => (table.text(row, column) === "" ? [] : table.name(row, column)))
      : table.text(row, eligible) === EVERY_PLACE
        ? []
        : split(table.name(row, eligible)),
  );
  table.faults.throwIfAny();
  return [...new Set(commonSpellings(names).values())];
}

export function readLists(
  table: Table,
  column: number,
  costsColumn: number | undefined,
  places: Directory,
  options: TableOptions,
): Eligibility[] {
  const numbers = new Numbers(table, [costsColumn], options.decimal);
  return table.rows.map((row) => {
    const list = table.text(row, column);
    const names = list === EVERY_PLACE ? undefined : namesIn(list, places);
    if (names?.length === 0) table.fault(row, column, `is empty: list places, or write ${EVERY_PLACE} for every place`);
    const eligible = names?.map((name) => placeId(table, row, column, name, places));
    if (costsColumn === undefined || table.text(row, costsColumn) === "") {
      return eligible ? { eligible: [...new Set(eligible)] } : {};
    }
    const cell = row.cells[costsColumn];
    const written = typeof cell === "number" ? [cell] : split(cell);
    const expected = (eligible ?? places.ids).length;
    if (written.length !== expected) table.fault(row, costsColumn, `expected ${expected} costs, parted by |`, cell);
    if (eligible && new Set(eligible).size < expected) table.fault(row, column, "lists a place twice", list);
    return {
      ...(eligible && { eligible }),
      costs: written.map((cost) => numbers.decimal(row, costsColumn, cost) ?? 0),
    };
  });
}

/** A place chosen twice keeps its better rank. */
export function readChoices(table: Table, choices: Choice[], places: Directory): Eligibility[] {
  for (const [index, { column, rank }] of choices.entries()) {
    if (rank === choices[index - 1]?.rank) table.fault(table.header, column, `is a second column of choice ${rank}`);
  }
  return table.rows.map((row) => {
    const eligible: string[] = [];
    const costs: number[] = [];
    for (const { column, rank } of choices) {
      const name = table.text(row, column);
      const id = name && placeId(table, row, column, name, places);
      if (id === "" || eligible.includes(id)) continue;
      eligible.push(id);
      costs.push(rank);
    }
    if (eligible.length === 0) table.fault(row, choices[0].column, "is empty: everyone needs at least one choice");
    return { eligible, costs };
  });
}

/** Without a known column of places everyone may go anywhere, which is wrong if another column lists them. */
export function suspectLists(table: Table, columns: PeopleColumns, places: Directory): void {
  const sample = table.rows.slice(0, ROWS_SAMPLED);
  const [suspect] = table.columnsWhere((_, column) => {
    if ([columns.id, columns.group, columns.count].includes(column)) return false;
    const names = sample.flatMap((row) => namesIn(table.text(row, column), places));
    return names.filter((name) => places.find(name) !== undefined).length > names.length / 2;
  });
  if (suspect === undefined) return;
  const fix = `name it in ${optionName("eligibleColumn")} or ${optionName("choiceColumns")}`;
  table.fault(table.header, suspect, `lists places: ${fix}, or set the former to ${NONE} to let everyone go anywhere`);
}

/** Commas, semicolons and line breaks part a list too, where that makes every part a place. */
function namesIn(list: string, places: Directory): string[] {
  const arePlaces = (names: string[]): boolean => names.every((name) => places.find(name) !== undefined);
  const names = split(list);
  if (arePlaces(names)) return names;
  return [[list], split(list, /[|;\n]/), split(list, /[|;,\n]/)].find(arePlaces) ?? names;
}

export function placeId(table: Table, row: Row, column: number, name: string, places: Directory): string {
  const place = places.find(name);
  if (place === undefined) table.fault(row, column, "is not in the table of places", name);
  return place === undefined ? name : places.ids[place];
}
