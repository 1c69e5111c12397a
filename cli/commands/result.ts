import type { OutputFlags } from "../output.js";
import { isBatch, type RemoteFlags, withClient } from "../remote/connect.js";
import { look, unlessGone } from "../remote/follow.js";
import { assertOutputOf, giveResult } from "../remote/results.js";
import { printable } from "../terminal/text.js";

export function resultCommand(id: string, flags: RemoteFlags & OutputFlags): Promise<void> {
  return withClient(flags, async (client) => {
    const now = await look(client, id);
    assertOutputOf(isBatch(now) ? now.jobs.length : 1, flags);
    const subject = flags.wait ? await look(client, id, true) : now;
    if (!subject.finishedAt) throw new Error(`${id} is ${subject.state}: add --wait to wait for it to end`);
    if (!isBatch(subject)) return giveResult(client, subject, flags);
    for (const job of subject.jobs) {
      console.error(printable(job.id));
      await giveResult(client, await client.job(job.id).catch(unlessGone), flags);
    }
  });
}
