import type { Result, Step } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import { tablesOf } from "../../../../shared/tables/result-tables.js";
import { choiceRows } from "../../../../shared/wording/choices.js";
import { type Listing, listingsOf } from "../../../../shared/wording/listings.js";
import { count, duration, percent, plural } from "../../../../shared/wording/numbers.js";
import { proofNote, resultStandings } from "../../../../shared/wording/objectives.js";
import { meaningOf, SEED_NOTE } from "../../../../shared/wording/outcome.js";
import { action, alertArea } from "../alerts.js";
import { download, jobPath } from "../api.js";
import { band, box, type Child, card, h, note, table } from "../dom.js";
import { nameOf } from "../job-labels.js";
import { balanceCard } from "./balance.js";
import { explanationCard } from "./explanation.js";
import { searchCard } from "./search.js";

export function resultView(job: Job, result: Result): Child[] {
  const { status, measure, seed, assignments, places, choices, explanation, structure, steps } = result;
  const hasGroups = structure.groups > 0;
  const listings = listingsOf(result).map(listingCard);
  return [
    h(
      "section",
      { className: `card verdict ${status}`, ariaLabel: "Result" },
      h("p", { className: "lead" }, meaningOf(result)),
      status === "unknown" && note(`A longer time limit${hasGroups ? " or a larger tolerance" : ""} may find one.`),
      places && figures(result),
      seed !== undefined && note(hasGroups && `Measure: ${measure}. `, `Seed: ${seed}, ${SEED_NOTE}.`),
      ...downloads(job, result),
    ),
    explanation && explanationCard(job, explanation),
    assignments && box("pair", Boolean(choices?.length) && choicesCard(result), searchCard(result)),
    listings.length > 0 && box("listings", ...listings),
    places && balanceCard(places),
    steps.length > 0 && stepsCard(steps),
  ];
}

function figures(result: Result): HTMLElement {
  const { places = [], choices: [first] = [], structure } = result;
  const open = places.filter(({ closed }) => !closed);
  const placed = open.reduce((sum, { size }) => sum + size, 0);
  const figure = (name: string, value: string, about = ""): HTMLElement =>
    h("div", {}, h("dt", {}, name), h("dd", {}, h("b", {}, value), h("small", {}, about)));
  const standings = resultStandings(result);
  const cost = standings.find(({ name }) => name === "cost");
  const before = standings.filter((standing) => standing !== cost);
  return h(
    "dl",
    { className: "figures" },
    figure("People placed", count(placed), `among ${plural(open.length, "place")}`),
    ...before.map((one) =>
      figure(capitalised(one.label), count(one.value ?? 0), proofNote(one) ?? "the largest gap allowed"),
    ),
    first !== undefined && figure("First choice", percent(first, structure.people), plural(first, "person", "people")),
    cost && figure("Total cost", count(cost.value ?? 0), proofNote(cost)),
  );
}

function downloads(job: Job, result: Result): Child[] {
  const alerts = alertArea();
  const stem = nameOf(job).replace(/\.(csv|tsv|txt|xlsx|json)$/i, "");
  const offer = (text: string, query: string, ending: string, className?: string): HTMLElement =>
    action(text, alerts, () => download(`${jobPath(job.id)}/result?${query}`, `${stem} ${ending}`), className);
  const buttons = [
    offer("Download for Excel", "format=xlsx", "result.xlsx", result.assignments && "primary"),
    ...tablesOf(result).map(({ table, title }) =>
      offer(`${title} (CSV)`, `format=csv&table=${table}`, `${title.toLowerCase()}.csv`),
    ),
    offer("JSON", "format=json", "result.json"),
  ];
  return [box("actions", ...buttons), alerts];
}

function listingCard({ title, headers, rows, more }: Listing): HTMLElement {
  const list = box("listing", table("", headers.map(capitalised), rows));
  return card(title, list, more && note(`${more}; the downloads have the whole list`));
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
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
