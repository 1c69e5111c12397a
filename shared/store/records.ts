import { type Batch, JOB_STATES, type Job, type JobPage, type JobState } from "../service/job.js";
import { pairsOf, reply } from "./connection.js";
import { isId, type Kind, key, LATEST_FORMAT } from "./keys.js";
import type { Store } from "./store.js";

/** A job's, a batch's or an upload's hash, and its id. */
export type StoredRecord = Record<string, string> & { id: string };

export async function readRecord({ redis }: Store, id: string): Promise<StoredRecord | undefined> {
  const fields = await reply(redis.hgetall(key(id)));
  if (!fields.format) return undefined;
  if (Number(fields.format) > LATEST_FORMAT) throw new Error(`${id} was stored by a later version of fairmatch`);
  return { ...fields, id };
}

/** For an id from a caller. Another tenant's record is as absent as one that never was. */
export async function findRecord(
  store: Store,
  tenant: string,
  kind: Kind | "upload",
  id: string,
): Promise<StoredRecord | undefined> {
  const record = isId(kind, id) ? await readRecord(store, id) : undefined;
  return record?.tenant === tenant ? record : undefined;
}

export const isoTime = (milliseconds?: string): string | undefined =>
  milliseconds && new Date(Number(milliseconds)).toISOString();

const parsed = <Value>(json?: string): Value | undefined => (json ? JSON.parse(json) : undefined);

function timesOf(record: StoredRecord): Pick<Job, "createdAt" | "finishedAt" | "expiresAt"> {
  return {
    createdAt: isoTime(record.createdAt) as string,
    finishedAt: isoTime(record.finishedAt),
    expiresAt: isoTime(record.expiresAt),
  };
}

export function toJob(record: StoredRecord): Job {
  return {
    id: record.id,
    state: record.state,
    progress: parsed(record.progress) ?? null,
    summary: parsed(record.summary),
    saved: record.finishedAt ? undefined : parsed(record.saved),
    error: parsed(record.error),
    // Not every stored job has them.
    notices: [],
    ...JSON.parse(record.spec),
    batchId: record.batchId,
    attempts: Number(record.attempts ?? 0),
    cancelRequested: "cancelRequested" in record,
    startedAt: isoTime(record.startedAt),
    ...timesOf(record),
  };
}

export function toBatch(record: StoredRecord): Batch {
  const jobs = record.jobIds.split(" ").map((id) => ({ id, state: record[id] as JobState }));
  const counts = Object.fromEntries(JOB_STATES.map((state) => [state, 0]));
  for (const { state } of jobs) counts[state]++;
  const unfinished = counts.queued === jobs.length ? "queued" : "running";
  return {
    id: record.id,
    state: record.finishedAt ? "completed" : unfinished,
    counts,
    jobs,
    ...JSON.parse(record.spec),
    ...timesOf(record),
  };
}

/** Newest first. The cursor is a place in the order of arrival, so new and erased jobs do not shift the pages. */
export async function listJobs(
  store: Store,
  tenant: string,
  { state, cursor, limit }: { state?: JobState; cursor?: string; limit: number },
): Promise<JobPage> {
  const list = key("tenant", tenant, "jobs", ...(state ? [state] : []));
  const before = cursor ? `(${cursor}` : "+inf";
  const flat = await reply(store.redis.zrevrangebyscore(list, before, 0, "WITHSCORES", "LIMIT", 0, limit + 1));
  const entries = pairsOf(flat);
  const records = await Promise.all(entries.slice(0, limit).map(([id]) => readRecord(store, id)));
  return {
    jobs: records.flatMap((record) => (record && (!state || record.state === state) ? toJob(record) : [])),
    nextCursor: entries.length > limit ? entries[limit - 1][1] : null,
  };
}
