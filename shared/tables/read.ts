import { balanceNotices } from "../instance/notices.js";
import type { Instance, Person, Place } from "../instance/schema.js";
import { accountFor } from "./account/account.js";
import type { TableOptions } from "./options.js";
import { withOverrides } from "./overrides.js";
import { readAttributes, readBackAttributes } from "./people/attributes.js";
import { applyPins } from "./people/pins.js";
import { readPriorities, weighCosts } from "./people/priorities.js";
import { entriesOf, type Roll, readRoll } from "./people/roll.js";
import { readTies } from "./people/ties.js";
import { orderWaitingList, type Standing } from "./people/waiting-list.js";
import { readPools } from "./places/pools.js";
import { readRules } from "./places/rules.js";
import { Teams } from "./places/teams.js";
import { recallFromColumn, recallFromResult } from "./previous/recall.js";
import { type EarlierResult, readEarlier } from "./previous/result.js";
import { type Plan, recognise } from "./recognise.js";
import { Report } from "./report.js";
import { requireTables } from "./require.js";
import type { TableFiles } from "./sheet.js";
import { findTables, openBooks } from "./sheets.js";
import { onlySource } from "./source.js";
import type { Table } from "./table/table.js";
import { noteSilent, readWishes } from "./wishes.js";

/** Opens the files, finds each role's table, works out what its columns are for, and reads them. `report` gets the notices. */
export async function instanceFromTables(
  files: TableFiles,
  options: TableOptions = {},
  report = new Report(),
): Promise<Instance> {
  const setting = { options, report };
  const plan = recognise(findTables(await openBooks(files, setting), setting));
  return readPlan(plan, files.previous && (await readEarlier(files.previous, options)));
}

export function readPlan(plan: Plan, earlier: EarlierResult | undefined): Instance {
  const { registry, placeColumns } = plan;
  const table = requireTables(plan, earlier);
  const { options, report } = table;
  const source = onlySource(plan, table);
  const all = entriesOf(table, plan.columns.ids);
  const roll = readRoll(table, plan.columns, all, source?.table === table && source.layout.hasRowPerChoice === true);
  if (registry instanceof Teams) registry.makeFor(roll.people);
  const rules = plan.places && placeColumns && readRules(plan.places, placeColumns, roll.groups);
  const wishes = source && readWishes(plan, source, table, roll, all);
  const people = roll.people.map((person, index) => Object.assign(person, wishes?.[index]));
  const standing = readStanding(plan, table, roll, wishes ? people.filter((_, index) => !wishes[index]) : []);
  if (plan.columns.previous !== undefined) recallFromColumn(table, plan.columns.previous, roll, registry);
  if (earlier) recallFromResult(earlier, people, registry, report);
  const onAttributes = readAttributes(table, plan.columns, plan.columns.group, roll);
  const ties = readTies(table, plan.columns.ids, roll);

  const places = registry.ids.map((id, index): Place => ({ id, ...rules?.[index] }));
  rename(people, places, registry.renames(source?.table ?? table));
  const ids = places.map(({ id }) => String(id));
  const limits = plan.places && placeColumns ? readPools(plan.places, placeColumns, ids) : [];
  const headcount = people.reduce((sum, { count = 1 }) => sum + count, 0);
  accountFor(plan, table, source, headcount);
  report.throwIfFaulty();

  const read = {
    ...(!(registry instanceof Teams) && { places }),
    ...(limits.length > 0 && { limits }),
    ...ties,
    people,
  };
  const instance = withOverrides(read, options, onAttributes);
  report.add(balanceNotices(instance));
  readBackAttributes(instance, report);
  if (standing.priorities) weighCosts(instance, standing.priorities, ids);
  if (instance.allowUnplaced) orderWaitingList(instance, instance.places ?? places, standing, report);
  return instance;
}

/** Applies the pins, and reads who comes before whom. Someone who is pinned needs to give no answer. */
function readStanding({ columns, registry }: Plan, table: Table, roll: Roll, unanswered: Person[]): Standing {
  const pinned = columns.pin === undefined ? new Set<Person>() : applyPins(table, columns.pin, roll, registry);
  const silent = unanswered.filter((person) => !pinned.has(person));
  noteSilent(table, silent, roll.people.length);
  const priorities = columns.priority === undefined ? undefined : readPriorities(table, columns.priority, roll);
  return { priorities, pinned, silent: new Set(silent) };
}

function rename(people: Person[], places: Place[], renames: Map<string, string>): void {
  if (renames.size === 0) return;
  const renamed = (id: string | number): string | number => renames.get(String(id)) ?? id;
  for (const place of places) place.id = renamed(place.id);
  for (const person of people) {
    if (person.eligible) person.eligible = person.eligible.map(renamed);
    if (person.previous !== undefined) person.previous = renamed(person.previous);
  }
}
