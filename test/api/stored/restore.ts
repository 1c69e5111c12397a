import { readFileSync } from "node:fs";
import type { Redis } from "ioredis";

const textOf = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

/** `README.md` in this folder says what the two files hold. */
export const FORMAT_1 = JSON.parse(textOf("format-1.json"));

export const restoreFormat1 = (redis: Redis) => restore(redis, FORMAT_1);

/** BullMQ scores a delayed ticket by its due time in milliseconds, times this. */
const DELAY_SCALE = 4096;

/**
 * Restores `whole-service.json` as if the service had been down until `dueInMs` before its delayed webhook is due, with
 * all webhooks addressed to `receiverUrl`. Returns the file, with the same changes to its times and addresses.
 */
export async function restoreWholeService(redis: Redis, receiverUrl: string, dueInMs: number) {
  const text = textOf("whole-service.json");
  const made = JSON.parse(text);
  const dueAt = made.redis.hashes[`{fairmatch}:${made.ids.infeasible}`].nextAttemptAt;
  const shift = Date.now() + dueInMs - dueAt;
  const moved = JSON.parse(
    text
      .replaceAll(made.receiver, receiverUrl)
      .replace(/(?<![\w.])\d{13}\b/g, (time) => `${Number(time) + shift}`)
      .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) => new Date(Date.parse(time) + shift).toISOString()),
  );
  const delayed = moved.redis.sortedSets["{fairmatch}:webhooks:delayed"];
  for (const ticket in delayed) delayed[ticket] = Number(delayed[ticket]) + shift * DELAY_SCALE;
  await restore(redis, moved.redis);
  // A key's fingerprint is of the request as it was sent.
  return { ...moved, replays: made.replays };
}

async function restore(redis: Redis, { strings, hashes, blobs, sortedSets, sets, lists, streams, expiries }) {
  const writes = redis.multi().mset(strings);
  for (const key in hashes) writes.hset(key, hashes[key]);
  for (const key in blobs) writes.hset(key, "0", Buffer.from(blobs[key], "base64"));
  for (const key in sortedSets) for (const id in sortedSets[key]) writes.zadd(key, sortedSets[key][id], id);
  for (const key in sets) writes.sadd(key, sets[key]);
  for (const key in lists) writes.rpush(key, ...lists[key]);
  for (const key in streams) for (const entry of streams[key]) writes.xadd(key, ...entry.split(" "));
  for (const key in expiries) writes.pexpireat(key, expiries[key]);
  for (const [error] of await writes.exec()) if (error) throw error;
}
