import { reply } from "./connection.js";
import type { Store } from "./store.js";

/** In bytes. `most` is 0 where Redis has no `maxmemory`. */
export interface Memory {
  used: number;
  most: number;
}

export async function readMemory({ redis }: Store): Promise<Memory> {
  const info = await reply(redis.info("memory"));
  const figure = (name: string): number => Number(new RegExp(`^${name}:(\\d+)`, "m").exec(info)?.[1] ?? 0);
  return { used: figure("used_memory"), most: figure("maxmemory") };
}
