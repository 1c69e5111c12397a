import { readFileSync } from "node:fs";
import type { Redis } from "ioredis";

/**
 * What the first release kept in Redis of two finished jobs and a queued one, less their expiry, and the CSV files that it
 * exported. It must never be made anew by later code.
 */
export const FORMAT_1 = JSON.parse(readFileSync(new URL("format-1.json", import.meta.url), "utf8"));

export async function restoreFormat1(redis: Redis) {
  const { hashes, sortedSets, strings, blobs } = FORMAT_1;
  const writes = redis.multi().mset(strings);
  for (const key in hashes) writes.hset(key, hashes[key]);
  for (const key in blobs) writes.hset(key, "0", Buffer.from(blobs[key], "base64"));
  for (const key in sortedSets) for (const id in sortedSets[key]) writes.zadd(key, sortedSets[key][id], id);
  await writes.exec();
}
