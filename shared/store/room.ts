/**
 * Whether a tenant may store more. New jobs stop well short of Redis's `maxmemory`, and of the tenant's cap, to leave room
 * for the results of those already accepted. The last of Redis's room is kept from a tenant by how much it holds, beside
 * the one that holds most, so that one cannot shut the others out.
 */
import { readMemory } from "./memory.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

/** Shares of `maxmemory`: up to which the tenant that holds most may fill it, and one that holds next to nothing. */
const LINES = {
  job: { largest: 0.8, least: 0.95 },
  result: { largest: 0.9, least: 1 },
};
/** Of `maxmemory`. A larger job gets none of the room that is kept. */
const SMALL_JOB = 0.02;
/** How many times its cap a tenant may hold. */
const CAPS = { job: 1, result: 2 };

export interface Lack {
  of: "redis" | "cap";
  /** It would not fit if all else were deleted. */
  isTooLarge: boolean;
}

/** In bytes. */
export interface Holdings {
  used: number;
  /** 0 where Redis has no limit. */
  most: number;
  own: number;
  largest: number;
  cap: number;
  hasNeighbours: boolean;
}

type Purpose = keyof typeof LINES;

/** How full Redis may be once the tenant has added so many bytes. */
export function lineFor(purpose: Purpose, bytes: number, { most, own, largest, hasNeighbours }: Holdings): number {
  if (most === 0) return Infinity;
  const line = LINES[purpose];
  let weight = (own + bytes) / Math.max(largest, own + bytes);
  if (purpose === "job" && bytes > SMALL_JOB * most) weight = 1;
  if (purpose === "result" && !hasNeighbours) weight = 0;
  return most * (line.least - weight * (line.least - line.largest));
}

export function lackOf(purpose: Purpose, bytes: number, holdings: Holdings): Lack | undefined {
  const { used, most, own } = holdings;
  const cap = holdings.cap * CAPS[purpose];
  if (own + bytes > cap) return { of: "cap", isTooLarge: bytes > cap };
  const line = lineFor(purpose, bytes, holdings);
  // A `maxmemory` below what is in use is being changed, and says nothing of what could fit.
  return used + bytes > line ? { of: "redis", isTooLarge: bytes > line && used < most } : undefined;
}

const holdingsScript = script<[own: string | null, largest: string[], tenants: number]>(`
local stored = key('stored')
return { call('ZSCORE', stored, ARGV[1]), call('ZRANGE', stored, -1, -1, 'WITHSCORES'), call('ZCARD', stored) }
`);

export async function readHoldings(store: Store, tenant: string): Promise<Holdings> {
  const { FAIRMATCH_MAX_STORED_MB: megabytes = Infinity, FAIRMATCH_API_KEYS: keys } = store.settings;
  const [memory, [own, [, largest = 0], tenants]] = await Promise.all([
    readMemory(store),
    holdingsScript(store.redis, tenant),
  ]);
  return {
    ...memory,
    own: Number(own),
    largest: Number(largest),
    cap: megabytes * 2 ** 20,
    hasNeighbours: tenants > 1 || keys.some((entry) => entry.tenant !== tenant),
  };
}
