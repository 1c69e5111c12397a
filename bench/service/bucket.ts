/** A million-person job with and without the bucket: the time from sending it to having its result, and Redis's memory. */
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { call } from "../../test/support/http.js";
import { startRedisProcess, type TestRedis } from "../../test/support/redis.js";
import { startBucket, type TestBucket } from "../../test/support/s3.js";
import { startService } from "../../test/support/service.js";
import { uploadOf } from "../../test/support/uploads.js";
import { generate } from "../families.js";
import { median, solveThrough } from "./support.js";

const PEOPLE = 1_000_000;
const ROUNDS = 5;
/** For the sweeper to have cleared BullMQ's events. */
const SETTLE_MS = 3000;

/** Of all keys, by MEMORY USAGE. */
async function storedBytes({ client }: TestRedis): Promise<number> {
  await sleep(SETTLE_MS);
  const sizes = await Promise.all(
    (await client.keys("*")).map((key) => client.call("MEMORY", "USAGE", key, "SAMPLES", 0)),
  );
  return sizes.reduce((sum: number, size) => sum + Number(size), 0);
}

async function sideOf(body: Buffer, bucket?: TestBucket) {
  const redis = await startRedisProcess();
  const service = await startService(bucket?.env, redis);
  const { url } = service;
  await solveThrough(url, JSON.stringify({ instance: generate("city", 100) }));
  const before = await storedBytes(redis);
  const seconds: number[] = [];
  const run = async (): Promise<void> => {
    const start = performance.now();
    const request = bucket
      ? { json: { upload: (await uploadOf(url, body)).id } }
      : { body, headers: { "content-encoding": "gzip" } };
    const { id } = (await call(`${url}/v1/jobs`, request)).body;
    const result = await (await fetch(`${url}/v1/jobs/${id}/result?wait=300`)).text();
    seconds.push((performance.now() - start) / 1000);
    if (!result.includes('"status":"optimal"')) throw new Error(`${id} ended otherwise: ${result.slice(0, 200)}`);
  };
  return { run, seconds, stop: service.stop, bytesPerJob: async () => ((await storedBytes(redis)) - before) / ROUNDS };
}

export async function bucket(): Promise<void> {
  const body = gzipSync(JSON.stringify({ instance: generate("city", PEOPLE) }), { level: 1 });
  const store = await startBucket();
  const sides = { "Without the bucket": await sideOf(body), "With it, by an upload": await sideOf(body, store) };
  try {
    for (let round = 0; round < ROUNDS; round++) for (const side of Object.values(sides)) await side.run();
    for (const [name, { seconds, bytesPerJob }] of Object.entries(sides)) {
      const times = `${median(seconds).toFixed(1)} s (of ${seconds.map((each) => each.toFixed(1)).join(", ")})`;
      console.log(`${name}: ${times}; ${((await bytesPerJob()) / 1024).toFixed(1)} KB of Redis a job`);
    }
    const [without, within] = Object.values(sides).map(({ seconds }) => median(seconds));
    console.log(`The bucket's overhead: ${(100 * (within / without - 1)).toFixed(1)} %`);
  } finally {
    for (const side of Object.values(sides)) await side.stop();
    await store.stop();
  }
}
