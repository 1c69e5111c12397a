/**
 * An *upload* is a request's body that is sent ahead of it. The job that is made of it has an instance of its own, so
 * nothing that is sent later can change it. From then on the upload's record only names that job, and goes when it goes.
 */
import { randomBytes, timingSafeEqual } from "node:crypto";
import type { Pieces } from "../child/child.js";
import { AGAIN, eraseSoon } from "./blobs/erasure.js";
import { NAMING, randomName } from "./blobs/in-bucket.js";
import { ATTACHING } from "./blobs/lua.js";
import { StoreError } from "./connection.js";
import { digestOf, FORMATS, isId, newId } from "./keys.js";
import { RECORD_BYTES } from "./library.js";
import { readRecord, type StoredRecord } from "./records.js";
import { ADMITTING, type Admission, admissionOf, sizeOf } from "./room.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

/** For sending, and as long again for using it. A shorter retention shortens it, down to the least. */
const LIFE_SECONDS = { most: 900, least: 10 };

export interface NewUpload {
  id: string;
  /** Until when it may be sent, in milliseconds. */
  openUntil: number;
  /** A presigned URL, or else what lets a caller without a key send it to the API. */
  target: { url: string } | { token: string };
}

export type OverQuota = { outcome: "quota_exceeded"; fits: boolean };

/** `gone`: it was used or erased meanwhile. `overtaken`: it was sent again. */
type Filling = "filled" | "gone" | "overtaken";
type Refusal = "quota_exceeded" | "storage_full";

const createScript = script<
  [Refusal] | ["created", openUntil: number, object?: string]
>(`${ADMITTING}${ATTACHING}${NAMING}
local id, bytes, life, secret, random = unpack(ARGV)
local terms = cjson.decode(ARGV[6])
local refusal = refusalOf(terms)
if refusal then return { refusal } end
local openUntil, expiresAt = now + life, now + 2 * life
set(id, 'format', ${FORMATS.inRedis}, 'tenant', terms.tenant, 'bytes', bytes, 'secret', secret, 'openUntil', openUntil,
  'expiresAt', expiresAt)
retire(id)
local object = random ~= '' and nameObject(id, random) or nil
if object then
  attach(id, 'body', { object = object, bytes = tonumber(bytes) })
  expireBlobs(id, expiresAt)
  -- Its URL works on after it has been used or deleted.
  eraseAt(expiresAt, object .. '${AGAIN}')
end
charge(id)
return { 'created', openUntil, object }
`);

/** Takes the upload from any other request that is sending it, and drops what was sent before. */
const beginScript = script<1 | null>(`
local id = ARGV[1]
if not get(id, 'secret') then return false end
dropBlobs(id)
set(id, 'run', ARGV[2])
charge(id)
return 1
`);

const fillScript = script<Refusal | Filling | "storage_unavailable">(`${ADMITTING}${ATTACHING}
local id, token, staged = ARGV[1], ARGV[2], cjson.decode(ARGV[3])
if get(id, 'run') ~= token then return get(id, 'secret') and 'overtaken' or 'gone' end
local refusal = refusalOf(cjson.decode(ARGV[4])) or not isStaged(id, staged) and 'storage_unavailable'
if refusal then return refusal end
attach(id, 'body', staged)
expireBlobs(id, tonumber(get(id, 'expiresAt')))
charge(id)
return 'filled'
`);

const eraseScript = script<string[]>(`
evenWhenFull()
local id = ARGV[1]
local tenant = get(id, 'tenant')
if tenant and not get(id, 'usedFor') then
  dropBlobs(id)
  unlist(tenant, id)
  call('UNLINK', key(id))
end
return dropped
`);

function refuse(refusal: Refusal | "storage_unavailable", { fits }: Admission): OverQuota {
  if (refusal !== "quota_exceeded") throw new StoreError(refusal);
  return { outcome: refusal, fits };
}

/** In a bucket, the tenant is charged for it at once, since nothing tells us when it arrives. */
export async function createUpload(store: Store, tenant: string, bytes: number): Promise<NewUpload | OverQuota> {
  const { redis, bucket, settings } = store;
  const life = Math.max(LIFE_SECONDS.least, Math.min(LIFE_SECONDS.most, settings.FAIRMATCH_RETENTION_SECONDS));
  const admission = await admissionOf(store, tenant, sizeOf(store, bytes, RECORD_BYTES));
  const [id, token] = [newId("upload"), randomBytes(24).toString("base64url")];
  const [secret, random] = bucket ? ["", randomName()] : [digestOf(token), ""];
  const terms = JSON.stringify(admission.terms);
  const [outcome, openUntil = 0, object] = await createScript(redis, id, bytes, life * 1000, secret, random, terms);
  if (outcome !== "created") return refuse(outcome, admission);
  return {
    id,
    openUntil,
    target: bucket && object ? { url: await bucket.linkToWrite(object, bytes, life) } : { token },
  };
}

/** The upload that a token is for, while it may be sent to the API. */
export async function uploadOpenTo(store: Store, id: string, token: string): Promise<StoredRecord | undefined> {
  const record = isId("upload", id) ? await readRecord(store, id) : undefined;
  if (!record?.secret || Number(record.openUntil) <= Date.now()) return undefined;
  return timingSafeEqual(Buffer.from(record.secret), Buffer.from(digestOf(token))) ? record : undefined;
}

/** Stores a body that was sent to the API. */
export async function fillUpload(
  store: Store,
  { id, tenant, bytes }: StoredRecord,
  content: Pieces,
): Promise<Filling | OverQuota> {
  const token = randomName();
  if (!(await beginScript(store.redis, id, token))) return "gone";
  const admission = await admissionOf(store, tenant, { inRedis: Number(bytes), inBucket: 0 });
  if (admission.lack) return refuse(admission.lack.of === "cap" ? "quota_exceeded" : "storage_full", admission);
  const outcome = await store.inRedis.stage([{ id, token, content }], ([staged], riders) =>
    fillScript(store.redis, id, token, JSON.stringify(staged), JSON.stringify(admission.terms), ...riders),
  );
  return outcome === "filled" || outcome === "gone" || outcome === "overtaken" ? outcome : refuse(outcome, admission);
}

/** One that has been used holds no data, and stays to answer for its job. */
export async function eraseUpload(store: Store, id: string): Promise<void> {
  await eraseSoon(store, await eraseScript(store.redis, id));
}
