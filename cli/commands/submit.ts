import { ApiError, type FairmatchClient, type JobRequest } from "../../client/index.js";
import { InputError } from "../../shared/errors.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { inputPaths, loadReading } from "../input.js";
import { type OutputFlags, printJson } from "../output.js";
import { solverOptions } from "../read-flags.js";
import { type RemoteFlags, withClient } from "../remote/connect.js";
import { awaitJob, unlessGone } from "../remote/follow.js";
import { assertOutputOf, giveResult } from "../remote/results.js";
import { printable } from "../terminal/text.js";

export interface SubmitFlags extends InputFlags, SolverFlags, RemoteFlags, OutputFlags {
  priority?: JobRequest["priority"];
  webhook?: string;
  idempotencyKey?: string;
}

export function submitCommand(files: string[], given: SubmitFlags): Promise<void> {
  const flags = { ...given, out: given.out || undefined };
  return withClient(flags, async (client) => {
    assertOutputOf(files.length, flags, inputPaths(files[0], flags));
    const ids = await submit(client, files, flags).catch((error) => {
      throw inTermsOf(files, error);
    });
    for (const [index, id] of ids.entries()) {
      if (flags.wait || flags.out) {
        console.error(printable(`${files[index] ?? "Tables"}: ${id}`));
        await giveResult(client, await awaitJob(client, id).catch(unlessGone), flags);
      } else if (flags.json) await printJson(await client.job(id));
      else console.log(printable(id));
    }
  });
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
  const { idempotencyKey } = flags;
  if (jobs.length === 1) return [(await client.submit({ ...jobs[0], webhook }, { idempotencyKey })).id];
  const batch = await client.submitBatch({ jobs, webhook }, { idempotencyKey });
  console.error(printable(`Batch: ${batch.id}`));
  return batch.jobs.map(({ id }) => id);
}

/** Makes a refusal of the input an error that exits with 2, and names the files instead of the parts of the request. */
function inTermsOf(files: string[], error: unknown): unknown {
  if (!(error instanceof ApiError) || error.issues.length === 0) return error;
  const nameFile = (_: string, index = "0"): string => (files[Number(index)] ? `${files[Number(index)]}: ` : "");
  const issues = error.issues.map((issue) => ({
    ...issue,
    path: issue.path.replace(/^(?:jobs\[(\d+)\]\.)?(?:instance\.?)?/, nameFile),
  }));
  return new InputError("invalid_instance", issues);
}
