import { STATUS_CODES } from "node:http";
import { InputError, type Issue } from "../shared/errors.js";
import type { ProblemDetails } from "../shared/service/problem.js";

/** Every code that the API answers with, and its status. `docs/api.md` describes each. */
export const STATUS_OF = {
  malformed_json: 400,
  malformed_body: 400,
  invalid_parameter: 400,
  unauthorized: 401,
  cross_site_request: 403,
  not_found: 404,
  method_not_allowed: 405,
  response_too_large: 406,
  upload_stalled: 408,
  result_not_ready: 409,
  no_result: 409,
  nothing_to_deliver: 409,
  upload_incomplete: 409,
  expired: 410,
  body_too_large: 413,
  unsupported_encoding: 415,
  invalid_request: 422,
  invalid_instance: 422,
  invalid_options: 422,
  invalid_result: 422,
  invalid_table: 422,
  limit_exceeded: 422,
  algorithm_not_applicable: 422,
  idempotency_key_reused: 422,
  rate_limited: 429,
  queue_full: 429,
  quota_exceeded: 429,
  internal_error: 500,
  busy: 503,
  stopping: 503,
  storage_unavailable: 503,
  storage_full: 503,
} as const;

export type ProblemCode = keyof typeof STATUS_OF;

/** Plain data, so that it can come from a child process. */
export interface Refusal {
  code: ProblemCode;
  detail: string;
  issues?: Issue[];
  retryAfterSeconds?: number;
}

/** Thrown anywhere under a route to answer with a problem. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly refusal: Refusal;

  constructor(code: ProblemCode, detail: string, more: Omit<Refusal, "code" | "detail"> = {}) {
    super(detail);
    this.refusal = { ...more, code, detail };
  }
}

/** A problem that lists its issues in the same words as an `InputError`. */
export function problemWith(code: ProblemCode, issues: Issue[]): Problem {
  return new Problem(code, new InputError("invalid_instance", issues).message, { issues });
}

/** The refusal that an error stands for, if the caller is at fault. */
export function refusalOf(error: unknown): Refusal | undefined {
  if (error instanceof InputError) return { code: error.code, detail: error.message, issues: error.issues };
  return error instanceof Problem ? error.refusal : undefined;
}

export function problemResponse({ code, detail, issues, retryAfterSeconds = 2 }: Refusal): Response {
  const status = STATUS_OF[code];
  const body: ProblemDetails = {
    type: "about:blank",
    title: STATUS_CODES[status] as string,
    status,
    code,
    detail,
    issues,
  };
  const headers = new Headers({ "content-type": "application/problem+json", "cache-control": "no-store" });
  if (status === 429 || status === 503) headers.set("retry-after", String(retryAfterSeconds));
  if (status === 401) headers.set("www-authenticate", "Bearer");
  return new Response(JSON.stringify(body), { status, headers });
}
