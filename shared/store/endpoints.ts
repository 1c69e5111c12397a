/** What a tenant's receivers have said of themselves. An *endpoint* is a URL without its query. */
import { reply } from "./connection.js";
import { digestOf, key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

const GONE_MS = 86_400_000;

export interface Target {
  tenant: string;
  url: string;
}

export interface Standing {
  isGone: boolean;
  pausedUntil: number;
}

const markScript = script(`
evenWhenFull()
local name, ends = ARGV[1], tonumber(ARGV[2])
if ends > tonumber(call('GET', name) or now) then call('SET', name, ends, 'PXAT', ends) end
`);

function endpointOf(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

// A query may name the one thing that is gone, so a 410 speaks only of its very URL.
const goneKey = ({ tenant, url }: Target): string => key("tenant", tenant, "gone", digestOf(url));
const pausedKey = ({ tenant, url }: Target): string => key("tenant", tenant, "paused", digestOf(endpointOf(url)));

/** The names of the lines in which a webhook may have to wait. */
export function linesOf({ tenant, url }: Target): [endpoint: string, host: string, tenant: string] {
  const line = `tenant:${tenant}:line`;
  return [`${line}:${digestOf(endpointOf(url))}`, `${line}:${digestOf(new URL(url).origin)}`, line];
}

export async function readStanding({ redis }: Store, target: Target): Promise<Standing> {
  const [gone, pausedUntil] = await reply(redis.mget(goneKey(target), pausedKey(target)));
  return { isGone: gone !== null, pausedUntil: Number(pausedUntil) };
}

export async function markGone({ redis }: Store, target: Target): Promise<void> {
  await markScript(redis, goneKey(target), Date.now() + GONE_MS);
}

export async function pause({ redis }: Store, target: Target, until: number): Promise<void> {
  await markScript(redis, pausedKey(target), until);
}

export async function reopen({ redis }: Store, target: Target): Promise<void> {
  await reply(redis.unlink(goneKey(target), pausedKey(target)));
}
