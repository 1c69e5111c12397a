/** What the commands that queue a job share. */
import { ApiError, type FairmatchClient, type JobRequest } from "../../client/index.js";
import { InputError } from "../../shared/errors.js";
import { type OutputFlags, printJson } from "../output.js";
import { printable } from "../terminal/text.js";
import type { RemoteFlags } from "./connect.js";
import { awaitJob, unlessGone } from "./follow.js";
import { giveResult } from "./results.js";

export interface QueueFlags extends RemoteFlags, OutputFlags {
  priority?: JobRequest["priority"];
  webhook?: string;
  idempotencyKey?: string;
}

/** Prints a new job's id, or waits for it and gives its result. */
export async function reportQueued(
  client: FairmatchClient,
  id: string,
  label: string,
  flags: QueueFlags,
): Promise<void> {
  if (flags.wait || flags.out) {
    console.error(printable(`${label}: ${id}`));
    await giveResult(client, await awaitJob(client, id).catch(unlessGone), flags);
  } else if (flags.json) await printJson(await client.job(id));
  else console.log(printable(id));
}

/** Makes a refusal of the input an error that exits with 2. `rename` puts a path in the terms of the command. */
export function asInputError(error: unknown, rename: (path: string) => string): unknown {
  if (!(error instanceof ApiError) || error.issues.length === 0) return error;
  return new InputError(
    "invalid_instance",
    error.issues.map((issue) => ({ ...issue, path: rename(issue.path) })),
  );
}
