import { createHash, randomBytes } from "node:crypto";

/**
 * What Redis holds, each key under `{fairmatch}:`.
 *
 *   <id>                       hash   a job's, batch's or upload's record: the truth about its state
 *   <id>:instance, <id>:result hash   gzipped JSON in numbered pieces; until the job ends, its result is its saved progress
 *   <id>:source                hash   likewise, where the record has `hasSource`
 *   <id>:body                  hash   an upload's bytes, likewise. A record's `objects` names those of the four in the bucket
 *   <id>:staged[:source]       hash   the pieces of one that is being written
 *   <id>:deliveries            list   webhook attempts
 *   tenant:<t>:jobs[:<state>]  zset   job ids by order of arrival
 *   tenant:<t>:waiting         zset   queued job ids by priority, then by arrival
 *   tenant:<t>:turn            string the number of its last turn at a solver
 *   tenant:<t>:line[:<h>]      zset   webhook tickets that wait for a slot of the tenant, a host or an endpoint
 *   tenant:<t>:paused:<h>      string until when an endpoint is left in peace
 *   tenant:<t>:gone:<h>        string a URL that has answered 410
 *   tenant:<t>:idempotency:<h> string the id that a key was used for, and a fingerprint of the request
 *   tenant:<t>:secrets         hash   webhook secrets
 *   tenant:<t>:requests        string requests in the current minute
 *   owed:solve, owed:webhooks  zset   work that is not done, for which the BullMQ queue of that name must have tickets
 *   solve:*, webhooks:*               BullMQ's own keys
 *   running                    set    ids of the running jobs
 *   turns                      zset   tenants with queued jobs, by their last turn
 *   lines, parked              set, hash  the lines that have tickets, and each such ticket's line
 *   charges, stored            hash, zset "<tenant> <bytes>" by id, and the bytes of each tenant
 *   charges:bucket, stored:bucket     the same, of what is in the bucket
 *   sources                    zset   ids of the jobs with a source in Redis, which an earlier release would leave behind
 *   erasing                    zset   objects that no record keeps for good, by when they are to be erased
 *   folder, searched           string this Redis's folder in the bucket, and how far that has been searched for strays
 *   waking                     string a worker has been asked for
 *   expiring                   zset   "<tenant> <id>" by expiry, to clear the tenant's lists
 *   sequence, turn, totals            two counters, and the metrics
 *   sweep[:bucket], audited    string the sweeper's turn, and how far its audit has come
 *
 * `waiting`, `turns`, `charges` and `stored` follow from the records. The sweeper makes them for data that lacks them.
 */
export const PREFIX = "{fairmatch}";

/** Of a record, and of its blobs. A record has the lowest that describes it, so that earlier releases open all they can. */
export const FORMATS = { inRedis: 1, inBucket: 2 };
export const LATEST_FORMAT = FORMATS.inBucket;

export function key(...parts: string[]): string {
  return `${PREFIX}:${parts.join(":")}`;
}

/** A caller's text, as a part of a key. */
export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export type Kind = "job" | "batch";

export function newId(kind: Kind | "upload"): string {
  return `${kind}_${randomBytes(12).toString("hex")}`;
}

/** An id from a caller passes this before it becomes part of a key. */
export function isId(kind: Kind | "upload", text: string): boolean {
  return text.startsWith(kind) && /^[a-z]+_[0-9a-f]{24}$/.test(text);
}
