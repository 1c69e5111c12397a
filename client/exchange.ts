import { ApiError } from "./errors.js";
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

/** One attempt at a request, which is given up when the server has given no sign of life for `patienceSeconds`. */
export class Exchange {
  /** False only if the server cannot have seen the request. */
  connected = false;
  /** If silence ended the attempt, how long it had lasted. */
  silentSeconds = 0;
  private readonly request: Prepared;
  private readonly patienceSeconds: number;
  private readonly ending = new AbortController();

  constructor(request: Prepared, patienceSeconds: number) {
    this.request = request;
    this.patienceSeconds = patienceSeconds;
  }

  async open(): Promise<Answer> {
    const { url, init, laborious, longestPauseSeconds } = this.request;
    const signal = AbortSignal.any([this.ending.signal, this.request.signal ?? []].flat());
    const response = await this.hear(fetch(url, { ...init, signal }), laborious ? Infinity : longestPauseSeconds);
    this.connected = true;
    const { status, statusText, headers, body } = response;
    return { status, statusText, headers, chunks: this.read(body?.getReader()) };
  }

  /** Drops whatever is still under way. */
  close(): void {
    this.ending.abort();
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
  private async hear<Value>(pending: Promise<Value>, excusedSeconds = 0): Promise<Value> {
    let clock: NodeJS.Timeout | undefined;
    let waited = 0;
    let silent = 0;
    const silence = new Promise<never>((_, giveUp) => {
      clock = setInterval(async () => {
        waited++;
        silent++;
        if (silent >= this.patienceSeconds || (excusedSeconds > 0 && waited >= excusedSeconds)) {
          this.connected = true;
          this.silentSeconds = silent;
          giveUp(new Error(`silent for ${waited} s`));
        } else if (excusedSeconds > 0 && waited % Math.ceil(this.patienceSeconds / 4) === 0) {
          if (await this.isAlive()) silent = 0;
        }
      }, 1000);
    });
    try {
      return await Promise.race([pending, silence]);
    } catch (error) {
      throw this.unreachable(error as Error);
    } finally {
      clearInterval(clock);
    }
  }

  /** Any status will do: a gateway that keeps the health check to itself has time-outs of its own. */
  private isAlive(): Promise<boolean> {
    return fetch(this.request.healthUrl, { signal: this.ending.signal, redirect: "manual" })
      .then(({ body }) => body?.cancel())
      .then(
        () => true,
        () => false,
      );
  }

  private unreachable(cause: Error): ApiError {
    const { code, syscall, message } = (cause?.cause ?? cause ?? {}) as NodeJS.ErrnoException;
    this.connected ||= BROKEN.test(`${code}`) || syscall === "read" || syscall === "write";
    const detail = `No answer from ${this.request.url.origin} (${code ?? message}).`;
    return new ApiError({ status: 0, code: "unreachable", detail }, { cause });
  }
}
