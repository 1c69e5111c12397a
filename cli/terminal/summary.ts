import type { Result } from "../../shared/result.js";
import { choiceRows } from "../../shared/wording/choices.js";
import { headlineFigures, workingsOf } from "../../shared/wording/figures.js";
import { listingsOf } from "../../shared/wording/listings.js";
import { MEASURE_WORDS } from "../../shared/wording/measures.js";
import { count, duration, percent } from "../../shared/wording/numbers.js";
import { meaningOf, SEED_NOTE } from "../../shared/wording/outcome.js";
import { attributeLines } from "./attributes.js";
import { balanceLines } from "./balance.js";
import { explanationLines } from "./explanation.js";
import { LONGEST_CELL, listingLines } from "./listing.js";
import { columns, label, paint, paragraphs, printable } from "./text.js";
import { formatWhyNot } from "./why-not.js";

const COLOURS: Record<Result["status"], number> = { optimal: 32, feasible: 33, infeasible: 31, unknown: 33 };

/** A result for people to read. It stays short at any size. Scripts read the status from its first word. */
export function formatSummary(result: Result): string {
  const { status, places = [], explanation, whyNot } = result;
  if (whyNot) return formatWhyNot(whyNot);
  return paragraphs([
    [`${paint(COLOURS[status], status)}: ${printable(meaningOf(result))}`, ...labelled(figures(result))],
    explanation ? explanationLines(explanation) : [],
    choiceLines(result),
    ...listingsOf(result).map((listing) => listingLines(listing, "--out FILE.xlsx and --json have the whole list")),
    attributeLines(places),
    balanceLines(places),
    workingLines(result),
  ]);
}

function labelled(rows: string[][]): string[] {
  return columns(
    rows.map(([name, text]) => [label(name, LONGEST_CELL), text]),
    "ll",
  );
}

function figures(result: Result): string[][] {
  const { structure, places, measure, tolerance, seed } = result;
  const hasGroups = structure.groups > 0;
  return [
    ...headlineFigures(result).map(({ label, text, note }) => [label, note ? `${text} (${note})` : text]),
    ...(hasGroups && !places && tolerance !== undefined ? [["tolerance", count(tolerance)]] : []),
    ...(hasGroups && measure ? [["measure", `${measure} (${MEASURE_WORDS[measure].name.toLowerCase()})`]] : []),
    ...(seed === undefined ? [] : [["seed", `${seed} (${SEED_NOTE})`]]),
  ];
}

function choiceLines(result: Result): string[] {
  const everyone = result.structure.people;
  const rows = choiceRows(result).map(({ name, people }) => [name, count(people), percent(people, everyone)]);
  return rows.length > 0 ? ["Choices", ...columns(rows, "lrr")] : [];
}

function workingLines(result: Result): string[] {
  const steps = result.steps.map((step) => [step.algorithm, duration(step.milliseconds), printable(step.reason)]);
  return ["How it was worked out", ...labelled(workingsOf(result)), ...columns(steps, "lrl")];
}
