/** A body of `{ "upload": id }` stands for the one that was sent there. */
import { buffer } from "node:stream/consumers";
import { isObject } from "../../shared/instance/unchecked.js";
import { schemaIssues } from "../../shared/schema-issues.js";
import { fromUploadSchema } from "../../shared/service/submission.js";
import { BlobGone, type OpenBlob, openBlob } from "../../shared/store/blobs/read.js";
import { findRecord, type StoredRecord } from "../../shared/store/records.js";
import type { Store } from "../../shared/store/store.js";
import { Problem, problemWith } from "../problem.js";
import type { Incoming } from "./bodies.js";
import { readJson } from "./body.js";
import type { Spool } from "./spool.js";

/** Room for whatever was put beside it by mistake, so that the refusal can say so. */
const LONGEST_BYTES = 32 * 1024;

/** The id, if that is what the body is. */
export async function uploadNamedIn(body: Spool): Promise<string | undefined> {
  const bytes = body.bytes <= LONGEST_BYTES ? await buffer(body) : undefined;
  const json = bytes?.includes('"upload"') ? parsed(bytes) : undefined;
  if (!isObject(json) || !("upload" in json)) return undefined;
  const issues = schemaIssues(fromUploadSchema, json).map((issue) =>
    issue.path === "upload" ? issue : { ...issue, message: "belongs in the body that is uploaded" },
  );
  if (issues.length > 0) throw problemWith("invalid_request", issues);
  return json.upload as string;
}

function parsed(bytes: Buffer): unknown {
  try {
    return readJson(bytes, "the body");
  } catch {
    return undefined;
  }
}

export function noSuchUpload(): Problem {
  return new Problem("not_found", "There is no such upload. It may have been used or deleted, or have expired.");
}

export async function findUpload(store: Store, tenant: string, id: string): Promise<StoredRecord> {
  const upload = await findRecord(store, tenant, "upload", id);
  if (!upload) throw noSuchUpload();
  return upload;
}

/** The upload as a request's body, whose encoding its first bytes tell. */
export async function openUpload(store: Store, upload: StoredRecord): Promise<Incoming> {
  if (upload.usedFor) throw noSuchUpload();
  const incomplete = (detail: string): Problem => new Problem("upload_incomplete", detail);
  const blob = await openBlob(store, upload, "body").catch((error) => {
    throw error instanceof BlobGone ? incomplete("Nothing has been sent to this upload's URL yet.") : error;
  });
  const bytes = await blob.measure();
  // A server that ignores the signed length must not let more be used than was charged for.
  if (bytes !== Number(upload.bytes))
    throw incomplete(`The upload has ${bytes} bytes, and was to have ${upload.bytes}.`);

  async function* unchanged(pieces: OpenBlob): AsyncGenerator<Uint8Array> {
    const changed = incomplete("The upload was sent again, or erased, while it was being read.");
    try {
      yield* pieces;
    } catch (error) {
      throw error instanceof BlobGone ? changed : error;
    }
    if ((await findUpload(store, upload.tenant, upload.id)).run !== upload.run) throw changed;
  }
  const isGzip = blob.first[0] === 0x1f && blob.first[1] === 0x8b;
  const headers = new Headers({ "content-length": `${bytes}`, "content-encoding": isGzip ? "gzip" : "identity" });
  return { tenant: upload.tenant, headers, open: () => unchanged(blob) };
}

/** A form begins with its boundary, as no JSON does. */
export async function contentTypeOf(body: Spool): Promise<string> {
  const { value: first } = await body[Symbol.asyncIterator]().next();
  const boundary = /^--([ !#-[\]-~]{1,70})\r\n/.exec(Buffer.from(first.subarray(0, 80)).toString("latin1"))?.[1];
  return boundary ? `multipart/form-data; boundary="${boundary}"` : "application/json";
}
