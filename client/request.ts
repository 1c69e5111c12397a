import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { unsendable } from "./errors.js";

export interface Call {
  method?: "GET" | "POST" | "DELETE";
  /** In segments, as they are before escaping. */
  path: string[];
  query?: Record<string, string | number | undefined>;
  body?: object | FormData;
  idempotencyKey?: string;
  signal?: AbortSignal;
  /** The server may work for long before it answers. A form or a large body implies it. */
  laborious?: boolean;
  /** The answer is a stream that may pause, but never for so long. */
  longestPauseSeconds?: number;
  /** A failure is the answer that was asked for, and is not tried again. */
  once?: boolean;
}

/** A call, ready to be sent any number of times. */
export interface Prepared extends Pick<Call, "signal" | "longestPauseSeconds"> {
  url: URL;
  healthUrl: URL;
  init: RequestInit;
  laborious: boolean;
}

const GZIP_FROM_BYTES = 256 * 1024;
/** The API reads nearly any smaller JSON body at once. A larger one waits for its turn. */
const LABORIOUS_FROM_BYTES = 64 * 1024;

/** Throws an `ApiError` for what no server could be sent. Its message holds no key or password. */
export async function prepare(server: { url: string; apiKey?: string }, call: Call): Promise<Prepared> {
  const { method, path, query = {}, body, idempotencyKey, signal, longestPauseSeconds } = call;
  const url = urlOf(server.url, path);
  for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, `${value}`);
  const headers = new Headers();
  if (server.apiKey) setKey(headers, "authorization", `Bearer ${server.apiKey}`, "the API key");
  if (idempotencyKey) setKey(headers, "idempotency-key", idempotencyKey, "the idempotency key");

  const isForm = body instanceof FormData;
  const text = body && !isForm ? jsonOf(body) : undefined;
  const bytes = Buffer.byteLength(text ?? "");
  const init: RequestInit = { method, headers, body: isForm ? body : text };
  if (text) headers.set("content-type", "application/json");
  if (text && bytes >= GZIP_FROM_BYTES) {
    headers.set("content-encoding", "gzip");
    init.body = await promisify(gzip)(text, { level: 1 });
  }
  const laborious = call.laborious || isForm || bytes >= LABORIOUS_FROM_BYTES;
  return { url, healthUrl: urlOf(server.url, ["healthz"]), init, laborious, signal, longestPauseSeconds };
}

function urlOf(base: string, path: string[]): URL {
  const url = URL.canParse(base) ? new URL(base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw unsendable("the API's URL must be an http or https URL");
  if (url.username || url.password) throw unsendable("the API's URL must not hold a user name or password");
  // By way of UTF-8, since half a surrogate pair cannot be escaped.
  const segments = path.map((segment) => encodeURIComponent(Buffer.from(`${segment}`).toString()));
  url.pathname = [url.pathname.replace(/\/+$/, ""), ...segments].join("/");
  return url;
}

function setKey(headers: Headers, name: string, value: string, what: string): void {
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value.trim())) throw unsendable(`${what} holds a character that no header can`);
  headers.set(name, value.trim());
}

function jsonOf(body: object): string {
  try {
    return JSON.stringify(body);
  } catch (cause) {
    throw unsendable(`its body cannot be written as JSON (${(cause as Error).message})`, { cause });
  }
}
