import type { Upload } from "../../shared/service/submission.js";
import { call } from "./http.js";

/** Sends a body as an upload says: with its headers, and no key. */
export async function sendTo({ url, method, headers }: Upload, body: string | Uint8Array) {
  const { "content-length": _, ...others } = headers;
  return (await call(url, { method, headers: others, body })).status;
}

/** An upload that holds `body`. */
export async function uploadOf(api: string, body: string | Uint8Array, key?: string): Promise<Upload> {
  const made = await call(`${api}/v1/uploads`, { key, json: { bytes: Buffer.byteLength(body) } });
  const status = made.status === 201 && (await sendTo(made.body, body));
  if (status !== 200) throw new Error(`The upload failed with ${status || made.text}`);
  return made.body;
}
