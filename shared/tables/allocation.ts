import type { Assignment } from "../result.js";
import { withoutFormulaGuard } from "./csv-cell.js";
import { Faults } from "./faults.js";
import { Numbers } from "./numbers.js";
import { readSheets } from "./open.js";
import type { TableOptions } from "./options.js";
import type { TableFile } from "./sheet.js";
import { Table } from "./table.js";

const PERSON = ["person", "id"];
const PLACE = ["place"];

/** Reads an allocation from a table with the columns `person`, `place` and perhaps `count`, as results are written. */
export async function assignmentsFromTable(file: TableFile, options: TableOptions): Promise<Assignment[]> {
  const faults = new Faults();
  const sheets = await readSheets(file, options.encoding);
  const tables = sheets.map((sheet) => new Table(sheet, [...PERSON, ...PLACE], faults));
  const fitting = tables.filter(({ recognised }) => recognised > 1);
  const assignments = (fitting.length > 0 ? fitting : tables).flatMap((table) => {
    const person = table.column(undefined, PERSON) ?? table.lacks('expected a column named "person"');
    const place = table.column(undefined, PLACE) ?? table.lacks('expected a column named "place"');
    const count = table.column(undefined, ["count"]);
    const numbers = new Numbers(table, [count], options.decimal);
    const restore = table.sheet.delimiter ? withoutFormulaGuard : String;
    table.checkRows();
    return table.rows.map((row) => ({
      person: restore(table.name(row, person)),
      place: restore(table.name(row, place)),
      count: numbers.whole(row, count, 1),
    }));
  });
  faults.throwIfAny();
  return assignments;
}
