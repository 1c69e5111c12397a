/** Whatever the reading did not use is refused, if it looks as if it bears on the answer, or else reported. */
import { listOf, quote, someOf } from "../../names/quote.js";
import { eachOf, optionName } from "../options.js";
import type { Plan } from "../recognise.js";
import { ROLES } from "../sheet.js";
import type { Source } from "../source.js";
import type { Table } from "../table/table.js";
import { personHints, placeHints } from "./hints.js";
import { accountForRows } from "./rows.js";
import { suspectRules } from "./rules.js";
import { accountForSheets } from "./sheets.js";
import { suspectWishes } from "./wishes.js";

const COLUMNS_LISTED = 30;

export function accountFor(plan: Plan, people: Table, source: Source | undefined, headcount: number): void {
  for (const searched of plan.searched) suspectWishes(searched);
  if (plan.places && plan.placeColumns) suspectRules(plan.places, plan.placeColumns, headcount);
  accountForSheets(plan, people);
  const tables = ROLES.flatMap((role) => plan[role] ?? []);
  for (const table of tables) {
    accountForRows(table);
    accountForCells(table, hintsFor(plan, table));
  }
  accountForOptions(people, tables, source);
}

function hintsFor({ people, places, registry }: Plan, table: Table): string[] {
  if (table === people) return table.unused().flatMap((column) => personHints(table, column, registry));
  return table === places ? table.unused().flatMap((column) => placeHints(table, column)) : [];
}

function accountForCells(table: Table, hints: string[]): void {
  const { report, sheet, blanks } = table;
  const unused = table.unused().map((column) => table.label(column));
  const message = [`these columns were not used: ${listOf(unused, COLUMNS_LISTED)}`, ...hints].join("; ");
  if (unused.length > 0) report.notice("unused_column", sheet.source, message);
  const spellings = someOf([...blanks], ([spelling, where]) => `${quote(spelling)} (first in ${where})`);
  if (blanks.size > 0) report.notice("assumed_blank", sheet.source, `taken as a blank: ${spellings}`);
}

function accountForOptions({ options, report }: Table, tables: Table[], source: Source | undefined): void {
  for (const name of eachOf(options.ignoreColumn)) {
    if (tables.some((table) => table.hasColumn(name))) continue;
    report.fault(optionName("ignoreColumn"), "no table has a column of this name", name);
  }
  const scale = source?.layout.scale;
  if (options.matrix && scale !== options.matrix && !(options.matrix === "costs" && scale === "ranks")) {
    const why =
      scale === "ranks" ? "the ranks are given in words or by their order" : "there is no column of numbers per place";
    report.notice("unused_option", optionName("matrix"), `has no effect, since ${why}`);
  }
  if (options.unranked && (scale === undefined || scale === "list")) {
    report.notice("unused_option", optionName("unranked"), "has no effect, since nobody ranks the places");
  }
}
