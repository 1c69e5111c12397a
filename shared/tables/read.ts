import type { Instance, Person, Place } from "../instance/schema.js";
import { listOf } from "../names/quote.js";
import { accountFor } from "./account/account.js";
import { noteHeadings, suspectLastPlace } from "./account/rows.js";
import { optionName, type TableOptions } from "./options.js";
import { entriesOf, readRoll } from "./people/roll.js";
import { checkIds } from "./places/listed.js";
import { readRules } from "./places/rules.js";
import { type Plan, recognise } from "./recognise.js";
import { Report } from "./report.js";
import { ROLES, refusal, type TableFiles } from "./sheet.js";
import { findTables, openBooks } from "./sheets.js";
import { onlySource } from "./source.js";
import type { Table } from "./table/table.js";
import { readWishes } from "./wishes.js";

/** Opens the files, finds each role's table, works out what its columns are for, and reads them. `report` gets the notices. */
export async function instanceFromTables(
  files: TableFiles,
  options: TableOptions = {},
  report = new Report(),
): Promise<Instance> {
  const setting = { options, report };
  return readPlan(recognise(findTables(await openBooks(files, setting), setting)));
}

export function readPlan(plan: Plan): Instance {
  const table = requireTables(plan);
  const source = onlySource(plan, table);
  const all = entriesOf(table, plan.columns.ids);
  const roll = readRoll(table, plan.columns, all, source?.table === table && source.layout.hasRowPerChoice === true);
  const rules = plan.places && plan.placeColumns && readRules(plan.places, plan.placeColumns, roll.groups);
  const wishes = source ? readWishes(plan, source, table, roll, all) : [];
  const people = roll.people.map((person, index) => Object.assign(person, wishes[index]));
  const places = plan.registry.ids.map((id, index): Place => ({ id, ...rules?.[index] }));
  rename(people, places, plan.registry.renames(source?.table ?? table));
  accountFor(
    plan,
    table,
    source,
    people.reduce((sum, { count = 1 }) => sum + count, 0),
  );
  table.report.throwIfFaulty();

  const { measure, tolerance } = table.options;
  return { ...(measure !== undefined && { measure }), ...(tolerance !== undefined && { tolerance }), places, people };
}

/** Refuses what cannot be read at all. Returns the table of people. */
function requireTables(plan: Plan): Table {
  const { books, people, places, columns, placeColumns } = plan;
  for (const role of ROLES) {
    const book = books[role];
    if (!book || plan[role]) continue;
    const names = listOf(book.sheets.map(({ name = "" }) => name));
    throw refusal(book.file, `has the sheets ${names}: name the one of ${role} with ${optionName(`${role}Sheet`)}`);
  }
  if (!people) throw refusal("people", "a table of people is required");
  for (const role of ROLES) plan[role]?.checkRows();
  const ask = (table: Table, what: string): void =>
    table.fault(table.header, undefined, table.lacking(`name the column of ${what}`));
  if (columns.ids.length === 0) ask(people, `ids with ${optionName("idColumn")}`);
  if (columns.group === undefined) ask(people, `groups with ${optionName("groupColumn")}`);
  if (places && placeColumns?.id === undefined) ask(places, `ids with ${optionName("placeIdColumn")}`);
  if (columns.ids.length === 0 || (places && placeColumns?.id === undefined)) throw people.report.error();
  if (places && placeColumns?.id !== undefined) {
    checkIds(places, placeColumns.id);
    noteHeadings(places);
    suspectLastPlace(places, placeColumns.id);
  }
  return people;
}

function rename(people: Person[], places: Place[], renames: Map<string, string>): void {
  if (renames.size === 0) return;
  const renamed = (id: string | number): string | number => renames.get(String(id)) ?? id;
  for (const place of places) place.id = renamed(place.id);
  for (const person of people) if (person.eligible) person.eligible = person.eligible.map(renamed);
}
