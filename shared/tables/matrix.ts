/** A preference matrix: a row per person, whose id comes first, and a column per place. */
import { type Eligibility, placeId } from "./eligibility.js";
import type { Directory } from "./names.js";
import { Numbers } from "./numbers.js";
import { optionName, type TableOptions } from "./options.js";
import { refusal } from "./sheet.js";
import type { Table } from "./table.js";

const FINEST_STEPS = 1000;

interface Preferences extends Eligibility {
  eligible: string[];
  costs: number[];
}

/** The corner above the ids may be blank, and there may be empty columns before it. */
function idColumnOf(table: Table): number {
  return [table.header, ...table.rows.slice(0, 1)]
    .map(({ cells }) => cells.findIndex((cell) => cell !== ""))
    .reduce((a, b) => Math.min(a, b));
}

function placeColumnsOf(table: Table): number[] {
  const idColumn = idColumnOf(table);
  return table.columnsWhere((_, column) => column > idColumn);
}

export function matrixPlaces(table: Table): string[] {
  return placeColumnsOf(table).map((column) => table.headers[column]);
}

/** Each person's preferences, in the order of `people`; `undefined` for one who has no row. */
export function readMatrix(
  table: Table,
  people: Directory,
  places: Directory,
  options: TableOptions,
): (Eligibility | undefined)[] {
  if (!options.matrix) {
    const meanings = "costs (lower is better) or ratings (higher is better, and 0 is not eligible)";
    throw refusal(table.sheet.source, `could hold ${meanings}: say which with ${optionName("matrix")}`);
  }
  const areRatings = options.matrix === "ratings";
  const idColumn = idColumnOf(table);
  const columns = placeColumnsOf(table);
  const ids = readHeader(table, idColumn, columns, places);
  const numbers = new Numbers(table, columns, options.decimal);
  const found = new Array<Preferences | undefined>(people.ids.length).fill(undefined);

  for (const row of table.rows) {
    const preferences: Preferences = { eligible: [], costs: [] };
    for (const [index, column] of columns.entries()) {
      const value = numbers.decimal(row, column);
      if (value === undefined || (areRatings && value === 0)) continue;
      if (areRatings && value < 0) table.fault(row, column, "a rating may not be negative", row.cells[column]);
      preferences.eligible.push(ids[index]);
      preferences.costs.push(value);
    }
    const id = table.text(row, idColumn);
    const person = people.find(id);
    if (person === undefined) table.fault(row, idColumn, "is not an id in the table of people", id);
    else if (found[person]) table.fault(row, idColumn, "is a second row for this person", id);
    else found[person] = preferences;
  }
  if (areRatings) ratingsToCosts(found.filter((preferences) => preferences !== undefined));
  return found;
}

function readHeader(table: Table, idColumn: number, columns: number[], places: Directory): string[] {
  if (columns.length === 0) table.lacks("expected a column of ids, then one column per place");
  for (let column = idColumn + 1; column < columns[columns.length - 1]; column++) {
    if (table.headers[column] === "" && table.rows.some((row) => table.text(row, column) !== "")) {
      table.fault(table.header, column, "has values but no place");
    }
  }
  const seen = new Set<string>();
  return columns.map((column) => {
    const id = placeId(table, table.header, column, table.headers[column], places);
    if (seen.has(id)) table.fault(table.header, column, "is a second column for this place");
    seen.add(id);
    return id;
  });
}

/**
 * A rating costs its distance from the best rating in the matrix, counted in steps of the scale: with ratings of
 * 1 and 0.5 the costs are 0 and 1. The scaling changes no optimum, and whole costs are quicker to prove optimal.
 */
function ratingsToCosts(people: Preferences[]): void {
  const ratings = new Set<number>();
  for (const { costs } of people) for (const rating of costs) ratings.add(rating);
  const scale = [...ratings];
  const best = scale.reduce((a, b) => Math.max(a, b), 0);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
  let steps = 1;
  while (steps <= FINEST_STEPS && !scale.every((rating) => isWhole((best - rating) * steps))) steps++;
  for (const person of people) {
    person.costs = person.costs.map((rating) =>
      steps <= FINEST_STEPS ? Math.round((best - rating) * steps) : best - rating,
    );
  }
}
