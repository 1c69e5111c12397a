import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { unsendable } from "./errors.js";

/** A body as it is sent. */
export interface Payload {
  content: string | Buffer | FormData;
  headers: Record<string, string>;
  /** Of a form, an estimate. */
  bytes: number;
  /** The server may work on it for long before it answers. */
  laborious: boolean;
}

const GZIP_FROM_BYTES = 256 * 1024;
/** The API reads nearly any smaller JSON body at once. A larger one waits for its turn. */
const LABORIOUS_FROM_BYTES = 64 * 1024;
/** A boundary, and the headers of a form's part. */
const PART_BYTES = 160;

export async function payloadOf(body: object | FormData): Promise<Payload> {
  if (body instanceof FormData) {
    const sizes = [...body.values()].map((part) => (typeof part === "string" ? Buffer.byteLength(part) : part.size));
    const bytes = sizes.reduce((sum, size) => sum + size + PART_BYTES, 0);
    return { content: body, headers: {}, bytes, laborious: true };
  }
  const text = jsonOf(body);
  const bytes = Buffer.byteLength(text);
  const headers = { "content-type": "application/json" };
  const laborious = bytes >= LABORIOUS_FROM_BYTES || Object.hasOwn(body ?? {}, "upload");
  if (bytes < GZIP_FROM_BYTES) return { content: text, headers, bytes, laborious };
  const content = await promisify(gzip)(text, { level: 1 });
  return { content, headers: { ...headers, "content-encoding": "gzip" }, bytes: content.length, laborious };
}

export async function bytesOf({ content }: Payload): Promise<Uint8Array> {
  if (content instanceof Uint8Array) return content;
  try {
    return new Uint8Array(await new Response(content).arrayBuffer());
  } catch (cause) {
    throw unsendable(`its form cannot be read (${(cause as Error).message})`, { cause });
  }
}

function jsonOf(body: object): string {
  try {
    return JSON.stringify(body) ?? "";
  } catch (cause) {
    throw unsendable(`its body cannot be written as JSON (${(cause as Error).message})`, { cause });
  }
}
