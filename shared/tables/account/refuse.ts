import { quote } from "../../names/quote.js";
import { optionName } from "../options.js";
import type { Table } from "../table/table.js";

/** A fault for an unused column that may bear on the answer. It says how to use the column, and how to leave it out. */
export function refuseUnused(table: Table, column: number, cause: string, ...howToUse: string[]): void {
  const otherwise = `if it has no bearing, set ${optionName("ignoreColumn")} to ${quote(table.label(column))}`;
  table.fault(table.header, column, `${cause}: ${[...howToUse, otherwise].join("; ")}`);
}
