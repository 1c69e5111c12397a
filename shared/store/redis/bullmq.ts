/** What BullMQ needs of a connection and of Redis. */
import type { Redis } from "ioredis";
import { isDenial } from "./faults.js";
import { commandsIn, guarded, need } from "./permissions.js";

/** Those of BullMQ's scripts that queueing tickets, and taking them, lead to. */
const SCRIPTS = {
  queueing: /^(add(Standard|Delayed|Prioritized)Job|removeJob):/,
  taking: /^(moveToActive|moveToFinished|moveStalledJobsToWait|moveJobFromActiveToWait|extendLocks):/,
};

export const LEAST_VERSION = "6.2.0";

/** BullMQ's scripts by name, as it has defined them. */
const sources = new Map<string, string>();

export function needFor(use: keyof typeof SCRIPTS): void {
  for (const [name, lua] of sources) if (SCRIPTS[use].test(name)) need(commandsIn(lua));
  if (use === "taking") need(["BZPOPMIN"]);
}

/** Half of a script could leave a ticket that exists and is in no queue, which the sweeper would never replace. */
export function guardScripts(redis: Redis): void {
  const define = redis.defineCommand.bind(redis);
  redis.defineCommand = (name, definition) => {
    sources.set(name, definition.lua);
    define(name, { ...definition, lua: guarded(definition.lua) });
  };
}

/**
 * ioredis and BullMQ each begin with a bare INFO, and BullMQ never recovers if that fails. Where it is denied, they are
 * told of the least version. BullMQ is not told the eviction policy, of which it would warn outside the log.
 */
export function excuseInfo(redis: Redis): void {
  const info = redis.info.bind(redis) as (...args: unknown[]) => Promise<string>;
  redis.info = (...args: unknown[]): Promise<string> => {
    if (typeof args[0] === "string") return info(...args);
    const answer = info().then(
      (text) => text.replace(/^maxmemory_policy:.*/m, ""),
      (error) => (isDenial(error) ? `redis_version:${LEAST_VERSION}` : Promise.reject(error)),
    );
    const callback = args[0] as ((error: Error | null, text?: string) => void) | undefined;
    if (callback) answer.then((text) => callback(null, text), callback);
    return answer;
  };
}
