/**
 * Erasing objects. `erasing` has each one's time, and keeps it until the bucket has confirmed that it is gone. A Redis that
 * fails over, or is restored, may forget an object, so the bucket is also searched for strays now and then.
 */
import type { Redis } from "ioredis";
import type { Bucket } from "../aws/bucket.js";
import { within } from "../aws/sdk.js";
import { reply, StoreError } from "../connection.js";
import { key } from "../keys.js";
import { script } from "../script.js";

const AT_ONCE = 8;
const PAGE = 1000;
/** What a request waits, at most, for erasures that the sweeper can make as well. */
const SOON_MS = 2000;
const SEARCH_EVERY_MS = 3_600_000;

/** After an object's name: a second erasure, for one that a caller may have written again. */
export const AGAIN = " again";

interface Stores {
  redis: Redis;
  bucket?: Bucket;
}

// Once it is being erased, not even a clock that is put back lets it be attached.
const dueScript = script<string[]>(`
evenWhenFull()
local due = call('ZRANGEBYSCORE', key('erasing'), 0, now, 'LIMIT', 0, ${PAGE})
for _, entry in ipairs(due) do eraseAt(0, entry) end
return due
`);

/** Returns the folder and how far it has been searched, if a search is due. */
const searchScript = script<[folder: string, after: string] | null>(`
local folder, after = call('GET', key('folder')), call('GET', key('searched')) or ''
return folder and after ~= 'all' and { folder, after }
`);

const straysScript = script(`
evenWhenFull()
for _, object in ipairs(ARGV) do
  if not erasureOf(object) and not isAttached(object) then eraseAt(0, object) end
end
call('SET', key('searched'), ARGV[#ARGV] or 'all', 'PX', ${SEARCH_EVERY_MS})
`);

/** Begins no more after a failure, and throws that once all that were begun have ended. */
export async function severalAtOnce<Item>(items: Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const left = [...items];
  const failures: unknown[] = [];
  const takeInTurn = async (): Promise<void> => {
    while (left.length > 0 && failures.length === 0) await work(left.shift() as Item).catch((e) => failures.push(e));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, takeInTurn));
  if (failures.length > 0) throw failures[0];
}

async function eraseAll(redis: Redis, bucket: Bucket, entries: string[], signal: AbortSignal): Promise<void> {
  const gone: string[] = [];
  try {
    await severalAtOnce(entries, async (entry) => {
      await bucket.remove(entry.endsWith(AGAIN) ? entry.slice(0, -AGAIN.length) : entry, signal);
      gone.push(entry);
    });
  } finally {
    if (gone.length > 0) await reply(redis.zrem(key("erasing"), gone));
  }
}

/** Erases objects that a script has dropped. What cannot be done at once is left to the sweeper. */
export async function eraseSoon({ redis, bucket }: Stores, objects: string[]): Promise<void> {
  if (!bucket || objects.length === 0) return;
  await within(SOON_MS, [], (signal) => eraseAll(redis, bucket, objects, signal)).catch(() => {});
}

/** Searches one more page for strays, if that is due, and erases all whose time has come. */
export async function sweepBucket({ redis, bucket }: Stores, signal: AbortSignal): Promise<void> {
  if (!bucket) return;
  const [folder, after] = (await searchScript(redis)) ?? [];
  if (folder) {
    const names = await bucket.list(folder, PAGE, after, signal).catch((error) => {
      if (!(error instanceof StoreError)) throw error;
    });
    if (names) await straysScript(redis, ...names);
  }
  for (let due = await dueScript(redis); due.length > 0; due = await dueScript(redis)) {
    await eraseAll(redis, bucket, due, signal);
  }
}
