/** The cold start of the two functions that `npm run build:lambda` makes, beside that of a handler which does nothing. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SMALL } from "../../test/support/instances.js";
import { startFunction } from "../../test/support/lambda.js";
import { functionUrl } from "../../test/support/lambda-events.js";
import type { Env } from "../../test/support/processes.js";
import { startRedisProcess } from "../../test/support/redis.js";
import { startBucket } from "../../test/support/s3.js";
import { median } from "./support.js";

const ROUNDS = 7;
const SUBMISSION = functionUrl().eventOf({
  path: "/v1/jobs",
  headers: { authorization: "Bearer key" },
  body: JSON.stringify({ instance: SMALL }),
});

/** Milliseconds from a process's start to the end of its first invocation, and those of the next. */
async function coldAndWarm(file: string, env: Env, event: object, expected: string): Promise<[number, number]> {
  const fn = await startFunction(file, env);
  try {
    for (const _ of [1, 2]) {
      const answer = JSON.stringify(await fn.invoke(event));
      if (!answer.includes(expected)) throw new Error(`${file} answered ${answer}`);
    }
    const [first, second] = fn.invocations;
    return [fn.initMilliseconds() + first.milliseconds, second.milliseconds];
  } finally {
    await fn.stop();
  }
}

export async function cold(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fairmatch-bench-"));
  execFileSync(process.execPath, ["infra/aws/build.mjs", folder]);
  writeFileSync(join(folder, "empty.mjs"), "export const handler = () => 1;");
  const [redis, bucket] = await Promise.all([startRedisProcess(), startBucket()]);
  const plain = { REDIS_URL: redis.url, FAIRMATCH_API_KEYS: "school:key" };
  const [api, worker] = ["api", "worker"].map((part) => join(folder, part, "dist", part, "lambda.js"));
  const rows: [string, ...Parameters<typeof coldAndWarm>][] = [
    ["An empty handler", join(folder, "empty.mjs"), {}, {}, "1"],
  ];
  for (const [place, env] of Object.entries({ without: plain, with: { ...plain, ...bucket.env } })) {
    rows.push([`The API, ${place} the bucket, accepts a tiny job`, api, env, SUBMISSION, '"statusCode":202']);
    rows.push([`The worker, ${place} the bucket, solves two and then finds none`, worker, env, {}, "drained"]);
  }
  try {
    const times = rows.map((): [number, number][] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, [, ...run]] of rows.entries()) times[index].push(await coldAndWarm(...run));
    }
    const medians = times.map((all) => [0, 1].map((which) => median(all.map((pair) => pair[which]))));
    for (const [index, [first, next]] of medians.entries()) {
      const ratio = (first / medians[0][0]).toFixed(1);
      console.log(
        `${rows[index][0]}: cold ${first.toFixed(0)} ms (${ratio} times the empty one), then ${next.toFixed(0)} ms`,
      );
    }
  } finally {
    await Promise.all([redis.stop(), bucket.stop()]);
    rmSync(folder, { recursive: true });
  }
}
