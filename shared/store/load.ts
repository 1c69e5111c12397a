/** How busy the service is: for the rate limit, the metrics, and the workers that run only while there is work. */
import { reply } from "./connection.js";
import { key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { abilityOf, TURNS } from "./turns.js";

const requestScript = script<[requests: number, millisecondsLeft: number]>(`
evenWhenFull()
local counter = key('tenant', ARGV[1], 'requests')
local requests = call('INCR', counter)
if requests == 1 then call('PEXPIRE', counter, 60000) end
return { requests, call('PTTL', counter) }
`);

const backlogScript = script<
  [unfinished: number, startable: number, webhooks: number, erasures: number, heartbeats: [string, string][]]
>(`
evenWhenFull()
${TURNS}
local heartbeats = {}
for _, id in pairs(jobOfTicket) do table.insert(heartbeats, { id, get(id, 'heartbeat') }) end
local dueBy = ARGV[2] == 'Infinity' and '+inf' or now + ARGV[2]
return { call('ZCARD', key('owed', 'solve')), countStartable(), call('ZCOUNT', key('owed', 'webhooks'), 0, dueBy),
  call('ZCOUNT', key('erasing'), 0, now), heartbeats }
`);

export interface Backlog {
  queued: number;
  /** Those of them that this process could start now. */
  startable: number;
  /** When each running job's worker last reported. */
  running: Map<string, string>;
  webhooks: number;
  /** Objects that are due to be erased. */
  erasures: number;
}

/** Counts a request in the tenant's current minute, across all API processes. */
export function countRequest({ redis }: Store, tenant: string): Promise<[requests: number, millisecondsLeft: number]> {
  return requestScript(redis, tenant);
}

/** Counts the webhooks that are due within so many milliseconds; by default all. */
export async function readBacklog(store: Store, horizonMs = Infinity): Promise<Backlog> {
  const [unfinished, startable, webhooks, erasures, beats] = await backlogScript(
    store.redis,
    abilityOf(store),
    horizonMs,
  );
  return { queued: unfinished - beats.length, startable, running: new Map(beats), webhooks, erasures };
}

/** What the scripts have counted, over all processes. */
export function readTotals({ redis }: Store): Promise<Record<string, string>> {
  return reply(redis.hgetall(key("totals")));
}
