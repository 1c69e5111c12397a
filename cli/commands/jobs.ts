import type { Job, JobState } from "../../client/index.js";
import { UsageError } from "../exit.js";
import { printJson } from "../output.js";
import { type RemoteFlags, withClient } from "../remote/connect.js";
import { formatJobs } from "../terminal/jobs.js";

/** The most that the API gives at once. */
const LONGEST_PAGE = 1000;

export async function jobsCommand(flags: RemoteFlags & { state?: JobState; limit: string }): Promise<void> {
  const { state, limit, json } = flags;
  if (!/^(all|0*[1-9]\d*)$/.test(limit)) throw new UsageError("--limit must be a whole number from 1 up, or all");
  const most = limit === "all" ? Infinity : Number(limit);
  await withClient(flags, async (client) => {
    const jobs: Job[] = [];
    let cursor: string | undefined;
    do {
      const page = await client.list({ state, cursor, limit: Math.min(most - jobs.length, LONGEST_PAGE) });
      jobs.push(...page.jobs);
      cursor = page.nextCursor ?? undefined;
    } while (cursor && jobs.length < most);

    if (json) for (const job of jobs) await printJson(job);
    else console.log(jobs.length > 0 ? formatJobs(jobs) : `There are no ${state ? `${state} ` : ""}jobs.`);
    if (cursor) console.error("There are older jobs: raise --limit, or give --limit all.");
  });
}
