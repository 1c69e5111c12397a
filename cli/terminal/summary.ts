import type { Explanation, Result } from "../../shared/result.js";
import { choiceRows } from "../../shared/wording/choices.js";
import { count, duration, percent, plural } from "../../shared/wording/numbers.js";
import { costNote, meaningOf, SEED_NOTE, toleranceNote } from "../../shared/wording/outcome.js";
import { balanceLines } from "./balance.js";
import { columns, paint, printable } from "./text.js";

const COLOURS: Record<Result["status"], number> = { optimal: 32, feasible: 33, infeasible: 31, unknown: 33 };

/** A result for people to read. It stays short at any size. */
export function formatSummary(result: Result): string {
  const { status, places = [], explanation, steps } = result;
  const ran = steps.map((step) => [step.algorithm, duration(step.milliseconds), printable(step.reason)]);
  const sections = [
    [`${paint(COLOURS[status], status)}: ${meaningOf(result)}`, ...columns(figures(result), "ll")],
    explanation ? explanationLines(explanation) : [],
    choiceLines(result),
    balanceLines(places),
    ran.length > 0 ? ["Steps", ...columns(ran, "lrl")] : [],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

function figures(result: Result): string[][] {
  const { structure, places, measure, tolerance, cost, seed } = result;
  const people = places?.reduce((sum, { size }) => sum + size, 0);
  const figure = (name: string, value?: number, note?: string): string[][] =>
    value === undefined ? [] : [[name, count(value) + (note ? ` (${note})` : "")]];
  return [
    ...figure("people", people, `${plural(structure.groups, "group")}, ${plural(structure.places, "place")}`),
    ...(measure ? [["measure", measure]] : []),
    ...figure("tolerance", tolerance, toleranceNote(result)),
    ...figure("cost", cost, costNote(result)),
    ...(seed === undefined ? [] : [["seed", `${seed} (${SEED_NOTE})`]]),
  ];
}

function explanationLines({ message, smallestTolerance, workingTolerance }: Explanation): string[] {
  const tolerance = smallestTolerance ?? workingTolerance;
  const advice = tolerance === undefined ? [] : [`  To get an allocation, run again with --tolerance ${tolerance}`];
  return ["Why", `  ${printable(message)}`, ...advice];
}

function choiceLines(result: Result): string[] {
  const everyone = result.structure.people;
  const rows = choiceRows(result).map(({ name, people }) => [name, count(people), percent(people, everyone)]);
  return rows.length > 0 ? ["Choices", ...columns(rows, "lrr")] : [];
}
