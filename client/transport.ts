import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { ProblemDetails } from "../shared/service/problem.js";
import { ApiError } from "./errors.js";

export interface ClientOptions {
  /** Such as `http://127.0.0.1:3000`. */
  url: string;
  apiKey?: string;
  /** How long a request is tried again while the server is busy or away. Default 60. */
  retrySeconds?: number;
}

export interface Call {
  method?: "GET" | "POST" | "DELETE";
  query?: Record<string, string | number | undefined>;
  body?: object | FormData;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

const GZIP_FROM_BYTES = 256 * 1024;
const PASSING_STATUSES = [429, 502, 503, 504];

/** Sends requests, each safe to repeat, and repeats those that may succeed later. */
export class Transport {
  private readonly options: ClientOptions;
  /** Until the server has answered once, silence more likely means a wrong URL than a restart. */
  private reached = false;

  constructor(options: ClientOptions) {
    this.options = options;
  }

  async send(path: string, { method, query = {}, body, idempotencyKey, signal }: Call): Promise<Response> {
    const { url: base, apiKey, retrySeconds = 60 } = this.options;
    const url = new URL(`${base.replace(/\/+$/, "")}${path}`);
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, `${value}`);
    const headers = new Headers();
    if (apiKey) headers.set("authorization", `Bearer ${apiKey}`);
    if (idempotencyKey) headers.set("idempotency-key", idempotencyKey);
    const init = { method, headers, signal, body: body && (await encode(body, headers)) };

    for (let giveUpAt: number | undefined; ; ) {
      const answer = await fetch(url, init).catch((error: Error) => error);
      signal?.throwIfAborted();
      const silent = answer instanceof Error;
      this.reached ||= !silent;
      if (!silent && answer.ok) return answer;
      const error = silent ? unreachable(url, answer) : await refusal(answer);
      const passing = silent ? this.reached : PASSING_STATUSES.includes(answer.status);
      const pause = 1000 * ((!silent && Number(answer.headers.get("retry-after"))) || 1);
      giveUpAt ??= Date.now() + retrySeconds * 1000;
      if (!passing || Date.now() + pause > giveUpAt) throw error;
      await sleep(pause, undefined, { signal });
    }
  }
}

async function encode(body: object | FormData, headers: Headers): Promise<FormData | string | Buffer> {
  if (body instanceof FormData) return body;
  const text = JSON.stringify(body);
  headers.set("content-type", "application/json");
  if (text.length < GZIP_FROM_BYTES) return text;
  headers.set("content-encoding", "gzip");
  return promisify(gzip)(text, { level: 1 });
}

function unreachable(url: URL, cause: Error): ApiError {
  const reason = (cause.cause as NodeJS.ErrnoException | undefined)?.code ?? cause.message;
  return new ApiError(
    { status: 0, code: "unreachable", detail: `No answer from ${url.origin} (${reason}).` },
    { cause },
  );
}

/** A proxy's error page is not one of our problems, but still has a status. */
async function refusal(response: Response): Promise<ApiError> {
  const { status, statusText } = response;
  const problem = (await response.json().catch(() => undefined)) as Partial<ProblemDetails> | undefined;
  return new ApiError({
    code: "http_error",
    detail: `The server answered ${status} ${statusText}.`,
    ...problem,
    status,
  });
}
