/** Sending files: in the request, or where the API's host takes only small ones, by way of the bucket. */
import { LARGEST_DIRECT_BYTES } from "../../../../shared/limits.js";
import type { Upload } from "../../../../shared/service/submission.js";
import { BUCKET_META } from "../../bucket-meta.js";
import { persistently } from "./outage.js";
import { type Init, request, requestJson } from "./request.js";

export type Fields = Record<string, string | File | (string | File)[] | undefined>;

const hasBucket = document.querySelector(`meta[name="${BUCKET_META}"]`) !== null;

/** With it, a request that is repeated makes one job. `randomUUID` would need HTTPS. */
export function onceOnly(): Record<string, string> {
  return { "idempotency-key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
}

export function postJson<Value>(path: string, body: object, init: Init): Promise<Value> {
  const headers = { ...init.headers, "content-type": "application/json" };
  return requestJson(path, { ...init, headers, method: "POST", body: JSON.stringify(body) });
}

export function postForm<Value>(path: string, fields: Fields, init: Init & { signal: AbortSignal }): Promise<Value> {
  const body = new FormData();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) if (value) body.append(name, value);
  }
  const files = [...body.values()].filter((value) => value instanceof File);
  const isLarge = files.reduce((sum, { size }) => sum + size, 0) > LARGEST_DIRECT_BYTES;
  const direct = (): Promise<Value> => requestJson(path, { ...init, method: "POST", body });
  return persistently(
    init.signal,
    async () => {
      await Promise.all(files.map(checkUnchanged));
      return hasBucket && isLarge ? byBucket(path, body, init, direct) : direct();
    },
    { isLarge },
  );
}

/** A browser refuses to read a file that has changed since it was chosen, and reports that as a fault of the network. */
async function checkUnchanged(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error(
      `${file.name} has been changed, moved or deleted on your disk since you added it. Add it again: your settings stay.`,
    );
  }
}

/** Where the bucket will not take the form, the API still may. */
async function byBucket<Value>(path: string, form: FormData, init: Init, direct: () => Promise<Value>): Promise<Value> {
  const { signal } = init;
  const body = await new Response(new Response(form).body?.pipeThrough(new CompressionStream("gzip"))).blob();
  const { id, url, method } = await postJson<Upload>("v1/uploads", { bytes: body.size }, { signal });
  try {
    const sent = await fetch(url, { method, body, signal }).catch(() => undefined);
    if (sent?.ok) return await postJson(path, { upload: id }, init);
    return await direct().catch((error) => {
      if (error.status !== 413) throw error;
      const why = sent
        ? `answered ${sent.status}`
        : "cannot be reached, or its CORS rules do not let this page PUT to it";
      throw new Error(`These files are so large that they go to the service's bucket, which ${why}.`);
    });
  } finally {
    // It would count as stored for half an hour.
    request(`v1/uploads/${id}`, { method: "DELETE" }).catch(() => {});
  }
}
