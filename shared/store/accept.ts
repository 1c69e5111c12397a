import { type BatchSpec, type JobSpec, PRIORITIES } from "../service/job.js";
import type { Commit, Draft } from "./blobs/blob-store.js";
import { eraseSoon } from "./blobs/erasure.js";
import { ATTACHING } from "./blobs/lua.js";
import { pairsOf, reply, StoreError } from "./connection.js";
import { digestOf, FORMATS, key, newId } from "./keys.js";
import { RECORD_BYTES } from "./library.js";
import type { StoredRecord } from "./records.js";
import { ADMITTING, admissionOf, sizeOf } from "./room.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueTickets } from "./tickets.js";
import type { OverQuota } from "./uploads.js";

/** One valid job, or a batch of them. */
export interface Submission {
  jobs: { spec: JobSpec; packedInstance: Uint8Array; packedSource?: Uint8Array }[];
  batch?: BatchSpec;
}

/** What makes a request one that was sent before: its key and fingerprint, or its upload. */
export interface Origin {
  idempotency?: { key: string; fingerprint: string };
  upload?: StoredRecord;
}

export type Acceptance =
  | { outcome: "accepted"; id: string; record: StoredRecord }
  | { outcome: "replayed"; id: string }
  | { outcome: "key_reused" | "queue_full" | "upload_gone" }
  | OverQuota;

interface Subject {
  id: string;
  spec: string;
  hasWebhook: boolean;
}

type Verdict = [Acceptance["outcome"] | StoreError["code"], id: string, dropped?: string[], fields?: string[]];

const commit = script<Verdict>(`${ADMITTING}${ATTACHING}
local request, staged = cjson.decode(ARGV[1]), cjson.decode(ARGV[2])
local tenant, batch, idempotency, upload = request.terms.tenant, request.batch, request.idempotency, request.upload
local head = batch and batch.id or request.jobs[1].id

local function create(subject)
  set(subject.id, 'format', ${FORMATS.inRedis}, 'tenant', tenant, 'spec', subject.spec, 'createdAt', now,
    'retention', request.retention)
  if subject.hasWebhook then set(subject.id, 'delivery', 'waiting') end
end

local function useUpload(id)
  if not upload then return end
  dropBlobs(upload)
  call('HDEL', key(upload), 'secret', 'run')
  set(upload, 'usedFor', id)
  unlist(tenant, upload)
end

if upload and not get(upload, 'tenant') then return { 'upload_gone' } end
local made = upload and get(upload, 'usedFor')
local used = idempotency and call('GET', idempotency.key)
if used then
  local id, fingerprint = string.match(used, '(%S+) (%S+)')
  if fingerprint ~= idempotency.fingerprint then return { 'key_reused' } end
  if not made then useUpload(id) end
  return { 'replayed', id, dropped }
end
if made then return { 'replayed', made } end
local refusal = refusalOf(request.terms)
if refusal then return { refusal } end
if call('ZCARD', key('tenant', tenant, 'jobs', 'queued')) + #request.jobs > request.mostQueued then
  return { 'queue_full' }
end
for index, job in ipairs(request.jobs) do
  if not isStaged(job.id, staged[index] or {}) then return { 'storage_unavailable' } end
  if job.source and not isStaged(job.id, staged[job.source] or {}) then return { 'storage_unavailable' } end
end

if batch then
  create(batch)
  set(batch.id, 'jobIds', batch.jobIds, 'unfinished', #request.jobs)
  charge(batch.id)
end
for index, job in ipairs(request.jobs) do
  create(job)
  local sequence = call('INCR', key('sequence'))
  set(job.id, 'sequence', sequence)
  if batch then set(job.id, 'batchId', batch.id) end
  attach(job.id, 'instance', staged[index])
  if job.source then
    attach(job.id, 'source', staged[job.source])
    set(job.id, 'hasSource', 1)
    if not staged[job.source].object then call('ZADD', key('sources'), 0, job.id) end
  end
  call('ZADD', key('tenant', tenant, 'jobs'), sequence, job.id)
  call('ZADD', key('owed', 'solve'), job.score, job.id)
  move(job.id, 'queued')
  charge(job.id)
end
if idempotency then
  call('SET', idempotency.key, head .. ' ' .. idempotency.fingerprint)
  set(head, 'idempotencyKey', idempotency.key)
end
if upload then
  useUpload(head)
  call('PERSIST', key(upload))
  set(head, 'upload', upload)
end
count('accepted', #request.jobs)
return { 'accepted', head, dropped, call('HGETALL', key(head)) }
`);

