import type { Result } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import { action, alertArea, noticeBox } from "../alerts.js";
import { getJson, jobPath, request } from "../api.js";
import { box, card, fill, h, note } from "../dom.js";
import { badge, isActive, nameOf, sizeOf, timeOf } from "../job-labels.js";
import { followJob } from "./progress.js";
import { resultView } from "./result.js";

export async function showJob(main: HTMLElement, id: string, signal: AbortSignal): Promise<void> {
  let job = await getJson<Job>(jobPath(id), signal);
  const alerts = alertArea();
  const state = h("span", { role: "status" }, badge(job));
  const body = box("stack");
  const erase = async (): Promise<void> => {
    if (!confirm("Delete this job with its data and its result? This cannot be undone.")) return;
    await request(jobPath(id), { method: "DELETE" });
    location.hash = "#/jobs";
  };
  const title = box("", box("title", h("h1", {}, nameOf(job)), state), note(`${sizeOf(job)} · ${timeOf(job)}`));
  fill(
    main,
    box(
      "stack",
      box("spread", title, action("Delete job", alerts, erase, "quiet")),
      alerts,
      noticeBox(job.notices),
      body,
    ),
  );

  if (isActive(job)) job = await followJob(body, job, signal, (changed) => fill(state, badge(changed)));
  if (job.summary) {
    fill(body, note("Loading the result…"));
    const result = await getJson<Result>(`${jobPath(id)}/result`, signal);
    const failure = job.error && [
      card("The job failed", h("p", {}, job.error.message), note("Below is the best that it had saved.")),
    ];
    fill(body, ...(failure ?? []), ...resultView(job, result));
  } else {
    fill(
      body,
      card("No result", h("p", {}, job.error?.message ?? "The job was cancelled before it had found anything.")),
    );
  }
}
