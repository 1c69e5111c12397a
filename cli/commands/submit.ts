import { ApiError, type FairmatchClient, type JobRequest } from "../../client/index.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { inputPaths, loadReading } from "../input.js";
import { solverOptions } from "../read-flags.js";
import { withClient } from "../remote/connect.js";
import { asInputError, type QueueFlags, reportQueued } from "../remote/queued.js";
import { assertOutputOf } from "../remote/results.js";
import { printable } from "../terminal/text.js";

export interface SubmitFlags extends InputFlags, SolverFlags, QueueFlags {
  files?: boolean;
}

export function submitCommand(files: string[], given: SubmitFlags): Promise<void> {
  const flags = { ...given, out: given.out || undefined };
  return withClient(flags, async (client) => {
    assertOutputOf(files.length, flags, inputPaths(files[0], flags));
    const ids = await submit(client, files, flags).catch((error) => {
      throw inTermsOf(files, error);
    });
    for (const [index, id] of ids.entries()) await reportQueued(client, id, files[index] ?? "Tables", flags);
  });
}

/** Several files go as one batch, so that all are queued or none. Returns the jobs' ids. */
async function submit(client: FairmatchClient, files: string[], flags: SubmitFlags): Promise<string[]> {
  // The server fills in the time limit, since its largest may be below the default.
  const { timeLimitSeconds, ...rest } = solverOptions(flags);
  const options = flags.timeLimit ? { ...rest, timeLimitSeconds } : rest;
  const jobs: JobRequest[] = [];
  for (const file of files.length > 0 ? files : [undefined]) {
    const { instance, notices, source } = await loadReading(file, flags, true);
    const sent = source && flags.files === false ? withoutFiles(source) : source;
    jobs.push({ instance, options, priority: flags.priority, source: sent, ...(notices.length > 0 && { notices }) });
  }
  return queueLeaner(client, jobs, flags);
}

/** The sources never cost a job its acceptance: where they are too large, or the API knows none, less of them is sent. */
async function queueLeaner(client: FairmatchClient, jobs: JobRequest[], flags: SubmitFlags): Promise<string[]> {
  try {
    return await queue(client, jobs, flags);
  } catch (error) {
    if (!(error instanceof ApiError) || !jobs.some(({ source }) => source)) throw error;
    const isUnknown = error.issues.some(({ path, message }) => /(^|\.)source$/.test(path) && message === "unknown key");
    const hasFiles = jobs.some(({ source }) => source?.sheet ?? source?.tables);
    const isTooLarge = error.status === 413 || error.cause instanceof RangeError;
    if (!isUnknown && !(isTooLarge && hasFiles)) throw error;
    const why = isUnknown ? "The API is an earlier release" : "The request is too large with them";
    console.error(`notice: the files are not kept with the job. ${why}.`);
    const leaner = jobs.map(({ source, ...job }) =>
      source && !isUnknown ? { ...job, source: withoutFiles(source) } : job,
    );
    return queueLeaner(client, leaner, flags);
  }
}

async function queue(client: FairmatchClient, jobs: JobRequest[], flags: SubmitFlags): Promise<string[]> {
  const webhook = flags.webhook ? { url: flags.webhook } : undefined;
  const { idempotencyKey } = flags;
  if (jobs.length === 1) return [(await client.submit({ ...jobs[0], webhook }, { idempotencyKey })).id];
  const batch = await client.submitBatch({ jobs, webhook }, { idempotencyKey });
  console.error(printable(`Batch: ${batch.id}`));
  return batch.jobs.map(({ id }) => id);
}

function withoutFiles({
  sheet: _sheet,
  tables: _tables,
  ...rest
}: NonNullable<JobRequest["source"]>): JobRequest["source"] {
  return rest;
}

/** Names the files instead of the parts of the request. */
function inTermsOf(files: string[], error: unknown): unknown {
  const nameFile = (_: string, index = "0"): string => (files[Number(index)] ? `${files[Number(index)]}: ` : "");
  return asInputError(error, (path) => path.replace(/^(?:jobs\[(\d+)\]\.)?(?:instance\.?)?/, nameFile));
}
