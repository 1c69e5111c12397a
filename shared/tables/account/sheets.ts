/** The sheets that were given no role. */
import { listOf, quote } from "../../names/quote.js";
import { familiesOfKnown } from "../layouts/place-headers.js";
import { NONE, optionName } from "../options.js";
import { isWeakName, type Places } from "../places/places.js";
import type { Plan } from "../recognise.js";
import { CLEAR, glanceAt, likeliestRole, roleScores } from "../roles.js";
import { ROLES, type Role } from "../sheet.js";
import type { Table } from "../table/table.js";

/** One that has to do with the places is a fault, unless the user has said where the table of its kind is. */
export function accountForSheets(plan: Plan, people: Table): void {
  const { options, report } = people;
  const used = ROLES.map((role) => plan[role]?.sheet);
  for (const book of new Set(Object.values(plan.books))) {
    const unused = book.sheets.filter((sheet) => !used.includes(sheet));
    for (const sheet of unused) {
      const table = glanceAt(sheet, options);
      const role = bearingOf(table, plan.registry, people);
      if (!role || options[`${role}Sheet`] !== undefined || (plan.books[role] ?? book) !== book) continue;
      const instead = plan[role] ? quote(plan[role].sheet.name ?? "") : NONE;
      const fix = `set ${optionName(`${role}Sheet`)} to ${quote(sheet.name ?? "")} to read it as the table of ${role}, or to ${instead} to leave it out`;
      report.fault(sheet.source, `names the places, but was not used: ${fix}`);
    }
    const names = [...unused.map(({ name = "" }) => name), ...book.hiddenSheets];
    const hidden = book.hiddenSheets.length > 0 ? ` (hidden: ${listOf(book.hiddenSheets)})` : "";
    if (names.length > 0)
      report.notice("unused_sheet", book.file, `these sheets were not used: ${listOf(names)}${hidden}`);
  }
}

/** The role that a sheet could have, if it names the places in a column or in its headers. */
function bearingOf(table: Table, places: Places, people: Table): Role | undefined {
  const scores = roleScores(table, [people]);
  const isClear = (role: Role): boolean => likeliestRole(scores) === role && scores[role] >= CLEAR;
  const holding = table.unused().filter((column) => {
    const cells = [...table.sample(column), table.headers[column]];
    const found = cells.filter((cell) => places.has(cell) && (!isWeakName(cell) || isClear("places")));
    const { size } = new Set(found.map(String));
    return (
      size >= Math.min(2, places.ids.length) && (found.length >= cells.length / 2 || size >= places.ids.length / 2)
    );
  });
  if (holding.some((column) => table.variety(column) === 1) && !isClear("people")) return "places";
  if (holding.length > 0) return isClear("people") ? "people" : "preferences";
  const hasPlaceHeaders = familiesOfKnown(table, places).some(
    ({ members }) => members.filter(({ name }) => places.has(name) && !isWeakName(name)).length > 1,
  );
  return hasPlaceHeaders && table.rows.length > 0 ? (isClear("people") ? "people" : "preferences") : undefined;
}
