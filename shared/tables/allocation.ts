import type { Assignment } from "../result.js";
import { withoutFormulaGuard } from "./csv-cell.js";
import { openBook } from "./formats/open.js";
import type { TableOptions } from "./options.js";
import { Report } from "./report.js";
import { refusal, type TableFile, textAt } from "./sheet.js";
import { Numbers } from "./table/numbers.js";
import { Table } from "./table/table.js";

const PERSON = ["person", "id"];
const PLACE = ["place"];
const EXPORTED_SHEET = /^Assignments( \d+)?$/;

/**
 * Reads an allocation from a table with the columns `person`, `place` and perhaps `count`, as results are written.
 * A row with a blank place is of someone who has none.
 */
export async function assignmentsFromTable(file: TableFile, options: TableOptions): Promise<Assignment[]> {
  const report = new Report();
  const { sheets } = await openBook(file, options.encoding, report);
  // Every row counts: the verifier names one that is nobody's.
  const tables = sheets.map(
    (sheet) => new Table(sheet, [...PERSON, ...PLACE], { options: { footer: "keep" }, report }),
  );
  const fitting = tables.filter(({ recognised }) => recognised > 1);
  const exported = fitting.filter(({ sheet }) => EXPORTED_SHEET.test(sheet.name ?? ""));
  const assignments = ([exported, fitting].find(({ length }) => length > 0) ?? tables).flatMap((table) => {
    const [person, place] = [PERSON, PLACE].map((names) => {
      const column = table.column(undefined, names);
      if (column !== undefined) return column;
      throw refusal(table.where(table.header), table.lacking(`expected a column named "${names[0]}"`));
    });
    const count = table.column(undefined, ["count"]);
    const numbers = new Numbers(table, [count], options.decimal);
    const restore = table.sheet.delimiter ? withoutFormulaGuard : String;
    table.checkRows();
    const placed = table.rows.filter((row) => textAt(row, place) !== "");
    return placed.map((row) => ({
      person: restore(table.name(row, person)),
      place: restore(table.name(row, place)),
      count: numbers.whole(row, count, 1),
    }));
  });
  report.throwIfFaulty();
  return assignments;
}
