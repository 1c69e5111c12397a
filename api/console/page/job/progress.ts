import type { Job } from "../../../../shared/service/job.js";
import { describeProgress } from "../../../../shared/wording/progress.js";
import { action, alertArea } from "../alerts.js";
import { ApiError, getJson, jobEvents, jobPath, request } from "../api.js";
import { box, card, fill, h, note } from "../dom.js";
import { isActive } from "../job-labels.js";
import { pause } from "../pause.js";

const TICK_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 1500;

/** Shows a job's progress in `area`, and resolves with the job once it has ended. */
export async function followJob(
  area: HTMLElement,
  first: Job,
  signal: AbortSignal,
  onState: (job: Job) => void,
): Promise<Job> {
  const { timeLimitSeconds } = first.options;
  const alerts = alertArea();
  const doing = h("p", { className: "lead doing" });
  const meter = h("progress", { max: timeLimitSeconds, value: 0, ariaLabel: "Time used" });
  const time = note();
  const cancel = action("Cancel", alerts, () => request(`${jobPath(first.id)}/cancel`, { method: "POST" }));
  const actions = box("actions", cancel, note("Cancelling keeps the best allocation found so far."));
  fill(area, card("Progress", doing, meter, time, actions, alerts));

  let job = first;
  let reportedAt = performance.now();
  const draw = (): void => {
    const { progress, state, cancelRequested } = job;
    const running = progress ? describeProgress(progress) : "starting";
    doing.textContent = cancelRequested ? "stopping" : state === "queued" ? "waiting for a worker" : running;
    const seconds =
      progress && state === "running" ? progress.elapsedSeconds + (performance.now() - reportedAt) / 1000 : 0;
    meter.value = seconds;
    time.textContent = `${Math.floor(seconds)} s of at most ${timeLimitSeconds} s`;
  };
  draw();
  const timer = setInterval(draw, TICK_MILLISECONDS);
  try {
    for await (const next of changesOf(first.id, signal, alerts)) {
      if (next.state !== job.state) onState(next);
      if (next.progress?.elapsedSeconds !== job.progress?.elapsedSeconds) reportedAt = performance.now();
      job = next;
      if (!isActive(job)) break;
    }
    return job;
  } finally {
    clearInterval(timer);
  }
}

/** Outlasts a broken connection, and asks for the job itself in between, for a proxy that lets no stream through. */
async function* changesOf(id: string, signal: AbortSignal, alerts: HTMLElement): AsyncGenerator<Job> {
  for (;;) {
    try {
      yield await getJson<Job>(jobPath(id), signal);
      fill(alerts);
      yield* jobEvents(id, signal);
    } catch (error) {
      if (error instanceof ApiError && [401, 403, 404].includes(error.status)) throw error;
      fill(alerts, box("error", "The connection is lost. The job goes on, and this page will catch up."));
    }
    await pause(RETRY_MILLISECONDS, signal);
  }
}
