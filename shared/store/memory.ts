import type { Redis } from "ioredis";
import { reply } from "./connection.js";
import { isDenial } from "./redis/faults.js";
import { ANY_KEY } from "./redis/permissions.js";

/** In bytes. `most` is 0 where Redis has no `maxmemory`, and both are where it denies INFO. */
export interface Memory {
  used: number;
  most: number;
}

export type Info = Partial<Record<string, string>>;

/** The fields of INFO from the server that has our keys, or nothing if it denies the command. */
export async function readInfo(redis: Redis, section: string): Promise<Info | undefined> {
  const asked = redis.info(section).catch((error) => (isDenial(error) ? undefined : Promise.reject(error)));
  // Any node of a cluster answers INFO, but only the right one a question about a key.
  const [text] = await reply(Promise.all([asked, redis.exists(ANY_KEY)]));
  if (text === undefined) return undefined;
  return Object.fromEntries(Array.from(text.matchAll(/^(\w+):(.*)/gm), ([, name, value]) => [name, value]));
}

export async function readMemory({ redis }: { redis: Redis }): Promise<Memory> {
  const info = await readInfo(redis, "memory");
  return { used: Number(info?.used_memory ?? 0), most: Number(info?.maxmemory ?? 0) };
}
