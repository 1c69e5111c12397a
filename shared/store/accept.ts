import { createHash } from "node:crypto";
import { type BatchSpec, type JobSpec, PRIORITIES } from "../service/job.js";
import { piecesOf } from "./blobs.js";
import { pairsOf, StoreError } from "./connection.js";
import { FORMAT_VERSION, key, newId } from "./keys.js";
import { readMemory } from "./memory.js";
import type { StoredRecord } from "./records.js";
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
  | { outcome: "queue_full" };

/** An instance whose API dies before the job is recorded is gone after this long. */
const STAGING_MS = 600_000;
/** New jobs leave the rest of Redis's memory to the results of those already accepted. */
const FULLEST = 0.8;

const stagePiece = script(`
call('HSET', key(ARGV[1], 'instance'), ARGV[2], ARGV[3])
call('PEXPIRE', key(ARGV[1], 'instance'), ${STAGING_MS})
`);

const commit = script<[Acceptance["outcome"] | "incomplete", id: string, fields: string[]]>(`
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
if call('ZCARD', key('tenant', tenant, 'jobs', 'queued')) + #request.jobs > request.mostQueued then
  return refuse('queue_full')
end
for _, job in ipairs(request.jobs) do
  if call('HLEN', key(job.id, 'instance')) ~= job.pieces then return refuse('incomplete') end
end

if batch then
  create(batch)
  set(batch.id, 'jobIds', batch.jobIds, 'unfinished', #request.jobs)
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
end
if idempotency then
  call('SET', idempotency.key, head .. ' ' .. idempotency.fingerprint)
  set(head, 'idempotencyKey', idempotency.key)
end
count('accepted', #request.jobs)
return { 'accepted', head, call('HGETALL', key(head)) }
`);

/** Stores all of a submission or none of it, and queues it. The id is the batch's, or the one job's. */
export async function accept(
  store: Store,
  tenant: string,
  submission: Submission,
  idempotency?: { key: string; fingerprint: string },
): Promise<Acceptance> {
  const { redis, settings } = store;
  await requireRoom(store, submission);
  const jobs = [];
  for (const { spec, packedInstance } of submission.jobs) {
    const subject = subjectOf(newId("job"), spec);
    const pieces = piecesOf(packedInstance);
    for (const [index, piece] of pieces.entries()) await stagePiece(redis, subject.id, index, piece);
    jobs.push({ ...subject, pieces: pieces.length, score: PRIORITIES.indexOf(spec.priority) + 1 });
  }
  const request = {
    tenant,
    jobs,
    batch: submission.batch && {
      ...subjectOf(newId("batch"), submission.batch),
      jobIds: jobs.map(({ id }) => id).join(" "),
    },
    idempotency: idempotency && {
      key: key("tenant", tenant, "idempotency", createHash("sha256").update(idempotency.key).digest("hex")),
      fingerprint: idempotency.fingerprint,
    },
    retention: settings.FAIRMATCH_RETENTION_SECONDS * 1000,
    mostQueued: settings.FAIRMATCH_MAX_QUEUED_JOBS,
  };
  const [outcome, id, fields] = await commit(redis, JSON.stringify(request));
  // Redis was restarted, and lost pieces, while they were being written.
  if (outcome === "incomplete") throw new StoreError("storage_unavailable");
  if (outcome !== "accepted") return { outcome, id };
  await queueTickets(store, "solve", jobs);
  return { outcome, id, record: { ...Object.fromEntries(pairsOf(fields)), id } };
}

function subjectOf(id: string, spec: JobSpec | BatchSpec): { id: string; spec: string; hasWebhook: boolean } {
  return { id, spec: JSON.stringify(spec), hasWebhook: spec.webhook !== undefined };
}

async function requireRoom(store: Store, { jobs }: Submission): Promise<void> {
  const { used, most } = await readMemory(store);
  const needed = jobs.reduce((sum, job) => sum + job.packedInstance.length, used);
  if (most > 0 && needed > most * FULLEST) throw new StoreError("storage_full");
}
