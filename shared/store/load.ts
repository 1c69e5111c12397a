/** How busy the service is: for the rate limit, the metrics and a draining worker. */
import { reply } from "./connection.js";
import { key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

const requestScript = script<[requests: number, millisecondsLeft: number]>(`
evenWhenFull()
local counter = key('tenant', ARGV[1], 'requests')
local requests = call('INCR', counter)
if requests == 1 then call('PEXPIRE', counter, 60000) end
return { requests, call('PTTL', counter) }
`);

const backlogScript = script<[unfinished: number, webhooks: number, heartbeats: [string, string][]]>(`
local heartbeats = {}
for _, id in ipairs(call('SMEMBERS', key('running'))) do table.insert(heartbeats, { id, get(id, 'heartbeat') }) end
return { call('ZCARD', key('owed', 'solve')), call('ZCOUNT', key('owed', 'webhooks'), 0, ARGV[1]), heartbeats }
`);

export interface Backlog {
  queued: number;
  /** When each running job's worker last reported. */
  running: Map<string, string>;
  webhooks: number;
}

/** Counts a request in the tenant's current minute, across all API processes. */
export function countRequest({ redis }: Store, tenant: string): Promise<[requests: number, millisecondsLeft: number]> {
  return requestScript(redis, tenant);
}

/** Counts the webhooks that are due by `dueBy`; by default all. */
export async function readBacklog({ redis }: Store, dueBy: number | "+inf" = "+inf"): Promise<Backlog> {
  const [unfinished, webhooks, heartbeats] = await backlogScript(redis, dueBy);
  return { queued: unfinished - heartbeats.length, running: new Map(heartbeats), webhooks };
}

/** What the scripts have counted, over all processes. */
export function readTotals({ redis }: Store): Promise<Record<string, string>> {
  return reply(redis.hgetall(key("totals")));
}
