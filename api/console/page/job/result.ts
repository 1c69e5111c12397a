import type { Result, Step } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import { choiceRows } from "../../../../shared/wording/choices.js";
import { count, duration, percent, plural } from "../../../../shared/wording/numbers.js";
import { costNote, meaningOf, SEED_NOTE, toleranceNote } from "../../../../shared/wording/outcome.js";
import { action, alertArea } from "../alerts.js";
import { download, jobPath } from "../api.js";
import { band, box, type Child, card, h, note, table } from "../dom.js";
import { nameOf } from "../job-labels.js";
import { balanceCard } from "./balance.js";
import { explanationCard } from "./explanation.js";
import { searchCard } from "./search.js";

export function resultView(job: Job, result: Result): Child[] {
  const { status, measure, seed, assignments, places, choices, explanation, steps } = result;
  return [
    h(
      "section",
      { className: `card verdict ${status}`, ariaLabel: "Result" },
      h("p", { className: "lead" }, meaningOf(result)),
      status === "unknown" && note("A longer time limit or a larger tolerance may find one."),
      places && figures(result),
      measure && note(`Measure: ${measure}. Seed: ${seed}, ${SEED_NOTE}.`),
      ...downloads(job, result),
    ),
    explanation && explanationCard(job, explanation),
    assignments && box("pair", choices && choicesCard(result), searchCard(assignments)),
    places && balanceCard(places),
    steps.length > 0 && stepsCard(steps),
  ];
}

function figures(result: Result): HTMLElement {
  const { places = [], tolerance, cost, choices } = result;
  const people = places.reduce((sum, { size }) => sum + size, 0);
  const figure = (name: string, value: string, about = ""): HTMLElement =>
    h("div", {}, h("dt", {}, name), h("dd", {}, h("b", {}, value), h("small", {}, about)));
  return h(
    "dl",
    { className: "figures" },
    figure("People placed", count(people), `among ${plural(places.length, "place")}`),
    tolerance !== undefined &&
      figure("Tolerance", count(tolerance), toleranceNote(result) ?? "the largest gap allowed"),
    choices && figure("First choice", percent(choices[0] ?? 0, people), plural(choices[0] ?? 0, "person", "people")),
    cost !== undefined && figure("Total cost", count(cost), costNote(result)),
  );
}

function downloads(job: Job, { assignments }: Result): Child[] {
  const alerts = alertArea();
  const stem = nameOf(job).replace(/\.(csv|tsv|txt|xlsx|json)$/i, "");
  const offer = (text: string, query: string, ending: string, className?: string): HTMLElement =>
    action(text, alerts, () => download(`${jobPath(job.id)}/result?${query}`, `${stem} ${ending}`), className);
  const buttons = [
    offer("Download for Excel", "format=xlsx", "result.xlsx", assignments && "primary"),
    assignments && offer("Assignments (CSV)", "format=csv&table=assignments", "assignments.csv"),
    assignments && offer("Balance (CSV)", "format=csv&table=places", "balance.csv"),
    offer("Summary (CSV)", "format=csv&table=summary", "summary.csv"),
    offer("JSON", "format=json", "result.json"),
  ];
  return [box("actions", ...buttons), alerts];
}

function choicesCard(result: Result): HTMLElement {
  const everyone = result.structure.people;
  const rows = choiceRows(result).map(({ name, people }) => [
    name,
    box("track", band("series-0", people / everyone)),
    count(people),
    percent(people, everyone),
  ]);
  return card("Who got which choice", table("choices", ["Choice", "Bar", "People", "Share"], rows));
}

function stepsCard(steps: Step[]): HTMLElement {
  const rows = steps.map(({ algorithm, reason, milliseconds }) => [
    h("b", {}, algorithm),
    reason,
    duration(milliseconds),
  ]);
  return card("How it was worked out", table("steps", ["Algorithm", "Why", "Time"], rows));
}
