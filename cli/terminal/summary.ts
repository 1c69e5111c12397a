import type { Result } from "../../shared/result.js";
import { choiceRows } from "../../shared/wording/choices.js";
import { listingsOf } from "../../shared/wording/listings.js";
import { count, duration, percent, plural } from "../../shared/wording/numbers.js";
import { proofNote, resultStandings } from "../../shared/wording/objectives.js";
import { meaningOf, SEED_NOTE } from "../../shared/wording/outcome.js";
import { attributeLines } from "./attributes.js";
import { balanceLines } from "./balance.js";
import { explanationLines } from "./explanation.js";
import { LONGEST_CELL, listingLines } from "./listing.js";
import { columns, label, paint, paragraphs, printable } from "./text.js";

const COLOURS: Record<Result["status"], number> = { optimal: 32, feasible: 33, infeasible: 31, unknown: 33 };

/** A result for people to read. It stays short at any size. */
export function formatSummary(result: Result): string {
  const { status, places = [], explanation, steps } = result;
  const ran = steps.map((step) => [step.algorithm, duration(step.milliseconds), printable(step.reason)]);
  return paragraphs([
    [`${paint(COLOURS[status], status)}: ${meaningOf(result)}`, ...columns(figures(result), "ll")],
    explanation ? explanationLines(explanation) : [],
    choiceLines(result),
    ...listingsOf(result).map((listing) => listingLines(listing, "--out FILE.xlsx and --json have the whole list")),
    attributeLines(places),
    balanceLines(places),
    ran.length > 0 ? ["Steps", ...columns(ran, "lrl")] : [],
  ]);
}

function figures(result: Result): string[][] {
  const { structure, places, measure, seed } = result;
  const hasGroups = structure.groups > 0;
  const among = [...(hasGroups ? [plural(structure.groups, "group")] : []), plural(structure.places, "place")];
  const figure = (name: string, value?: number, note?: string): string[][] =>
    value === undefined ? [] : [[label(name, LONGEST_CELL), count(value) + (note ? ` (${note})` : "")]];
  return [
    ...figure("people", places && structure.people, among.join(", ")),
    ...(measure && hasGroups ? [["measure", measure]] : []),
    ...resultStandings(result).flatMap((standing) => figure(standing.label, standing.value, proofNote(standing))),
    ...(seed === undefined ? [] : [["seed", `${seed} (${SEED_NOTE})`]]),
  ];
}

function choiceLines(result: Result): string[] {
  const everyone = result.structure.people;
  const rows = choiceRows(result).map(({ name, people }) => [name, count(people), percent(people, everyone)]);
  return rows.length > 0 ? ["Choices", ...columns(rows, "lrr")] : [];
}
