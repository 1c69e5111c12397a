/** Where each person may go and at what cost, from whichever table and layout says so. */
import type { Person } from "../instance/schema.js";
import { listOf, quote } from "../names/quote.js";
import { joinRows } from "./layouts/choice-rows.js";
import { settleCosts } from "./layouts/costs.js";
import { areRanks, looksInstead } from "./layouts/direction.js";
import type { Layout, Scale, Wishes } from "./layouts/layout.js";
import { NONE, optionName } from "./options.js";
import { linkRows } from "./people/link.js";
import { type Entries, oneRowPerId } from "./people/repeats.js";
import type { Roll } from "./people/roll.js";
import type { Plan } from "./recognise.js";
import { refusal } from "./sheet.js";
import type { Table } from "./table/table.js";

const PEOPLE_SAMPLED = 500;

export interface Source {
  table: Table;
  layout: Layout;
}

/** The one layout that says where people may go. With none, everyone may go to every place. */
export function onlySource({ searched, preferences, named }: Plan, people: Table): Source | undefined {
  const sources = searched.flatMap(({ table, layouts }) => layouts.map((layout) => ({ table, layout })));
  const refuse = (table: Table, message: string): never => {
    table.fault(table.header, undefined, message);
    throw table.report.error();
  };
  if (preferences && searched[0].layouts.length === 0) {
    const ways = `one column per place, or columns named in ${optionName("choiceColumns")} or ${optionName("rankingColumn")}`;
    refuse(preferences, preferences.lacking(`expected a column of ids, then ${ways}`));
  }
  if (sources.length > 1) {
    const own = sources.filter(({ table }) => table !== preferences);
    const [{ table }] = own.length > 0 ? own : sources;
    const about = sources.map((source) => (source.table === table ? source.layout.about : "a table of preferences"));
    const options = (own.length > 0 ? own : sources).map(({ layout }) => optionName(layout.option)).join(" or ");
    refuse(table, `${about.join(" and ")} each say where people may go: keep one, by setting ${options} to ${NONE}`);
  }
  if (sources.length === 0 && !named.isListed) {
    const options = (["choiceColumns", "rankingColumn", "placeColumns"] as const).map(optionName).join(", ");
    const fix = `give a table of places or of preferences, or set one of ${options} and ${optionName("eligibleColumn")}`;
    refuse(people, people.lacking(`nothing says where people may go: ${fix}`));
  }
  return sources[0];
}

/** Each person's wishes, in the order of the roll. `all` has every row of the people's table. */
export function readWishes(
  plan: Plan,
  source: Source,
  people: Table,
  roll: Roll,
  all: Entries,
): (Wishes | undefined)[] {
  const { table, layout } = source;
  if (table !== people) refuseTransposed(plan, table);
  const scale = layout.scale ?? refuseUnsaid(source);
  const { wishes, hasRow } = byPerson(plan, source, scale, roll, all);
  if (scale === "list" && !layout.hasRowPerChoice) return wishes;

  const answered = wishes.filter((wish) => wish !== undefined);
  const step = Math.ceil(answered.length / PEOPLE_SAMPLED);
  const sample = answered.filter((_, index) => index % step === 0);
  const scores = sample.map(({ costs = [] }) => costs);
  // In a matrix of true costs, such as distances, a blank rules a place out, and nobody is asked.
  if (table !== people && layout.option === "placeColumns" && scale === "costs" && !areRanks(scores)) {
    for (const [index, wish] of wishes.entries()) {
      if (!hasRow(index))
        people.fault(roll.rows[index], plan.columns.ids[0], `has no row in ${table.sheet.source}`, roll.ids[index]);
      else if (!wish && !table.options.unranked) wishes[index] = { eligible: [], costs: [] };
    }
  }
  const doubt =
    table.options.matrix && scale === table.options.matrix ? looksInstead(scores, scale, captionOf(table)) : undefined;
  if (scale !== "list") settleCosts(answered, scale, table.options.unranked && plan.named.ids);
  if (doubt)
    noteDirection(
      table,
      doubt,
      roll.ids.map((id, index) => ({ id, group: "", ...wishes[index] })),
    );
  noteSilent(
    people,
    roll.ids.filter((_, index) => !wishes[index]),
    roll.ids.length,
  );
  return wishes;
}

