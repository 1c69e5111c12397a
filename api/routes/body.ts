/** From a request to what a task makes of its body. */
import type { Kind } from "../../shared/store/keys.js";
import type { StoredRecord } from "../../shared/store/records.js";
import type { ApiContext } from "../context.js";
import type { Incoming } from "../intake/bodies.js";
import { contentTypeOf, findUpload, openUpload, uploadNamedIn } from "../intake/from-upload.js";
import type { BodyTask } from "../intake/requests.js";
import type { Spool } from "../intake/spool.js";
import type { Output } from "../intake/tasks.js";

type BodyKind = Kind | "validate" | "preview";
type OutputOf<K extends BodyKind> = Output<BodyTask & { kind: K }>;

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
export function readOwnBody<K extends BodyKind>(
  c: ApiContext,
  kind: K,
): Promise<{ output: OutputOf<K> } | { upload: StoredRecord }> {
  const { store, bodies } = c.var.services;
  return bodies.receive(incomingOf(c), async (body) => {
    const id = await uploadNamedIn(body);
    if (id !== undefined) return { upload: await findUpload(store, c.var.tenant, id) };
    return { output: await perform(c, kind, body, c.req.header("content-type") ?? "") };
  });
}

export async function readUpload<K extends BodyKind>(
  c: ApiContext,
  kind: K,
  upload: StoredRecord,
): Promise<OutputOf<K>> {
  const { store, bodies } = c.var.services;
  return bodies.receive(await openUpload(store, upload), async (body) =>
    perform(c, kind, body, await contentTypeOf(body)),
  );
}

export async function readBody<K extends BodyKind>(c: ApiContext, kind: K): Promise<OutputOf<K>> {
  const own = await readOwnBody(c, kind);
  return "upload" in own ? readUpload(c, kind, own.upload) : own.output;
}

function perform<K extends BodyKind>(c: ApiContext, kind: K, body: Spool, contentType: string): Promise<OutputOf<K>> {
  const { tenant, services } = c.var;
  const { FAIRMATCH_MAX_TIME_LIMIT_SECONDS, FAIRMATCH_MAX_RESULT_MB } = services.store.settings;
  const task = {
    kind,
    contentType,
    longestTimeLimit: FAIRMATCH_MAX_TIME_LIMIT_SECONDS,
    largestResultMegabytes: FAIRMATCH_MAX_RESULT_MB,
  };
  return services.perform(task, { tenant, pieces: body, bytes: body.bytes, signal: c.req.raw.signal });
}
