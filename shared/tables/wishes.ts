/** Where each person may go and at what cost, from whichever table and layout says so. */
import type { Person } from "../instance/schema.js";
import { listOf } from "../names/quote.js";
import { joinRows } from "./layouts/choice-rows.js";
import { settleCosts } from "./layouts/costs.js";
import { areRanks, looksInstead } from "./layouts/direction.js";
import type { Scale, Wishes } from "./layouts/layout.js";
import { NONE, optionName } from "./options.js";
import { linkRows, refuseTransposed, rowsOfPeople } from "./people/link.js";
import type { Entries } from "./people/repeats.js";
import type { Roll } from "./people/roll.js";
import { captionOf, noteDirection } from "./read-back.js";
import type { Plan } from "./recognise.js";
import type { Row } from "./sheet.js";
import type { Source } from "./source.js";
import type { Table } from "./table/table.js";

const SCORES_SAMPLED = 5000;

interface Answers {
  wishes: (Wishes | undefined)[];
  /** Each person's row in a table of preferences that has one row a person. */
  rows?: (Row | undefined)[];
}

/** Each person's wishes, in the order of the roll. `all` has every row of the people's table. */
export function readWishes(
  plan: Plan,
  source: Source,
  people: Table,
  roll: Roll,
  all: Entries,
): { wishes: (Wishes | undefined)[]; unrankedCost: number | undefined } {
  const { table, layout } = source;
  const { matrix, unranked } = table.options;
  if (plan.link) refuseTransposed(table, plan.link, roll);
  const scale = layout.scale ?? refuseUnsaid(source);
  const { wishes, rows } = readAnswers(plan, source, scale, roll, all);
  const answered = wishes.filter((wish) => wish !== undefined);
  const sample = sampleScores(answered);
  const looksLike = scale === matrix ? looksInstead(sample, matrix, captionOf(table)) : undefined;
  const unrankedCost = scale === "list" ? undefined : settleCosts(answered, scale, unranked && plan.registry.ids);
  if (looksLike)
    noteDirection(
      table,
      looksLike,
      roll.ids.map((id, index) => ({ id, ...wishes[index] })),
    );

  // In a matrix of true costs, such as distances, nobody was asked: a blank rules a place out, and a missing row is a fault.
  if (rows && layout.option === "placeColumns" && scale === "costs" && !areRanks(sample) && !looksLike) {
    for (const [index, row] of rows.entries()) {
      if (!row)
        people.fault(roll.rows[index], plan.columns.ids[0], `has no row in ${table.sheet.source}`, roll.ids[index]);
      if (!row || !unranked) wishes[index] ??= { eligible: [], costs: [] };
    }
  }
  return { wishes, unrankedCost };
}

function readAnswers({ link }: Plan, { table, layout }: Source, scale: Scale, roll: Roll, all: Entries): Answers {
  if (layout.hasRowPerChoice) {
    const entries = link
      ? { rows: table.rows, ids: linkRows(table, link, roll).map((person) => roll.ids[person] ?? "") }
      : all;
    const byId = joinRows(table, entries, layout.read(entries.rows), scale);
    return { wishes: roll.ids.map((id) => byId.get(id)) };
  }
  if (!link) return { wishes: layout.read(roll.rows) };
  const rows = rowsOfPeople(table, link, roll);
  const read = layout.read(rows.filter((row) => row !== undefined));
  let next = 0;
  return { rows, wishes: rows.map((row) => row && read[next++]) };
}

function sampleScores(answered: Wishes[]): number[][] {
  const people = Math.max(20, SCORES_SAMPLED / Math.max(1, answered[0]?.costs?.length ?? 1));
  const step = Math.ceil(answered.length / people);
  return answered.filter((_, index) => index % step === 0).map(({ costs = [] }) => costs);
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

export function noteSilent(people: Table, silent: Person[], everyone: number): void {
  if (silent.length === everyone) people.report.fault(people.sheet.source, "nobody in it has chosen a place");
  else if (silent.length > 0) {
    const message = `${listOf(silent.map(({ id }) => String(id)))} gave no answer, and may go to any place, at no cost, where a seat is spare`;
    people.report.notice("no_answer", people.sheet.source, message);
  }
}
