import type { Explanation } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import { count } from "../../../../shared/wording/numbers.js";
import { remediesTitle } from "../../../../shared/wording/outcome.js";
import { action, alertArea } from "../alerts.js";
import { jobPath, request, submitJob } from "../api.js";
import { box, type Child, card, h, note, table } from "../dom.js";
import { nameOf } from "../job-labels.js";

const NAMES_SHOWN = 40;

export function explanationCard(job: Job, explanation: Explanation): HTMLElement {
  const { message, places, groups, people = [], smallestTolerance, workingTolerance, remedies = [] } = explanation;
  const tolerance = smallestTolerance ?? workingTolerance;
  const alerts = alertArea();
  const why = smallestTolerance === undefined ? "It works, though a smaller one might too." : "No smaller one works.";
  return card(
    "Why not",
    h("p", { className: "reason" }, message),
    names("People", people),
    names("Places", places),
    names(explanation.attribute === undefined ? "Groups" : "Values", groups),
    tolerance !== undefined &&
      box(
        "actions",
        action(`Run again at tolerance ${count(tolerance)}`, alerts, () => runAgain(job, tolerance), "primary"),
        note(why),
      ),
    remedies.length > 0 &&
      table(
        "",
        [remediesTitle(explanation)],
        remedies.map((remedy) => [remedy.message]),
      ),
    alerts,
  );
}

function names(title: string, all: string[]): Child {
  const chips = all.slice(0, NAMES_SHOWN).map((name) => h("span", { className: "chip" }, name));
  const more = all.length > chips.length && note(`and ${count(all.length - chips.length)} more, in the JSON download`);
  return all.length > 0 && box("chips", h("b", {}, title), ...chips, more);
}

async function runAgain(job: Job, tolerance: number): Promise<void> {
  const instance = new File([await (await request(`${jobPath(job.id)}/instance`)).blob()], "instance.json");
  await submitJob({
    instance,
    tolerance: String(tolerance),
    options: JSON.stringify(job.options),
    notices: JSON.stringify(job.notices),
    metadata: JSON.stringify({ name: `${nameOf(job)}, at tolerance ${tolerance}` }),
  });
}