const nameOfKey = (tenant: string, given: string): string => key("tenant", tenant, "idempotency", digestOf(given));

/** The id of the job or batch that a key was used for. */
export async function usedFor({ redis }: Store, tenant: string, idempotencyKey: string): Promise<string | undefined> {
  return (await reply(redis.get(nameOfKey(tenant, idempotencyKey))))?.split(" ")[0];
}

/** Stores all of a submission or none of it, and queues it. The id is the batch's, or the one job's. */
export async function accept(
  store: Store,
  tenant: string,
  submission: Submission,
  { idempotency, upload }: Origin = {},
): Promise<Acceptance> {
  const { redis, settings } = store;
  const ids = submission.jobs.map(() => newId("job"));
  const drafts: (Draft & { content: [Uint8Array] })[] = submission.jobs.map(({ packedInstance }, index) => ({
    id: ids[index],
    content: [packedInstance],
  }));
  const jobs = submission.jobs.map(({ spec, packedSource }, index) => ({
    ...subjectOf(ids[index], spec),
    score: PRIORITIES.indexOf(spec.priority) + 1,
    // Its number among the drafts, from 1 as in Lua.
    source: packedSource && drafts.push({ id: ids[index], slot: "source", content: [packedSource] }),
  }));
  const batch = submission.batch && { ...subjectOf(newId("batch"), submission.batch), jobIds: ids.join(" ") };
  const blobBytes = drafts.reduce((sum, { content }) => sum + content[0].length, 0);
  const size = sizeOf(store, blobBytes, recordBytesOf(batch ? [...jobs, batch] : jobs));
  const { lack, fits, terms } = await admissionOf(store, tenant, size, Number(upload?.bytes ?? 0));
  const request = JSON.stringify({
    terms,
    jobs,
    batch,
    idempotency: idempotency && { ...idempotency, key: nameOfKey(tenant, idempotency.key) },
    upload: upload?.id,
    retention: settings.FAIRMATCH_RETENTION_SECONDS * 1000,
    mostQueued: settings.FAIRMATCH_MAX_QUEUED_JOBS,
  });

  const send: Commit<Verdict> = (staged, riders) => commit(redis, request, JSON.stringify(staged), ...riders);
  // Without room, the commit still tells a request that was sent before from a new one.
  const [outcome, id, dropped = [], fields = []] = await (lack ? send([], []) : store.blobs.stage(drafts, send));
  if (outcome === "storage_full" || outcome === "storage_unavailable") throw new StoreError(outcome);
  if (outcome === "accepted") await queueTickets(store, "solve", jobs);
  await eraseSoon(store, dropped);
  if (outcome === "accepted") return { outcome, id, record: { ...Object.fromEntries(pairsOf(fields)), id } };
  return outcome === "quota_exceeded" ? { outcome, fits } : { outcome, id };
}

function subjectOf(id: string, spec: JobSpec | BatchSpec): Subject {
  return { id, spec: JSON.stringify(spec), hasWebhook: spec.webhook !== undefined };
}

function recordBytesOf(subjects: Subject[]): number {
  return subjects.reduce((sum, { spec }) => sum + RECORD_BYTES + Buffer.byteLength(spec), 0);
}
