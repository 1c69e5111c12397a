import { balanceNotices } from "../instance/notices.js";
import type { Instance, Person, Place } from "../instance/schema.js";
import type { Pin, Source } from "../source.js";
import { accountFor } from "./account/account.js";
import { filesOf, sheetOf } from "./keep-source.js";
import type { TableOptions } from "./options.js";
import { withOverrides } from "./overrides.js";
import { readAttributes, readBackAttributes } from "./people/attributes.js";
import { applyPins } from "./people/pins.js";
import { cutLists, readPriorities, takeWorstRank, weighCosts, weighed } from "./people/priorities.js";
import { entriesOf, type Roll, readRoll } from "./people/roll.js";
import { readTies } from "./people/ties.js";
import { orderWaitingList, type Standing } from "./people/waiting-list.js";
import { readPools } from "./places/pools.js";
import { readRules } from "./places/rules.js";
import { Teams } from "./places/teams.js";
import { recallFromColumn, recallFromResult } from "./previous/recall.js";
import { type EarlierResult, readEarlier } from "./previous/result.js";
import type { Reading } from "./reading.js";
import { type Plan, recognise } from "./recognise.js";
import { Report } from "./report.js";
import { requireTables } from "./require.js";
import type { TableFile, TableFiles } from "./sheet.js";
import { findTables, openBooks } from "./sheets.js";
import { onlySource } from "./source.js";
import type { Table } from "./table/table.js";
import { noteSilent, readWishes } from "./wishes.js";

/** `describe` gives the source, less the files. It holds on to the tables. */
interface Read {
  instance: Instance;
  describe: () => Source;
}

/** Opens the files, finds each role's table, works out what its columns are for, and reads them. */
export async function readFiles(files: TableFiles, options: TableOptions, withSource: boolean): Promise<Reading> {
  const report = new Report();
  const setting = { options, report };
  const plan = recognise(findTables(await openBooks(files, setting), setting));
  const { instance, describe } = readPlan(plan, await readPrevious(plan, files.previous, options));
  const source = withSource && { ...describe(), ...filesOf(files, options, report) };
  return { instance, notices: report.notices, ...(source && { source }) };
}

/** An exported table of people has its ids where this one has. */
export async function readPrevious(
  { people, columns }: Plan,
  file: TableFile | undefined,
  options: TableOptions,
): Promise<EarlierResult | undefined> {
  const ids = people ? columns.ids.map((column) => people.label(column)) : [];
  return file && readEarlier(file, ids.length > 0 ? { ...options, idColumn: ids } : options);
}

export function readPlan(plan: Plan, earlier: EarlierResult | undefined): Read {
  const { registry, placeColumns } = plan;
  const table = requireTables(plan, earlier);
  const { options, report } = table;
  const source = onlySource(plan, table);
  const all = entriesOf(table, plan.columns.ids);
  const hasRowPerChoice = source?.table === table && source.layout.hasRowPerChoice === true;
  const roll = readRoll(table, plan.columns, all, hasRowPerChoice);
  if (registry instanceof Teams) registry.makeFor(roll.people);
  const rules = plan.places && placeColumns && readRules(plan.places, placeColumns, roll.groups);
  const { wishes, unrankedCost } = source ? readWishes(plan, source, table, roll, all) : {};
  const people = roll.people.map((person, index) => Object.assign(person, wishes?.[index]));
  const unanswered = wishes ? people.filter((_, index) => !wishes[index]) : [];
  const { priorities, pins, silent } = readStanding(plan, table, roll, unanswered);
  if (plan.columns.previous !== undefined) recallFromColumn(table, plan.columns.previous, roll, registry);
  if (earlier) recallFromResult(earlier, people, registry, report);
  const onAttributes = readAttributes(table, plan.columns, plan.columns.group, roll);
  const ties = readTies(table, plan.columns.ids, roll);

  const places = registry.ids.map((id, index): Place => ({ id, ...rules?.[index] }));
  rename(people, pins.values(), places, registry.renames(source?.table ?? table));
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
  const worstRank = priorities && takeWorstRank(instance);
  if (priorities) weighCosts(people, priorities);
  const whole = priorities && worstRank !== undefined ? cutLists(people, priorities, worstRank, ids) : undefined;
  if (instance.allowUnplaced)
    orderWaitingList(instance, instance.places ?? places, { priorities, pinned: new Set(pins.keys()), silent }, report);

  const describe = (): Source => ({
    sheet: sheetOf(table, hasRowPerChoice ? all : roll, plan.columns.count),
    pins: people.flatMap((person, index) => {
      const pin = pins.get(person);
      if (!pin) return [];
      const costs = pin.costs?.map((cost) => weighed(cost, priorities?.[index]));
      return { ...pin, place: String(person.eligible?.[0]), ...(costs && { costs }) };
    }),
    changes: {},
    standing: { priorities, worstRank, unanswered: unanswered.map(({ id }) => String(id)), unrankedCost },
    ...(whole?.size && {
      original: { people: [...whole].map(([index, lists]) => ({ id: people[index].id, ...lists })) },
    }),
  });
  return { instance, describe };
}

/** Applies the pins, and reads who comes before whom. Someone who is pinned needs to give no answer. */
function readStanding(
  { columns, registry }: Plan,
  table: Table,
  roll: Roll,
  unanswered: Person[],
): Omit<Standing, "pinned"> & { pins: Map<Person, Pin> } {
  const pins = columns.pin === undefined ? new Map<Person, Pin>() : applyPins(table, columns.pin, roll, registry);
  const silent = unanswered.filter((person) => !pins.has(person));
  noteSilent(table, silent, roll.people.length);
  const priorities = columns.priority === undefined ? undefined : readPriorities(table, columns.priority, roll);
  return { priorities, pins, silent: new Set(silent) };
}

function rename(people: Person[], pins: Iterable<Pin>, places: Place[], renames: Map<string, string>): void {
  if (renames.size === 0) return;
  const renamed = (id: string | number): string => renames.get(String(id)) ?? String(id);
  for (const place of places) place.id = renamed(place.id);
  for (const pin of pins) if (pin.eligible) pin.eligible = pin.eligible.map(renamed);
  for (const person of people) {
    if (person.eligible) person.eligible = person.eligible.map(renamed);
    if (person.previous !== undefined) person.previous = renamed(person.previous);
  }
}
