/** Finding, and following, the job or batch that a request's path names. */
import * as z from "zod";
import { REQUEST_LIMITS } from "../../shared/service/submission.js";
import { StoreError } from "../../shared/store/connection.js";
import type { Kind } from "../../shared/store/keys.js";
import { findRecord, type StoredRecord } from "../../shared/store/records.js";
import type { ApiContext } from "../context.js";
import { Problem } from "../problem.js";

export const PATH_OF: Record<Kind, string> = { job: "/v1/jobs", batch: "/v1/batches" };

export const waitQuery = z.object({
  wait: z.coerce
    .number()
    .min(0)
    .optional()
    .describe(`Seconds to hold the answer until it has ended. More than ${REQUEST_LIMITS.waitSeconds} counts as that.`),
});

export async function subjectOf(c: ApiContext, kind: Kind, id = c.req.param("id") ?? ""): Promise<StoredRecord> {
  const record = await findRecord(c.var.services.store, c.var.tenant, kind, id);
  if (!record) throw new Problem("not_found", `There is no such ${kind}. It may have been deleted, or have expired.`);
  return record;
}

/**
 * Yields the record now and whenever it may have changed, until it has ended, the time is up, the caller has gone or
 * the server is stopping. Once begun, it waits through an outage of Redis.
 */
export async function* follow(
  c: ApiContext,
  first: StoredRecord,
  kind: Kind,
  seconds: number,
): AsyncGenerator<StoredRecord> {
  yield first;
  if (first.finishedAt || seconds === 0) return;
  const { changes, closing } = c.var.services;
  const allowedMs = Math.max(0, (c.env?.holdUntil ?? Infinity) - performance.now());
  const over = new AbortController();
  const end = (): void => over.abort();
  const timer = setTimeout(end, Math.min(seconds * 1000, allowedMs));
  const reasons = [closing, c.req.raw.signal];
  for (const signal of reasons) signal.addEventListener("abort", end);
  if (reasons.some(({ aborted }) => aborted)) end();
  try {
    for await (const _ of changes.watch(first.id, over.signal)) {
      const record = await subjectOf(c, kind).catch((error) => {
        if (over.signal.aborted || !(error instanceof StoreError)) throw error;
      });
      if (record) yield record;
      if (record?.finishedAt) return;
    }
  } finally {
    clearTimeout(timer);
    for (const signal of reasons) signal.removeEventListener("abort", end);
  }
}

/** The record once it has ended, or as it is after `seconds`. */
export async function awaitEnd(c: ApiContext, kind: Kind, seconds = 0): Promise<StoredRecord> {
  let latest = await subjectOf(c, kind);
  const start = performance.now();
  try {
    for await (const record of follow(c, latest, kind, Math.min(seconds, REQUEST_LIMITS.waitSeconds))) latest = record;
  } finally {
    c.set("heldSeconds", (performance.now() - start) / 1000);
  }
  return latest;
}