function byPerson(
  plan: Plan,
  { table, layout }: Source,
  scale: Scale,
  roll: Roll,
  all: Entries,
): { wishes: (Wishes | undefined)[]; hasRow: (person: number) => boolean } {
  if (!plan.link && !layout.hasRowPerChoice) return { wishes: layout.read(roll.rows), hasRow: () => true };
  const linked = plan.link ? linkRows(table, plan.link, roll) : all;
  const entries = layout.hasRowPerChoice || !plan.link ? linked : oneRowPerId(table, plan.link.preferences[0], linked);
  const read = layout.read(entries.rows);
  const byId: Map<string, Wishes | undefined> = layout.hasRowPerChoice
    ? joinRows(table, entries, read, scale)
    : new Map(entries.ids.map((id, index) => [id, read[index]]));
  return { wishes: roll.ids.map((id) => byId.get(id)), hasRow: (person) => byId.has(roll.ids[person]) };
}

function refuseUnsaid({ table, layout }: Source): never {
  const meanings = "costs or ranks (lower is better) or ratings (higher is better, 0 is not eligible, and a tick is 1)";
  const columns = table
    .usedAs(layout.hasRowPerChoice ? "rankColumn" : "placeColumns")
    .map((column) => table.label(column));
  const otherwise = `if ${listOf(columns.slice(0, 3))} ${columns.length > 1 ? "are" : "is"} no such thing, set ${optionName(layout.option)} to ${NONE}`;
  table.report.fault(
    table.sheet.source,
    `could hold ${meanings}: say which with ${optionName("matrix")}; ${otherwise}`,
  );
  throw table.report.error();
}

function refuseTransposed({ named, people, columns, link }: Plan, table: Table): void {
  if (!people || !link) return;
  const ids = new Set(people.rows.slice(0, table.headers.length).map(({ cells }) => String(cells[columns.ids[0]])));
  const [column] = link.preferences;
  const isPersonAbove =
    table.headers.filter((header) => ids.has(header) && !named.has(header)).length > table.headers.length / 2;
  if (isPersonAbove && !table.holds(column, (cell) => ids.has(String(cell)))) {
    throw refusal(
      table.where(table.header),
      "has a column per person: turn it so that it has a row per person and a column per place",
    );
  }
}

/** What a table calls its numbers: its own name, its title, and the words that its columns' headers share. */
function captionOf(table: Table): string {
  const [first, second = first] = [...table.usedAs("placeColumns"), ...table.usedAs("rankColumn")].map((column) =>
    table.headers[column].split(/\s+/),
  );
  const shared = first.filter((word) => second.includes(word));
  const name = table.sheet.name ?? table.sheet.source.split(/[\\/]/).at(-1);
  return [name, ...table.above.flatMap(({ cells }) => cells), ...shared].join(" ");
}

export interface ReadBack {
  person: string;
  best: string;
  worst: string;
}

/** The first person who is not indifferent, with their best and worst place as they were understood. */
export function readBack(people: Person[], placeIds: string[] = []): ReadBack | undefined {
  const person = people.find(({ costs }) => costs?.some((cost) => cost !== costs[0]));
  if (!person?.costs) return undefined;
  const { id, costs, eligible = placeIds } = person;
  const placeAt = (pick: (a: number, b: number) => number): string =>
    String(eligible[costs.indexOf(costs.reduce((a, b) => pick(a, b)))]);
  return { person: String(id), best: placeAt(Math.min), worst: placeAt(Math.max) };
}

function noteDirection(table: Table, looksLike: string, people: Person[]): void {
  const { matrix } = table.options;
  const example = readBack(people);
  const effect = example
    ? `, so that ${quote(example.best)} is the best place for ${quote(example.person)} and ${quote(example.worst)} the worst`
    : "";
  const fix = `if so, set ${optionName("matrix")} to ${matrix === "costs" ? "ratings" : "costs"}`;
  table.report.notice(
    "doubtful_matrix",
    table.sheet.source,
    `the numbers were read as ${matrix}${effect}, but they look like ${looksLike}; ${fix}`,
  );
}

function noteSilent(people: Table, silent: string[], everyone: number): void {
  if (silent.length === everyone) people.report.fault(people.sheet.source, "nobody in it has chosen a place");
  else if (silent.length > 0) {
    const message = `${listOf(silent)} gave no answer, and may go to any place, at no cost, where a seat is spare`;
    people.report.notice("no_answer", people.sheet.source, message);
  }
}
