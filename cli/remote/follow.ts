import { ApiError, type Batch, type FairmatchClient, type Job } from "../../client/index.js";
import { EXIT, exitCodeFor } from "../exit.js";
import { progressLine } from "../terminal/progress.js";
import { isBatchId } from "./connect.js";

/** The job or batch as it is now, or with `wait` once it has ended. */
export function look(client: FairmatchClient, id: string, wait = false): Promise<Job | Batch> {
  if (isBatchId(id)) return wait ? client.waitForBatch(id) : client.batch(id);
  return wait ? awaitJob(client, id) : client.job(id);
}

/** Waits for a job, with a progress line. */
export function awaitJob(client: FairmatchClient, id: string): Promise<Job> {
  const line = progressLine();
  return client.wait(id, { onProgress: ({ progress }) => progress && line.update(progress) }).finally(line.clear);
}

/** For one of several jobs, which may have been deleted without the others. */
export function unlessGone(error: unknown): undefined {
  if (!(error instanceof ApiError && error.code === "not_found")) throw error;
}

/** That of `solve` for a job's result, or 1 if the job failed, even with a result, or has none. */
export function exitCodeOf(job: Job | undefined): number {
  return job?.summary && job.state !== "failed" ? exitCodeFor(job.summary.status) : EXIT.failure;
}
