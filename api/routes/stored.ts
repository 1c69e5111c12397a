import type { Pieces } from "../../shared/child/child.js";
import { type OpenBlob, openBlob } from "../../shared/store/blobs/read.js";
import type { StoredRecord } from "../../shared/store/records.js";
import type { ApiContext } from "../context.js";
import type { Spool } from "../intake/spool.js";
import type { Part, StoredTask } from "../intake/stored.js";
import { Problem } from "../problem.js";

/** Throws unless the job has ended with a result. */
export function requireResult({ state, summary, finishedAt }: StoredRecord): void {
  if (!finishedAt) throw new Problem("result_not_ready", `The job is ${state}, and has no result yet.`);
  if (!summary) throw new Problem("no_result", `The job ended as ${state}, without a result.`);
}

/** Opens a job's blobs, for a task that `unpackStored` serves. A source that the job does not have is left out. */
export async function openStored(
  c: ApiContext,
  job: StoredRecord,
  wanted: Part[],
  body?: Spool,
): Promise<StoredTask & { pieces: Pieces; bytes: number }> {
  const names = wanted.filter((name) => name !== "source" || job.hasSource);
  const blobs = await Promise.all(names.map((name) => openBlob(c.var.services.store, job, name)));
  const lengths = await Promise.all(blobs.map((blob) => blob.measure()));
  const unpacked = await Promise.all(blobs.map((blob) => blob.measureUnpacked()));
  const all: (OpenBlob | Spool)[] = body ? [...blobs, body] : blobs;
  return {
    parts: names.map((name, index) => [name, lengths[index]]),
    bytes: unpacked.reduce((sum, bytes) => sum + bytes, body?.bytes ?? 0),
    pieces: {
      async *[Symbol.asyncIterator]() {
        for (const pieces of all) yield* pieces;
      },
    },
  };
}
