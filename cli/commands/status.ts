import type { Batch, FairmatchClient, Job } from "../../client/index.js";
import { EXIT } from "../exit.js";
import { printJson } from "../output.js";
import { isBatch, type RemoteFlags, withClient } from "../remote/connect.js";
import { exitCodeOf, look, unlessGone } from "../remote/follow.js";
import { formatBatch, formatJob } from "../terminal/jobs.js";

export function statusCommand(id: string, flags: RemoteFlags): Promise<void> {
  return withClient(flags, async (client) => {
    const subject = await look(client, id, flags.wait);
    await showStatus(subject, flags);
    if (flags.wait) process.exitCode = isBatch(subject) ? await exitCodeOfBatch(client, subject) : exitCodeOf(subject);
  });
}

export async function showStatus(subject: Job | Batch, { json }: RemoteFlags): Promise<void> {
  if (json) await printJson(subject);
  else console.log(isBatch(subject) ? formatBatch(subject) : formatJob(subject));
}

async function exitCodeOfBatch(client: FairmatchClient, { jobs }: Batch): Promise<number> {
  for (const { id } of jobs) {
    const code = exitCodeOf(await client.job(id).catch(unlessGone));
    if (code !== EXIT.ok) return code;
  }
  return EXIT.ok;
}
