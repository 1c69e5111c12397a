import type { Instance, Person, Place } from "../instance/schema.js";
import { type PeopleColumns, peopleColumns } from "./columns.js";
import { type Eligibility, placesNamed, readChoices, readLists, suspectLists } from "./eligibility.js";
import { Faults } from "./faults.js";
import { matrixPlaces, readMatrix } from "./matrix.js";
import { commonSpellings, Directory } from "./names.js";
import { Numbers } from "./numbers.js";
import { openTable, readSources, type TableFiles } from "./open.js";
import { NONE, optionName, type TableOptions } from "./options.js";
import { readPlaces } from "./places.js";
import { refusal } from "./sheet.js";
import type { Table } from "./table.js";

export type { TableFile } from "./sheet.js";

/** The people table, with what has been read from it so far. */
interface Roll {
  table: Table;
  columns: PeopleColumns;
  people: Person[];
}

/** Builds an instance from CSV, TSV or XLSX. An `InputError` names the file, row and column of each fault. */
export async function instanceFromTables(files: TableFiles, options: TableOptions = {}): Promise<Instance> {
  const sources = await readSources(files, options);
  if (!sources.people) throw refusal("people", "a table of people is required");
  const faults = new Faults();
  const roll = readRoll(openTable(sources.people, "people", options, faults), options);
  const groups = [...new Set(roll.people.map(({ group }) => String(group)))];
  const listed = sources.places && readPlaces(openTable(sources.places, "places", options, faults), groups, options);
  const listedIds = listed?.map(({ id }) => String(id));
  const matrix = sources.preferences && openTable(sources.preferences, "preferences", options, faults, listedIds);
  requireOneSource(roll, matrix !== undefined, listed !== undefined);

  const ids =
    listedIds ??
    (matrix ? [...new Set(commonSpellings(matrixPlaces(matrix)).values())] : placesNamed(roll.table, roll.columns));
  const eligibility = readEligibility(roll, matrix, new Directory(ids), options);
  faults.throwIfAny();

  const { measure, tolerance } = options;
  return {
    ...(measure !== undefined && { measure }),
    ...(tolerance !== undefined && { tolerance }),
    places: listed ?? ids.map((id): Place => ({ id })),
    people: roll.people.map((person, index) => Object.assign(person, eligibility[index])),
  };
}

function readRoll(table: Table, options: TableOptions): Roll {
  const columns = peopleColumns(table, options);
  const idColumn = columns.id ?? table.lacks(`name the column of ids with ${optionName("idColumn")}`);
  const groupColumn = columns.group ?? table.lacks(`name the column of groups with ${optionName("groupColumn")}`);
  const ids = table.ids(idColumn, (id) => id);
  const groups = table.rows.map((row) => table.name(row, groupColumn));
  const spellings = commonSpellings(groups);
  const numbers = new Numbers(table, [columns.count], options.decimal);
  const people = table.rows.map((row, index): Person => {
    const person = { id: ids[index], group: spellings.get(groups[index]) ?? groups[index] };
    const count = numbers.whole(row, columns.count, 1);
    return count === undefined ? person : { ...person, count };
  });
  return { table, columns, people };
}

function requireOneSource({ table, columns }: Roll, hasMatrix: boolean, hasPlaces: boolean): void {
  const sources = [
    ...(columns.eligible === undefined ? [] : ["a column of eligible places"]),
    ...(columns.choices.length === 0 ? [] : ["columns of choices"]),
    ...(hasMatrix ? ["a preference matrix"] : []),
  ];
  const options = `${optionName("eligibleColumn")} or ${optionName("choiceColumns")}`;
  if (sources.length > 1) {
    const fix = `keep one, by setting ${options} to ${NONE}`;
    throw refusal(table.where(table.header), `${sources.join(" and ")} each say where people may go: ${fix}`);
  }
  if (sources.length === 0 && !hasPlaces) {
    table.lacks(`nothing says where people may go: give a table of places or of preferences, or set ${options}`);
  }
}

function readEligibility(
  { table, columns, people }: Roll,
  matrix: Table | undefined,
  places: Directory,
  options: TableOptions,
): (Eligibility | undefined)[] {
  if (columns.eligible !== undefined) return readLists(table, columns.eligible, columns.costs, places, options);
  if (columns.costs !== undefined && options.eligibleColumn === undefined) {
    table.fault(table.header, columns.costs, "needs a column of eligible places to go with: add one, or rename this");
  }
  if (columns.choices.length > 0) return readChoices(table, columns.choices, places);
  if (!matrix) {
    if (options.eligibleColumn === undefined) suspectLists(table, columns, places);
    return [];
  }
  const found = readMatrix(matrix, new Directory(people.map(({ id }) => String(id))), places, options);
  for (const [index, row] of table.rows.entries()) {
    if (!found[index]) table.fault(row, columns.id ?? 0, `has no row in ${matrix.sheet.source}`, people[index].id);
  }
  return found;
}
