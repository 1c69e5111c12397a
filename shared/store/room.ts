/**
 * Whether a tenant may store more. New jobs stop well short of Redis's `maxmemory`, and of the tenant's cap, to leave room
 * for the results of those already accepted. The last of Redis's room is kept from a tenant by how much it holds, beside
 * the one that holds most, so that one cannot shut the others out. What is in the bucket counts towards the cap alone.
 */
import type { Size } from "./blobs/blob-store.js";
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

/** For so long after no limit was found, results do without asking, since a solver waits for the answer. */
const UNLIMITED_MS = 100;

const unlimitedAt = new WeakMap<Store, number>();

export interface Lack {
  of: "redis" | "cap";
  /** It would not fit if all else were deleted. */
  isTooLarge: boolean;
}

/** In bytes. */
interface Holdings {
  used: number;
  /** 0 where Redis has no limit. */
  most: number;
  own: Size;
  largest: number;
  cap: number;
  hasNeighbours: boolean;
}

/** Leave to store something new, for a script that has `ADMITTING`. */
export interface Admission {
  /** As things stood. The script's word is the last. */
  lack?: Lack;
  /** It is within the cap, if the tenant has nothing else. */
  fits: boolean;
  /** The most that the tenant may hold already, if there is a limit: in all, and in Redis. */
  terms: { tenant: string; inAll?: number; inRedis?: number };
}

/** The tenant's other submissions may have taken the room since it was measured. */
export const ADMITTING = `
local function refusalOf(terms)
  local inRedis = tonumber(call('ZSCORE', key('stored'), terms.tenant) or 0)
  if terms.inAll and inRedis + (call('ZSCORE', key('stored', 'bucket'), terms.tenant) or 0) > terms.inAll then
    return 'quota_exceeded'
  end
  return terms.inRedis and inRedis > terms.inRedis and 'storage_full'
end
`;

type Purpose = keyof typeof LINES;

const totalOf = ({ inRedis, inBucket }: Size): number => inRedis + inBucket;

/** Of new blobs and records, each in bytes. */
export function sizeOf({ blobs }: Store, blobBytes: number, recordBytes = 0): Size {
  const size = { inRedis: recordBytes, inBucket: 0 };
  size[blobs.place] += blobBytes;
  return size;
}

/** How full Redis may be once the tenant has added so many bytes. */
function lineFor(purpose: Purpose, bytes: number, { most, own, largest, hasNeighbours }: Holdings): number {
  if (most === 0 || bytes === 0) return Infinity;
  const line = LINES[purpose];
  let weight = (own.inRedis + bytes) / Math.max(largest, own.inRedis + bytes);
  if (purpose === "job" && bytes > SMALL_JOB * most) weight = 1;
  if (purpose === "result" && !hasNeighbours) weight = 0;
  return most * (line.least - weight * (line.least - line.largest));
}

function lackOf(purpose: Purpose, size: Size, holdings: Holdings, freed = 0): Lack | undefined {
  const { used, most, own } = holdings;
  const cap = holdings.cap * CAPS[purpose];
  if (totalOf(own) - freed + totalOf(size) > cap) return { of: "cap", isTooLarge: totalOf(size) > cap };
  const line = lineFor(purpose, size.inRedis, holdings);
  // A `maxmemory` below what is in use is being changed, and says nothing of what could fit.
  return used + size.inRedis > line ? { of: "redis", isTooLarge: size.inRedis > line && used < most } : undefined;
}

export async function lackForResult(store: Store, tenant: string, bytes: number): Promise<Lack | undefined> {
  if (performance.now() - (unlimitedAt.get(store) ?? -Infinity) < UNLIMITED_MS) return undefined;
  return lackOf("result", sizeOf(store, bytes), await readHoldings(store, tenant));
}

/** `freed`: bytes of the tenant's that the same step erases. */
export async function admissionOf(store: Store, tenant: string, size: Size, freed = 0): Promise<Admission> {
  const holdings = await readHoldings(store, tenant);
  const { cap, own, used } = holdings;
  const limit = (most: number): number | undefined => (most < Infinity ? most : undefined);
  return {
    lack: lackOf("job", size, holdings, freed),
    fits: totalOf(size) <= cap,
    terms: {
      tenant,
      inAll: limit(cap + freed - totalOf(size)),
      inRedis: limit(own.inRedis + lineFor("job", size.inRedis, holdings) - used - size.inRedis),
    },
  };
}

const holdingsScript = script<[inRedis: string | null, inBucket: string | null, largest: string[], tenants: number]>(`
local stored = key('stored')
return { call('ZSCORE', stored, ARGV[1]), call('ZSCORE', key('stored', 'bucket'), ARGV[1]),
  call('ZRANGE', stored, -1, -1, 'WITHSCORES'), call('ZCARD', stored) }
`);

async function readHoldings(store: Store, tenant: string): Promise<Holdings> {
  const { FAIRMATCH_MAX_STORED_MB: megabytes = Infinity, FAIRMATCH_API_KEYS: keys } = store.settings;
  const memory = await readMemory(store);
  const isLimited = memory.most > 0 || megabytes < Infinity;
  if (!isLimited) unlimitedAt.set(store, performance.now());
  const [inRedis, inBucket, [, largest = 0], tenants] = isLimited
    ? await holdingsScript(store.redis, tenant)
    : [0, 0, [], 0];
  return {
    ...memory,
    own: { inRedis: Number(inRedis), inBucket: Number(inBucket) },
    largest: Number(largest),
    cap: megabytes * 2 ** 20,
    hasNeighbours: tenants > 1 || keys.some((entry) => entry.tenant !== tenant),
  };
}
