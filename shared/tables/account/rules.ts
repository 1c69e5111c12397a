/** In the table of places, any unused column of numbers may be a rule. */
import { NONE, optionName } from "../options.js";
import { isAmount, type PlaceColumns, sizeIn } from "../places/columns.js";
import { isNumber, roughNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { mentions, words, wordsOf } from "../words/vocabulary.js";
import { placeHints } from "./hints.js";
import { refuseUnused } from "./refuse.js";

/** Numbers that describe a place, and are no rule. */
const DESCRIPTIVE = words(
  "id code floor level storey room building block year phone telephone tel fax ext extension zip postcode postal",
  "address street lat latitude lon lng long longitude price fee cost credits ects hours duration date time district",
  "etage raum plz telefon adresse jahr preis",
);
const SERIAL = words("no nr number num n");
const LIMITING = words("capacity many max maximum limit seats");

export function suspectRules(table: Table, { capacity }: PlaceColumns, headcount: number): void {
  const { capacityColumn, minSizeColumn } = table.options;
  if (capacityColumn === NONE) return;
  for (const column of table.unused().filter((at) => table.sample(at).length > 0)) {
    if (capacity === undefined && mayHoldCapacities(table, column)) {
      const fix = `set ${optionName("capacityColumn")} to its name, or to ${NONE}`;
      table.fault(table.header, column, `may hold the capacities: ${[fix, ...placeHints(table, column)].join("; ")}`);
    } else if (capacity !== undefined && minSizeColumn !== NONE && mayHoldRule(table, column, headcount)) {
      const options = `${optionName("minSizeColumn")} or ${optionName("capacityColumn")}`;
      const use = `if it holds the minimum sizes or the capacities, set ${options} to its name`;
      refuseUnused(
        table,
        column,
        "holds numbers that may be a rule, but was not used",
        ...placeHints(table, column),
        use,
      );
    }
  }
}

function mayHoldCapacities(table: Table, column: number): boolean {
  const header = table.headers[column];
  if (table.share(column, isNumber) === 1 || mentions(header, LIMITING)) return true;
  return !isDescriptive(table, column) && table.share(column, isAmount) >= 0.5;
}

/** A number that is no count of these people can be neither a limit that binds nor a minimum that is met. */
function mayHoldRule(table: Table, column: number, headcount: number): boolean {
  if (sizeIn(table.headers[column]) === "minSize") return true;
  const isCount = (value = -1): boolean => Number.isInteger(value) && value >= 0 && value <= headcount;
  if (isDescriptive(table, column) || table.share(column, isNumber) < 0.5) return false;
  return table.share(column, (cell) => isCount(roughNumber(cell))) > 0;
}

function isDescriptive(table: Table, column: number): boolean {
  const header = table.headers[column];
  if (sizeIn(header) || mentions(header, LIMITING)) return false;
  if (mentions(header, DESCRIPTIVE)) return true;
  const start = roughNumber(table.rows[0].cells[column] ?? "") ?? Number.NaN;
  const countsRows = table.rows.every(({ cells }, index) => roughNumber(cells[column] ?? "") === start + index);
  return countsRows && wordsOf(header).every((word) => SERIAL.has(word));
}
