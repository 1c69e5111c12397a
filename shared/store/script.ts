import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { reply } from "./connection.js";
import { LIBRARY } from "./library.js";
import { ANY_KEY, commandsIn, guarded, need } from "./redis/permissions.js";

export type Script<Reply> = (redis: Redis, ...args: (string | number | Buffer)[]) => Promise<Reply>;

/** A Lua script that may use the library. It must name each command as `call('NAME', …)`, for `guarded` to find. */
export function script<Reply>(body: string): Script<Reply> {
  need(commandsIn(LIBRARY + body));
  const source = guarded(LIBRARY + body);
  const digest = createHash("sha1").update(source).digest("hex");
  return (redis, ...args) => {
    const sent = redis.evalsha(digest, 1, ANY_KEY, ...args).catch((error: Error) => {
      if (!error.message.startsWith("NOSCRIPT")) throw error;
      return redis.eval(source, 1, ANY_KEY, ...args);
    });
    return reply(sent) as Promise<Reply>;
  };
}
