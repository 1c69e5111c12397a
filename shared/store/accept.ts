import { type BatchSpec, type JobSpec, PRIORITIES } from "../service/job.js";
import { piecesOf } from "./blobs.js";
import { pairsOf, StoreError } from "./connection.js";
import { digestOf, FORMAT_VERSION, key, newId, STAGING_MS } from "./keys.js";
import { RECORD_BYTES } from "./library.js";
import type { StoredRecord } from "./records.js";
import { lackOf, lineFor, readHoldings } from "./room.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueTickets } from "./tickets.js";

/** One valid job, or a batch of them. */
export interface Submission {
  jobs: { spec: JobSpec; packedInstance: Uint8Array }[];
  batch?: BatchSpec;
}

export type Acceptance =
  | { outcome: "accepted"; id: string; record: StoredRecord }
  | { outcome: "replayed"; id: string }
  | { outcome: "key_reused" }
  | { outcome: "quota_exceeded"; fits: boolean }
  | { outcome: "queue_full" };

interface Subject {
  id: string;
  spec: string;
  hasWebhook: boolean;
}

const stagePiece = script(`
call('HSET', key(ARGV[1], 'instance'), ARGV[2], ARGV[3])
call('PEXPIRE', key(ARGV[1], 'instance'), ${STAGING_MS})
`);

type Verdict = Acceptance["outcome"] | "storage_full" | "storage_unavailable";

const commit = script<[Verdict, id: string, fields: string[]]>(`
local request = cjson.decode(ARGV[1])
local tenant, batch, idempotency = request.tenant, request.batch, request.idempotency
local head = batch and batch.id or request.jobs[1].id

local function refuse(...)
  for _, job in ipairs(request.jobs) do call('UNLINK', key(job.id, 'instance')) end
  return { ... }
end

local function create(subject)
  set(subject.id, 'format', ${FORMAT_VERSION}, 'tenant', tenant, 'spec', subject.spec, 'createdAt', now,
    'retention', request.retention)
  if subject.hasWebhook then set(subject.id, 'delivery', 'waiting') end
end

local used = idempotency and call('GET', idempotency.key)
if used then
  local id, fingerprint = string.match(used, '(%S+) (%S+)')
  return refuse(fingerprint == idempotency.fingerprint and 'replayed' or 'key_reused', id)
end
-- The tenant's other submissions may have taken the room since it was measured.
local stored = request.bytes + (call('ZSCORE', key('stored'), tenant) or 0)
if request.cap and stored > request.cap then return refuse('quota_exceeded') end
if request.room and stored > request.room then return refuse('storage_full') end
if call('ZCARD', key('tenant', tenant, 'jobs', 'queued')) + #request.jobs > request.mostQueued then
  return refuse('queue_full')
end
-- Redis may have been restarted, and have lost pieces, while they were being written.
for _, job in ipairs(request.jobs) do
  if call('HLEN', key(job.id, 'instance')) ~= job.pieces then return refuse('storage_unavailable') end
end

if batch then
  create(batch)
  set(batch.id, 'jobIds', batch.jobIds, 'unfinished', #request.jobs)
  charge(batch.id)
end
for _, job in ipairs(request.jobs) do
  create(job)
  local sequence = call('INCR', key('sequence'))
  set(job.id, 'sequence', sequence)
  if batch then set(job.id, 'batchId', batch.id) end
  call('PERSIST', key(job.id, 'instance'))
  call('ZADD', key('tenant', tenant, 'jobs'), sequence, job.id)
  call('ZADD', key('owed', 'solve'), job.score, job.id)
  move(job.id, 'queued')
  charge(job.id)
end
if idempotency then
  call('SET', idempotency.key, head .. ' ' .. idempotency.fingerprint)
  set(head, 'idempotencyKey', idempotency.key)
end
count('accepted', #request.jobs)
return { 'accepted', head, call('HGETALL', key(head)) }
`);

const unstage = script(`
for _, id in ipairs(ARGV) do
  if not get(id, 'tenant') then call('UNLINK', key(id, 'instance')) end
end
`);

/** Stores all of a submission or none of it, and queues it. The id is the batch's, or the one job's. */
export async function accept(
  store: Store,
  tenant: string,
  submission: Submission,
  idempotency?: { key: string; fingerprint: string },
): Promise<Acceptance> {
  const { redis, settings } = store;
  const pieces = submission.jobs.map(({ packedInstance }) => piecesOf(packedInstance));
  const jobs = submission.jobs.map(({ spec }, index) => ({
    ...subjectOf(newId("job"), spec),
    pieces: pieces[index].length,
    score: PRIORITIES.indexOf(spec.priority) + 1,
  }));
  const ids = jobs.map(({ id }) => id);
  const batch = submission.batch && { ...subjectOf(newId("batch"), submission.batch), jobIds: ids.join(" ") };
  const bytes = bytesOf(batch ? [...jobs, batch] : jobs, pieces.flat());
  const holdings = await readHoldings(store, tenant);
  const limit = (most: number): number | undefined => (most < Infinity ? most : undefined);
  const request = {
    tenant,
    jobs,
    batch,
    idempotency: idempotency && {
      ...idempotency,
      key: key("tenant", tenant, "idempotency", digestOf(idempotency.key)),
    },
    retention: settings.FAIRMATCH_RETENTION_SECONDS * 1000,
    mostQueued: settings.FAIRMATCH_MAX_QUEUED_JOBS,
    bytes,
    cap: limit(holdings.cap),
    room: limit(holdings.own + lineFor("job", bytes, holdings) - holdings.used),
  };

  const storeAll = async (): ReturnType<typeof commit> => {
    // Without room, the commit still tells a request that was sent before from a new one.
    for (const [job, id] of lackOf("job", bytes, holdings) ? [] : ids.entries()) {
      for (const [index, piece] of pieces[job].entries()) await stagePiece(redis, id, index, piece);
    }
    return commit(redis, JSON.stringify(request));
  };
  const [outcome, id, fields] = await storeAll().catch((error) => {
    unstage(redis, ...ids).catch(() => {});
    throw error;
  });
  if (outcome === "storage_full" || outcome === "storage_unavailable") throw new StoreError(outcome);
  if (outcome === "quota_exceeded") return { outcome, fits: bytes <= holdings.cap };
  if (outcome !== "accepted") return { outcome, id };
  await queueTickets(store, "solve", jobs);
  return { outcome, id, record: { ...Object.fromEntries(pairsOf(fields)), id } };
}

function subjectOf(id: string, spec: JobSpec | BatchSpec): Subject {
  return { id, spec: JSON.stringify(spec), hasWebhook: spec.webhook !== undefined };
}

function bytesOf(subjects: Subject[], pieces: Buffer[]): number {
  const records = subjects.reduce((sum, { spec }) => sum + RECORD_BYTES + Buffer.byteLength(spec), 0);
  return pieces.reduce((sum, piece) => sum + piece.length, records);
}
