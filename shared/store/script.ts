import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { reply } from "./connection.js";
import { key } from "./keys.js";
import { LIBRARY } from "./library.js";

export type Script<Reply> = (redis: Redis, ...args: (string | number | Buffer)[]) => Promise<Reply>;

/** A Lua script that may use the library. */
export function script<Reply>(body: string): Script<Reply> {
  const source = LIBRARY + body;
  const digest = createHash("sha1").update(source).digest("hex");
  return (redis, ...args) => {
    const sent = redis.evalsha(digest, 1, key("sequence"), ...args).catch((error: Error) => {
      if (!error.message.startsWith("NOSCRIPT")) throw error;
      return redis.eval(source, 1, key("sequence"), ...args);
    });
    return reply(sent) as Promise<Reply>;
  };
}
