import { ApiError, FairmatchClient, type Job, type JobRequest } from "../../client/index.js";
import { InputError } from "../../shared/errors.js";
import type { Result } from "../../shared/result.js";
import { EXIT, exitCodeFor, UsageError } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { inputPaths, loadReading } from "../input.js";
import { assertWritable, printJson, writeResult } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { progressLine } from "../terminal/progress.js";
import { formatSummary } from "../terminal/summary.js";
import { printable } from "../terminal/text.js";

export interface SubmitFlags extends InputFlags, SolverFlags {
  url: string;
  apiKey?: string;
  priority?: JobRequest["priority"];
  webhook?: string;
  wait?: boolean;
  json?: boolean;
  out?: string;
}

/** With `--wait`, the exit code is that of `solve` for the first job that has no allocation, or 1 if it has no result. */
export async function submitCommand(files: string[], flags: SubmitFlags): Promise<void> {
  if (!/^https?:\/\//.test(flags.url) || !URL.canParse(flags.url))
    throw new UsageError("--url must be an http or https URL");
  if (flags.out && files.length > 1) throw new UsageError("--out takes the result of one job, not of several");
  if (flags.out) assertWritable(flags.out, inputPaths(files[0], flags));
  const client = new FairmatchClient(flags);
  const ids = await submit(client, files, flags).catch((error) => {
    throw inTermsOf(files, error);
  });
  for (const [index, id] of ids.entries()) {
    if (flags.wait || flags.out) {
      console.error(printable(`${files[index] ?? "Tables"}: ${id}`));
      const code = await show(await awaitResult(client, id), flags);
      process.exitCode ||= code;
    } else if (flags.json) await printJson(await client.job(id));
    else console.log(id);
  }
}

/** Several files go as one batch, so that all are queued or none. Returns the jobs' ids. */
async function submit(client: FairmatchClient, files: string[], flags: SubmitFlags): Promise<string[]> {
  // The server fills in the time limit, since its largest may be below the default.
  const { timeLimitSeconds, ...rest } = solverOptions(flags);
  const options = flags.timeLimit ? { ...rest, timeLimitSeconds } : rest;
  const webhook = flags.webhook ? { url: flags.webhook } : undefined;
  const jobs: JobRequest[] = [];
  for (const file of files.length > 0 ? files : [undefined]) {
    const { instance, notices } = await loadReading(file, flags);
    jobs.push({ instance, options, priority: flags.priority, ...(notices.length > 0 && { notices }) });
  }
  if (jobs.length === 1) return [(await client.submit({ ...jobs[0], webhook })).id];
  return (await client.submitBatch({ jobs, webhook })).jobs.map(({ id }) => id);
}

/** Makes a refusal of the input an error that exits with 2, and names the files instead of the parts of the request. */
function inTermsOf(files: string[], error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  if (error.code === "unreachable")
    return new Error(`${error.message} Is \`fairmatch serve\` running, and is --url right?`);
  if (error.code === "unauthorized") return new UsageError("the server needs a valid key: set FAIRMATCH_API_KEY");
  if (error.issues.length === 0) return error.status === 413 ? new UsageError(error.message) : error;
  const nameFile = (_: string, index = "0"): string => (files[Number(index)] ? `${files[Number(index)]}: ` : "");
  const issues = error.issues.map((issue) => ({
    ...issue,
    path: issue.path.replace(/^(?:jobs\[(\d+)\]\.)?(?:instance\.?)?/, nameFile),
  }));
  return new InputError("invalid_instance", issues);
}

/** Waits for a job with a progress line. A job that ends without a result is returned in its place. */
async function awaitResult(client: FairmatchClient, id: string): Promise<Result | Job> {
  const line = progressLine();
  const job = await client
    .wait(id, { onProgress: ({ progress }) => progress && line.update(progress) })
    .finally(() => line.clear());
  return job.summary ? client.result(id) : job;
}

async function show(outcome: Result | Job, { json, out }: SubmitFlags): Promise<number> {
  if ("state" in outcome) {
    console.error(printable(outcome.error ? `The job failed: ${outcome.error.message}` : "The job was cancelled."));
    return EXIT.failure;
  }
  if (out) await writeResult(out, outcome);
  if (json) await printJson(outcome);
  else console.log(formatSummary(outcome));
  return exitCodeFor(outcome.status);
}
