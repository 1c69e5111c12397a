/** From a request to what a task makes of its body. */
import type { StoredRecord } from "../../shared/store/records.js";
import type { ApiContext } from "../context.js";
import type { Incoming } from "../intake/bodies.js";
import { contentTypeOf, findUpload, openUpload, uploadNamedIn } from "../intake/from-upload.js";
import type { BodyTask } from "../intake/requests.js";
import type { Spool } from "../intake/spool.js";
import type { BodyKind, Output } from "../intake/tasks.js";

type OutputOf<K extends BodyKind> = Output<BodyTask & { kind: K }>;

/** What makes something of a body, be it the request's own or an upload's. */
export type Reader<Value> = (body: Spool, contentType: string) => Promise<Value>;

export function incomingOf(c: ApiContext): Incoming {
  const open = (): AsyncIterator<Uint8Array> | undefined => {
    c.env?.askForBody?.();
    // Node's own stream where there is one: the web stream around it reads ahead without bound, and closes the socket
    // when it is left, before a refusal can be sent.
    return c.env?.incoming?.iterator({ destroyOnReturn: false }) ?? c.req.raw.body?.values();
  };
  return { tenant: c.var.tenant, headers: c.req.raw.headers, open };
}

/** Reads the request's own body, unless that only names an upload. */
export function readOwnBody<Value>(
  c: ApiContext,
  read: Reader<Value>,
): Promise<{ output: Value } | { upload: StoredRecord }> {
  const { store, bodies } = c.var.services;
  return bodies.receive(incomingOf(c), async (body) => {
    const id = await uploadNamedIn(body);
    if (id !== undefined) return { upload: await findUpload(store, c.var.tenant, id) };
    return { output: await read(body, c.req.header("content-type") ?? "") };
  });
}

export async function readUpload<Value>(c: ApiContext, read: Reader<Value>, upload: StoredRecord): Promise<Value> {
  const { store, bodies } = c.var.services;
  return bodies.receive(await openUpload(store, upload), async (body) => read(body, await contentTypeOf(body)));
}

export async function readBody<K extends BodyKind>(c: ApiContext, kind: K): Promise<OutputOf<K>> {
  const read = readerOf(c, kind);
  const own = await readOwnBody(c, read);
  return "upload" in own ? readUpload(c, read, own.upload) : own.output;
}

export function readerOf<K extends BodyKind>(c: ApiContext, kind: K): Reader<OutputOf<K>> {
  const { tenant, services } = c.var;
  return (body, contentType) =>
    services.perform(
      { ...bodyTaskOf(c, contentType), kind },
      { tenant, pieces: body, bytes: body.bytes, signal: c.req.raw.signal },
    );
}

export function bodyTaskOf(c: ApiContext, contentType: string): BodyTask {
  const { FAIRMATCH_MAX_TIME_LIMIT_SECONDS, FAIRMATCH_MAX_RESULT_MB } = c.var.services.store.settings;
  return {
    contentType,
    longestTimeLimit: FAIRMATCH_MAX_TIME_LIMIT_SECONDS,
    largestResultMegabytes: FAIRMATCH_MAX_RESULT_MB,
  };
}
