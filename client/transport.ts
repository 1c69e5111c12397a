import { setTimeout as sleep } from "node:timers/promises";
import { readRefusal } from "./answers.js";
import { BucketRefusal, readBucketRefusal } from "./bucket.js";
import { ApiError, asFailureOf, invalidResponse, lacksRoom } from "./errors.js";
import { type Answer, Exchange } from "./exchange.js";
import { type Call, type Prepared, prepare } from "./request.js";

export interface ClientOptions {
  /** Such as `http://127.0.0.1:3000`. */
  url: string;
  apiKey?: string;
  /** How long a request is tried again while the server is busy, silent or away. Default 60. */
  retrySeconds?: number;
}

type Manner = Omit<Call, "path">;

export const PASSING_STATUSES = [429, 502, 503, 504];
/** The API answers a small request within this, even if only to say that Redis has not. */
const ANSWER_SECONDS = 6;
/** The longest is short enough for any gateway in between. */
const LONG_POLL_SECONDS = { least: 2, most: 25 };
/** So many links to a download are asked for, where the bucket refuses each outright. */
const MOST_LINKS = 3;
export const PAUSE_MS = 1000;

/** Sends requests, each safe to repeat, and repeats those that may succeed later. */
export class Transport {
  private readonly options: ClientOptions;
  /** Until an origin is among these, a failure to connect to it more likely means a wrong URL than a restart. */
  private readonly reached = new Set<string>();

  constructor(options: ClientOptions) {
    this.options = options;
  }

  async send<Value>(call: Call, read: (answer: Answer) => Promise<Value>): Promise<Value> {
    const values = this.stream(call, async function* (answer) {
      yield await read(answer);
    });
    for await (const value of values) return value;
    // Only a repeated DELETE, which finds its work done, ends without an answer to read.
    return undefined as Value;
  }

  /** Yields what `read` makes of the answer. If that breaks off, it goes on with the answer to a repeat. */
  async *stream<Value>(call: Call, read: (answer: Answer) => AsyncIterable<Value>): AsyncGenerator<Value> {
    try {
      yield* this.repeat(prepare(this.options, call), call, read);
    } catch (error) {
      throw asFailureOf(call, error);
    }
  }

  /** Sends bytes to a presigned URL. */
  async put(url: URL, { method, headers }: RequestInit, upload: Uint8Array, call: Manner): Promise<void> {
    const request = { url, init: { method, headers }, upload, signal: call.signal };
    for await (const _ of this.repeat(request, call, ({ chunks }) => chunks));
  }

  hasReached(origin: string): boolean {
    return this.reached.has(origin);
  }

  private async *repeat<Value>(
    request: Prepared,
    call: Manner,
    read: (answer: Answer) => AsyncIterable<Value>,
  ): AsyncGenerator<Value> {
    const { retrySeconds = 60 } = this.options;
    const { origin } = request.url;
    const isLinkRefused = (error: ApiError): boolean => Boolean(call.download) && error instanceof BucketRefusal;
    let refusedLinks = 0;
    let giveUpAt: number | undefined;
    let mayHaveActed = false;
    for (;;) {
      // Half, so that there is time for a repeat on another connection.
      const seconds = Math.min(retrySeconds / 2, ((giveUpAt ?? Infinity) - Date.now()) / 1000);
      const exchange = attempt(request, call, seconds);
      let answer: Answer | undefined;
      let pauseMs: number;
      try {
        answer = await exchange.open();
        this.reached.add(origin);
        const { bucket } = exchange;
        if (answer.status >= 300) throw await (bucket ? readBucketRefusal(answer, bucket) : readRefusal(answer));
        for await (const value of read(answer)) {
          giveUpAt = undefined;
          yield value;
        }
        return;
      } catch (cause) {
        call.signal?.throwIfAborted();
        const error = cause instanceof ApiError ? cause : invalidResponse(answer?.status ?? 0, `${cause}`, { cause });
        if (call.method === "DELETE" && error.code === "not_found" && mayHaveActed) return;
        if (exchange.connected) this.reached.add(origin);
        mayHaveActed ||= exchange.connected && error.status !== 429;
        error.bucket = exchange.bucket;
        const passing = this.mayPass(error, origin, call) || (isLinkRefused(error) && ++refusedLinks < MOST_LINKS);
        pauseMs = pauseAfter(answer);
        giveUpAt ??= Date.now() + (retrySeconds - exchange.silentSeconds) * 1000;
        if (!passing || call.once || Date.now() + pauseMs > giveUpAt) throw error;
      } finally {
        exchange.close();
      }
      await pause(pauseMs, call.signal);
    }
  }

  private mayPass(error: ApiError, origin: string, { otherWay }: Manner): boolean {
    if (error instanceof BucketRefusal) return error.isPassing;
    if (error.status === 0) return this.hasReached(origin) || otherWay === "failed";
    return PASSING_STATUSES.includes(error.status) && !(otherWay === "open" && lacksRoom(error));
  }
}

/** Rejects with the signal's own reason, which `sleep` would wrap. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return sleep(milliseconds, undefined, { signal }).catch(() => signal?.throwIfAborted());
}

/** An attempt that bears about so many seconds of silence. A long poll is shortened to fit. */
function attempt(request: Prepared, { query }: Manner, seconds: number): Exchange {
  const { least, most } = LONG_POLL_SECONDS;
  const hold = Math.min(most, Math.max(least, Math.floor(seconds - ANSWER_SECONDS) || 0));
  if (typeof query?.wait === "number") request.url.searchParams.set("wait", `${Math.min(query.wait, hold)}`);
  return new Exchange(request, hold + ANSWER_SECONDS);
}

/** In milliseconds. A date is set against the server's own clock, where it gives that. */
function pauseAfter(answer?: Answer): number {
  const asked = answer?.headers.get("retry-after") ?? "";
  const now = Date.parse(answer?.headers.get("date") ?? "") || Date.now();
  // The oldest form of an HTTP date names no zone, and would be read as local time.
  const until = Date.parse(asked.endsWith("GMT") ? asked : `${asked} GMT`);
  const milliseconds = Number.isNaN(Number(asked)) ? until - now : Number(asked) * 1000;
  return milliseconds > 0 ? milliseconds : PAUSE_MS;
}
