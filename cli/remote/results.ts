import type { FairmatchClient, Job } from "../../client/index.js";
import type { Allocated } from "../../shared/tables/results/own-table.js";
import { UsageError } from "../exit.js";
import { assertOutput, type OutputFlags, showResult, showsPeople } from "../output.js";
import { printable } from "../terminal/text.js";
import { exitCodeOf, unlessGone } from "./follow.js";

export function assertOutputOf(jobs: number, flags: OutputFlags, inputs: string[] = []): void {
  if (flags.out !== undefined && jobs > 1) throw new UsageError("--out takes the result of one job, not of several");
  assertOutput(flags, inputs);
}

/**
 * Gives whatever result an ended job has, and says so if the job did not run to its end, or is gone. Among several jobs,
 * the first that has no exit code of 0 sets the command's.
 */
export async function giveResult(client: FairmatchClient, job: Job | undefined, flags: OutputFlags): Promise<void> {
  if (job?.summary) {
    const advice = `run \`fairmatch result ${printable(job.id)}\` with`;
    await showResult(await client.result(job.id), flags, advice, await allocatedIn(client, job.id, flags));
  }
  if (job?.state !== "completed") console.error(printable(mishapOf(job)));
  process.exitCode ||= exitCodeOf(job);
}

async function allocatedIn(client: FairmatchClient, id: string, flags: OutputFlags): Promise<Allocated | undefined> {
  if (!showsPeople(flags)) return undefined;
  // The API of an earlier release has no such route.
  const source = await client.source(id).catch(unlessGone);
  return source?.sheet || flags.table ? { instance: await client.instance(id), source } : undefined;
}

function mishapOf(job: Job | undefined): string {
  if (!job) return "The job has been deleted, or has expired.";
  const what = job.error ? `The job failed: ${job.error.message.replace(/\.$/, "")}.` : "The job was cancelled.";
  return job.summary ? `${what} The result is the best that it had reached.` : what;
}
