import { groupBy } from "../names/keys.js";
import type { Assignment } from "../result.js";
import { withoutFormulaGuard } from "./csv-cell.js";
import { openBook } from "./formats/open.js";
import { eachOf, NONE, type TableOptions } from "./options.js";
import { completeColumns, namedColumns } from "./people/columns.js";
import { partsOfId } from "./people/roll.js";
import { Report } from "./report.js";
import { addedPairAt } from "./results/added-columns.js";
import { refusal, type TableFile, textAt } from "./sheet.js";
import { Numbers } from "./table/numbers.js";
import { Table } from "./table/table.js";

const PERSON = ["person", "id"];
const PLACE = ["place"];
const EXPORTED_SHEET = /^Assignments( \d+)?$/;

/** Every row counts: the verifier names one that is nobody's. */
const EVERY_ROW = { footer: "keep" } as const;

/**
 * Reads an allocation from a table with the columns `person`, `place` and perhaps `count`, as results are written, or
 * from an exported table of people. A row with a blank place is of someone who has none.
 */
export async function assignmentsFromTable(file: TableFile, options: TableOptions): Promise<Assignment[]> {
  const report = new Report();
  const { sheets } = await openBook(file, options.encoding, report);
  const tables = sheets.map((sheet) => new Table(sheet, [...PERSON, ...PLACE], { options: EVERY_ROW, report }));
  const exported = tables.filter(({ sheet, recognised }) => recognised > 1 && EXPORTED_SHEET.test(sheet.name ?? ""));
  const fitting = tables.filter(({ recognised, headers }) => recognised > 1 || addedPairAt(headers) >= 0);
  const assignments = ([exported, fitting].find(({ length }) => length > 0) ?? tables).flatMap((table) =>
    addedPairAt(table.headers) < 0 ? readRows(table, listedColumns(table), options) : readPeople(table, options),
  );
  report.throwIfFaulty();
  return assignments;
}

interface Columns {
  ids: number[];
  place: number;
  count?: number;
}

function listedColumns(table: Table): Columns {
  const [person, place] = [PERSON, PLACE].map(
    (names) => table.column(undefined, names) ?? refuseLacking(table, names[0]),
  );
  return { ids: [person], place, count: table.column(undefined, ["count"]) };
}

function refuseLacking(table: Table, name: string): never {
  throw refusal(table.where(table.header), table.lacking(`expected a column named "${name}"`));
}

/** The ids and counts are found as in any table of people. With a row per choice, each of a person's rows has their place. */
function readPeople(found: Table, options: TableOptions): Assignment[] {
  const ifThere = <Names extends string | string[]>(names?: Names): Names | undefined =>
    eachOf(names).every((name) => name === NONE || found.hasColumn(name)) ? names : undefined;
  const named = { idColumn: ifThere(options.idColumn), countColumn: ifThere(options.countColumn), groupColumn: NONE };
  const table = new Table(found.sheet, [...PERSON, ...PLACE], {
    options: { ...EVERY_ROW, ...named },
    report: found.report,
  });
  const place = addedPairAt(table.headers);
  table.setAside("previousColumn", [place, place + 1]);
  const { ids, count } = completeColumns(table, namedColumns(table));
  if (ids.length === 0) refuseLacking(table, PERSON[0]);
  const assignments = readRows(table, { ids, place, count }, options);
  const seats = groupBy(assignments, ({ person, place }) => JSON.stringify([person, place]));
  return [...seats.values()].map(([first]) => first);
}

function readRows(table: Table, { ids, place, count }: Columns, options: TableOptions): Assignment[] {
  const numbers = new Numbers(table, [count], options.decimal);
  const restore = table.sheet.delimiter ? withoutFormulaGuard : String;
  table.checkRows();
  const placed = table.rows.filter((row) => textAt(row, place) !== "");
  return placed.map((row) => ({
    person: partsOfId(table, row, ids)
      .map((part) => restore(part))
      .join(" "),
    place: restore(table.name(row, place)),
    count: numbers.whole(row, count, 1),
  }));
}
