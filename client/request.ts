import { unsendable } from "./errors.js";
import type { Payload } from "./payload.js";

export interface Call {
  method?: "GET" | "POST" | "DELETE";
  /** In segments, as they are before escaping. */
  path: string[];
  query?: Record<string, string | number | undefined>;
  payload?: Payload;
  idempotencyKey?: string;
  signal?: AbortSignal;
  /** The server may work for long before it answers. */
  laborious?: boolean;
  /** The answer may be a 303 to the bucket. */
  download?: boolean;
  /** The answer is a stream that may pause, but never for so long. */
  longestPauseSeconds?: number;
  /** A failure is the answer that was asked for, and is not tried again. */
  once?: boolean;
  /** While another way is open, room is not waited for. Once that has failed, even an unknown server is. */
  otherWay?: "open" | "failed";
}

/** A request, ready to be sent any number of times. */
export interface Prepared extends Pick<Call, "signal" | "longestPauseSeconds" | "laborious" | "download"> {
  url: URL;
  healthUrl?: URL;
  init: RequestInit;
  /** The body of a request to the bucket. */
  upload?: Uint8Array;
}

/** Throws an `ApiError` for what no server could be sent. Its message holds no key or password. */
export function prepare(server: { url: string; apiKey?: string }, call: Call): Prepared {
  const { method, path, query = {}, payload, idempotencyKey, signal, longestPauseSeconds, download } = call;
  const url = urlOf(server.url, path);
  for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, `${value}`);
  const headers = new Headers(payload?.headers);
  if (server.apiKey) setKey(headers, "authorization", `Bearer ${server.apiKey}`, "the API key");
  if (idempotencyKey) setKey(headers, "idempotency-key", idempotencyKey, "the idempotency key");
  const init = { method, headers, body: payload?.content };
  const laborious = call.laborious || payload?.laborious || download;
  return { url, healthUrl: urlOf(server.url, ["healthz"]), init, laborious, download, signal, longestPauseSeconds };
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
