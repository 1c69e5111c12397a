import { randomBytes } from "node:crypto";

/**
 * What Redis holds, each key under `{fairmatch}:`.
 *
 *   <id>                       hash   a job's or batch's record: the truth about its state
 *   <id>:instance, <id>:result hash   gzipped JSON in numbered pieces
 *   <id>:deliveries            list   webhook attempts
 *   tenant:<t>:jobs[:<state>]  zset   job ids by order of arrival
 *   tenant:<t>:idempotency:<h> string the id that a key was used for, and a fingerprint of the request
 *   tenant:<t>:secrets         hash   webhook secrets
 *   tenant:<t>:requests        string requests in the current minute
 *   owed:solve, owed:webhooks  zset   work that must have a ticket in the BullMQ queue of that name
 *   solve:*, webhooks:*               BullMQ's own keys
 *   running                    set    ids of the running jobs
 *   expiring                   zset   "<tenant> <id>" by expiry, to clear the tenant's lists
 *   sequence, totals, sweep           a counter, the metrics, and the sweeper's turn
 */
export const PREFIX = "{fairmatch}";

/** Of a record, and of the instance and result that belong to it. */
export const FORMAT_VERSION = 1;

export function key(...parts: string[]): string {
  return `${PREFIX}:${parts.join(":")}`;
}

export type Kind = "job" | "batch";

export function newId(kind: Kind): string {
  return `${kind}_${randomBytes(12).toString("hex")}`;
}

/** An id from a caller passes this before it becomes part of a key. */
export function isId(kind: Kind, text: string): boolean {
  return text.startsWith(kind) && /^[a-z]+_[0-9a-f]{24}$/.test(text);
}
