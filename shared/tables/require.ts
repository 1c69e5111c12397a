/** Refuses what cannot be read at all: a table, sheet or column that is missing, and options that rule each other out. */
import { listOf } from "../names/quote.js";
import { noteHeadings, suspectLastPlace } from "./account/rows.js";
import { isNamed, NONE, optionName } from "./options.js";
import { teamsOf } from "./overrides.js";
import { goesWithoutGroups } from "./people/columns.js";
import { checkIds } from "./places/listed.js";
import type { EarlierResult } from "./previous/result.js";
import type { Plan } from "./recognise.js";
import { ROLES, refusal } from "./sheet.js";
import type { Table } from "./table/table.js";

/** Returns the table of people. */
export function requireTables(plan: Plan, earlier: EarlierResult | undefined): Table {
  const { books, people, places, columns, placeColumns } = plan;
  for (const role of ROLES) {
    const book = books[role];
    if (!book || plan[role]) continue;
    const names = listOf(book.sheets.map(({ name = "" }) => name));
    throw refusal(book.file, `has the sheets ${names}: name the one of ${role} with ${optionName(`${role}Sheet`)}`);
  }
  if (!people) throw refusal("people", "a table of people is required");
  refuseConflicts(plan, people, earlier);
  for (const role of ROLES) plan[role]?.checkRows();
  const ask = (table: Table, what: string): void =>
    table.fault(table.header, undefined, table.lacking(`name the column of ${what}`));
  if (columns.ids.length === 0)
    ask(people, `ids with ${optionName("idColumn")}, or add a header if this row is a person`);
  if (columns.group === undefined && !goesWithoutGroups(people.options))
    ask(people, `groups, or ${NONE} for no groups, with ${optionName("groupColumn")}`);
  if (places && placeColumns?.id === undefined) ask(places, `ids with ${optionName("placeIdColumn")}`);
  if (columns.ids.length === 0 || (places && placeColumns?.id === undefined)) throw people.report.error();
  if (places && placeColumns?.id !== undefined) {
    checkIds(places, placeColumns.id);
    noteHeadings(places);
    suspectLastPlace(places, placeColumns.id);
  }
  return people;
}

function refuseConflicts(
  { books, places, columns }: Plan,
  { options }: Table,
  earlier: EarlierResult | undefined,
): void {
  if (places && teamsOf(options)) {
    const leaveOut =
      books.places === books.people ? `set ${optionName("placesSheet")} to ${NONE}` : "leave the table out";
    const option = optionName(options.teams ? "teams" : "teamSize");
    const fix = `${leaveOut}, or keep its places and set ${optionName("evenSizes")} instead`;
    throw refusal(places.sheet.source, `lists places, but ${option} makes its own: ${fix}`);
  }
  const pooling = (["poolColumn", "poolCapacityColumn"] as const).find((option) => isNamed(options[option]));
  if (pooling && !places) throw refusal(optionName(pooling), "needs a table of places", "invalid_options");
  if (earlier && columns.previous !== undefined)
    throw refusal(optionName("previousColumn"), "cannot be given beside previous (--previous)", "invalid_options");
}
