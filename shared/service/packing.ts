import type { Hash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";

/** Instances and results are stored as gzipped JSON. Both functions block: large values belong in a child process. */
export function pack(value: unknown, fingerprint?: Hash): Uint8Array {
  const json = Buffer.from(JSON.stringify(value));
  // Of the text, since the same text is not gzipped alike on every machine.
  fingerprint?.update(json);
  return gzipSync(json, { level: 1 });
}

export function unpack<Value>(bytes: Uint8Array): Value {
  return JSON.parse(gunzipSync(bytes).toString());
}
