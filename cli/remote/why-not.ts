import { ApiError, type FairmatchClient, type WhyNot, type WhyNotRequest } from "../../client/index.js";
import { InputError } from "../../shared/errors.js";
import { UsageError } from "../exit.js";
import { interruption } from "../interrupt.js";
import { type RemoteFlags, withClient } from "./connect.js";
import { awaitJob } from "./follow.js";

/** Asks about a job, waits, and erases the job that answered. Ctrl-C cancels that, and gives what it has found. */
export function askAbout(id: string, request: WhyNotRequest, flags: RemoteFlags): Promise<WhyNot> {
  return withClient(flags, async (client) => {
    const job = await client.whyNot(id, request).catch((error) => {
      throw asBadInput(error);
    });
    interruption().addEventListener("abort", () => void client.cancel(job.id).catch(() => {}));
    // An answer is worth more than tidiness: a job that is left behind expires.
    return answerOf(client, job.id).finally(() => client.delete(job.id).catch(() => {}));
  });
}

async function answerOf(client: FairmatchClient, id: string): Promise<WhyNot> {
  const { summary, error } = await awaitJob(client, id);
  if (!summary) throw new Error(error ? `The question failed: ${error.message}` : "The question was cancelled.");
  const { whyNot } = await client.result(id);
  if (!whyNot) throw new Error("A worker of an earlier release took the question, and could not answer it.");
  return whyNot;
}

function asBadInput(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  if (error.issues.length > 0) return new InputError("invalid_options", error.issues);
  return error.code === "no_result" ? new UsageError(error.message) : error;
}
