import { linkOf } from "./bucket.js";
import { ApiError, invalidResponse } from "./errors.js";
import type { Prepared } from "./request.js";

export interface Answer {
  status: number;
  statusText: string;
  headers: Headers;
  /** Throws an `ApiError` if the connection breaks or falls silent. */
  chunks: AsyncIterable<Uint8Array>;
}

/** What `fetch` blames when a connection was made, and then broke or timed out. */
const BROKEN = /^(UND_ERR_SOCKET|UND_ERR_HEADERS_TIMEOUT|ECONNRESET|ECONNABORTED|EPIPE)$/;
const NOT_GZIP = "it is not the gzip that it claims to be (a REST API of API Gateway needs binaryMediaTypes */*)";
const REDIRECTS = [301, 302, 303, 307, 308];
/** As many as `fetch` follows. */
const MOST_REDIRECTS = 20;
/** An upload is seen to move a slice at a time. What the system has taken of it then leaves unseen, perhaps slowly. */
const UPLOAD = { sliceBytes: 64 * 1024, unseenBytes: 4 * 2 ** 20, slowestBytesPerSecond: 32 * 1024 };

/** One attempt at a request, which is given up when the server has given no sign of life for `patienceSeconds`. */
export class Exchange {
  /** False only if the server cannot have seen the request. */
  connected = false;
  /** If silence ended the attempt, how long it had lasted. */
  silentSeconds = 0;
  /** Its origin, once it is the bucket that is being asked. */
  bucket?: string;
  private status = 0;
  /** Seconds since the last sign of life. */
  private silent = 0;
  private readonly request: Prepared;
  private readonly patienceSeconds: number;
  private readonly ending = new AbortController();

  constructor(request: Prepared, patienceSeconds: number) {
    this.request = request;
    this.patienceSeconds = patienceSeconds;
  }

  async open(): Promise<Answer> {
    const { url, init, upload, download } = this.request;
    const response = await (upload ? this.put(upload) : download ? this.follow() : this.ask(url, init));
    const { status, statusText, headers, body } = response;
    this.status = status;
    return { status, statusText, headers, chunks: this.read(body?.getReader()) };
  }

  /** Drops whatever is still under way. */
  close(): void {
    this.ending.abort();
  }

  private async ask(url: URL, init: RequestInit, unseenSeconds = 0): Promise<Response> {
    const { laborious, longestPauseSeconds } = this.request;
    const signal = AbortSignal.any([this.ending.signal, this.request.signal ?? []].flat());
    // The API's health says nothing of the bucket's.
    const excusedSeconds = laborious && !this.bucket ? Infinity : longestPauseSeconds;
    const response = await this.hear(fetch(url, { ...init, signal }), excusedSeconds, unseenSeconds);
    this.connected = true;
    return response;
  }

  private put(bytes: Uint8Array): Promise<Response> {
    const { url, init } = this.request;
    this.bucket = url.origin;
    let sent = 0;
    const pull = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      this.silent = 0;
      if (sent >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(sent, sent + UPLOAD.sliceBytes));
      sent += UPLOAD.sliceBytes;
    };
    const headers = new Headers(init.headers);
    headers.set("content-length", `${bytes.length}`);
    const body = new ReadableStream({ pull });
    const unseenSeconds = Math.min(bytes.length, UPLOAD.unseenBytes) / UPLOAD.slowestBytesPerSecond;
    return this.ask(url, { ...init, headers, body, duplex: "half", redirect: "manual" }, unseenSeconds);
  }

  /** Follows redirects as `fetch` does, but for a 303: `fetch` would give the key to a bucket at the API's origin. */
  private async follow(): Promise<Response> {
    let { url, init } = this.request;
    for (let redirects = 0; ; redirects++) {
      const response = await this.ask(url, { ...init, redirect: "manual" });
      const { status, headers, body } = response;
      const location = headers.get("location");
      if (location === null || !REDIRECTS.includes(status) || redirects === MOST_REDIRECTS) return response;
      body?.cancel().catch(() => {});
      const next = linkOf(location, status, url.href);
      if (status === 303 || this.bucket) this.bucket = next.origin;
      if (this.bucket || next.origin !== url.origin) init = {};
      url = next;
    }
  }

  private async *read(reader?: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
    while (reader) {
      const { done, value } = await this.hear(reader.read(), this.request.longestPauseSeconds);
      if (done) return;
      yield value;
    }
  }

  /**
   * Waits for the server's next word. For up to `excusedSeconds`, an answer from its health check will do instead,
   * which tells a server at work from one that is gone. Seconds are counted in ticks, so that the time for which this
   * process was itself held up does not count against the server.
   */
  private async hear<Value>(pending: Promise<Value>, excusedSeconds = 0, unseenSeconds = 0): Promise<Value> {
    const { healthUrl } = this.request;
    let clock: NodeJS.Timeout | undefined;
    let waited = 0;
    this.silent = 0;
    const silence = new Promise<never>((_, giveUp) => {
      clock = setInterval(async () => {
        waited++;
        const silent = ++this.silent - unseenSeconds;
        if (silent >= this.patienceSeconds || (excusedSeconds > 0 && waited >= excusedSeconds)) {
          this.connected = true;
          this.silentSeconds = silent;
          giveUp(new Error(`silent for ${waited} s`));
        } else if (healthUrl && excusedSeconds > 0 && waited % Math.ceil(this.patienceSeconds / 4) === 0) {
          if ((await this.isAlive(healthUrl)) && clock) this.silent = 0;
        }
      }, 1000);
    });
    try {
      return await Promise.race([pending, silence]);
    } catch (error) {
      throw this.failure(error as Error);
    } finally {
      clearInterval(clock);
      clock = undefined;
    }
  }

  /** Any status will do: a gateway that keeps the health check to itself has time-outs of its own. */
  private isAlive(healthUrl: URL): Promise<boolean> {
    return fetch(healthUrl, { signal: this.ending.signal, redirect: "manual" })
      .then(({ body }) => body?.cancel())
      .then(
        () => true,
        () => false,
      );
  }

  private failure(cause: Error): ApiError {
    const { code, syscall, message } = (cause?.cause ?? cause ?? {}) as NodeJS.ErrnoException;
    if (code === "Z_DATA_ERROR") return invalidResponse(this.status, NOT_GZIP, { cause });
    this.connected ||= BROKEN.test(`${code}`) || syscall === "read" || syscall === "write";
    const detail = `No answer from ${this.bucket ? `the bucket at ${this.bucket}` : this.request.url.origin} (${code ?? message}).`;
    return new ApiError({ status: 0, code: "unreachable", detail }, { cause });
  }
}
