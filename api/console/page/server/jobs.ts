/** What the console asks of the API about jobs. Each call outlasts an outage, until its signal is aborted. */
import type { Job, JobPage } from "../../../../shared/service/job.js";
import type { RerunRequest } from "../../../../shared/service/rerun.js";
import { goTo } from "../address.js";
import { isActive } from "../job-labels.js";
import { type Fields, onceOnly, postForm, postJson } from "./forms.js";
import { mayPass, pause, persistently } from "./outage.js";
import { brokenOff, request, requestJson } from "./request.js";

const REOPEN_MILLISECONDS = 1000;

export function jobPath(id: string, rest = ""): string {
  return `v1/jobs/${encodeURIComponent(id)}${rest}`;
}

export function getJson<Value>(path: string, signal: AbortSignal): Promise<Value> {
  return persistently(signal, () => requestJson(path, { signal }));
}

export function getBlob(path: string, signal: AbortSignal): Promise<Blob> {
  return persistently(signal, async () => (await request(path, { signal })).blob().catch(brokenOff), {
    isLarge: path.startsWith("v1/"),
  });
}

export async function checkKey(signal: AbortSignal): Promise<void> {
  await listJobs(1, undefined, signal);
}

/** Without the jobs that only answer a question about another. */
export async function listJobs(limit: number, cursor: string | undefined, signal: AbortSignal): Promise<JobPage> {
  const query = new URLSearchParams({ limit: String(limit), cursor: cursor ?? "" });
  const { jobs, nextCursor } = await getJson<JobPage>(`v1/jobs?${query}`, signal);
  return { jobs: jobs.filter(({ question }) => !question), nextCursor };
}

/** Queues a job and goes to its page. */
export async function submitJob(fields: Fields, signal: AbortSignal): Promise<void> {
  goTo("jobs", (await postForm<Job>("v1/jobs", fields, { headers: onceOnly(), signal })).id);
}

export function deriveJob(id: string, how: "rerun" | "why-not", body: object, signal: AbortSignal): Promise<Job> {
  const init = { headers: onceOnly(), signal };
  return persistently(signal, () => postJson(jobPath(id, `/${how}`), body, init));
}

/** Queues a job on another's data, and goes to its page. */
export async function rerunJob(id: string, name: string, rerun: RerunRequest, signal: AbortSignal): Promise<void> {
  goTo("jobs", (await deriveJob(id, "rerun", { ...rerun, metadata: { name } }, signal)).id);
}

export async function cancelJob(id: string, signal: AbortSignal): Promise<void> {
  await persistently(signal, () => request(jobPath(id, "/cancel"), { method: "POST", signal }));
}

export async function deleteJob(id: string, signal: AbortSignal): Promise<void> {
  await persistently(signal, () => request(jobPath(id), { method: "DELETE", signal })).catch((error) => {
    if (error.status !== 404) throw error;
  });
}

/** Tells each change, and resolves with the job once it has ended. It also asks, for a proxy that lets no stream through. */
export async function followJob(id: string, signal: AbortSignal, onChange: (job: Job) => void): Promise<Job> {
  for (;;) {
    const job = await getJson<Job>(jobPath(id), signal);
    if (!isActive(job)) return job;
    onChange(job);
    try {
      for await (const changed of eventsOf(id, signal)) {
        if (!isActive(changed)) return changed;
        onChange(changed);
      }
    } catch (error) {
      if (!mayPass(error)) throw error;
    }
    await pause(REOPEN_MILLISECONDS, signal);
  }
}

/** The job at each change, until the stream ends. An `EventSource` could not send the key. */
async function* eventsOf(id: string, signal: AbortSignal): AsyncGenerator<Job> {
  const { body } = await request(jobPath(id, "/events"), { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const piece = await reader?.read().catch(brokenOff);
    if (piece?.value === undefined) return;
    const events = (rest + piece.value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      const data = event.split("\n").find((line) => line.startsWith("data:"));
      if (data && !event.startsWith("event: deleted")) yield JSON.parse(data.slice("data:".length));
    }
  }
}
