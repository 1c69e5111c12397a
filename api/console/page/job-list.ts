import type { Job, JobPage } from "../../../shared/service/job.js";
import { count } from "../../../shared/wording/numbers.js";
import { standingsOf } from "../../../shared/wording/objectives.js";
import { alertArea, errorBox } from "./alerts.js";
import { getJson } from "./api.js";
import { box, button, type Child, fill, h, note, refill, table } from "./dom.js";
import { badge, nameOf, sizeOf, timeOf } from "./job-labels.js";
import { pause } from "./pause.js";

const PAGE_SIZE = 25;
const REFRESH_MILLISECONDS = 3000;

export async function showJobs(main: HTMLElement, signal: AbortSignal): Promise<void> {
  const list = box("card");
  const alerts = alertArea();
  /** Those of the pages after the first, up to the one shown. */
  let cursors: string[] = [];
  let shown = "";

  const load = async (trail: string[]): Promise<void> => {
    cursors = trail;
    const query = new URLSearchParams({ limit: String(PAGE_SIZE), cursor: trail.at(-1) ?? "" });
    const { jobs, nextCursor } = await getJson<JobPage>(`v1/jobs?${query}`, signal);
    fill(alerts);
    const now = JSON.stringify([trail, jobs.map(({ id, state }) => [id, state])]);
    if (cursors !== trail || now === shown) return;
    shown = now;
    const turn = (id: string, to: string[]): Child =>
      Object.assign(
        button(id, () => refresh(to)),
        { id },
      );
    refill(
      list,
      jobs.length === 0
        ? note("There are no jobs yet. ", h("a", { href: "#/" }, "Start an allocation."))
        : table("jobs", ["Name", "State", "Tolerance", "Cost", "Size", "Submitted"], jobs.map(cellsOf)),
      box(
        "actions",
        trail.length > 0 && turn("Newer", trail.slice(0, -1)),
        nextCursor !== null && turn("Older", [...trail, nextCursor]),
      ),
    );
  };
  const refresh = (trail: string[]): Promise<void> => load(trail).catch((error) => fill(alerts, errorBox(error)));

  await load(cursors);
  fill(main, h("h1", {}, "Jobs"), alerts, list);
  for (;;) {
    await pause(REFRESH_MILLISECONDS, signal);
    if (!document.hidden) await refresh(cursors);
  }
}

function cellsOf(job: Job): Child[] {
  const figure = (value: number | undefined): string => (value === undefined ? "–" : count(value));
  const shortfalls = standingsOf(job.summary ?? {}).filter(
    ({ name, value }) => value && (name === "unplaced" || name === "friendless"),
  );
  return [
    h("a", { id: `open-${job.id}`, href: `#/jobs/${job.id}` }, nameOf(job)),
    box("", badge(job), ...shortfalls.map(({ label, value }) => note(`${figure(value)} ${label}`))),
    figure(job.size.groups > 0 ? job.summary?.tolerance : undefined),
    figure(job.summary?.cost),
    sizeOf(job),
    timeOf(job),
  ];
}
