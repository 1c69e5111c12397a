import type { ProblemDetails } from "../shared/service/problem.js";

/**
 * A call failed. `code` is the API's own, or one of the client's: `unsendable` and `unreachable` (with `status` 0),
 * `invalid_response`, or `http_error` for a refusal that did not come from the API.
 */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;
  readonly code: string;
  readonly issues: NonNullable<ProblemDetails["issues"]>;
  /** Of a call that has one. It may have taken effect all the same: repeat it with this key, and it does so once. */
  idempotencyKey?: string;
  /** Where it was the API's bucket that failed, its origin. */
  bucket?: string;

  constructor({ status, code, detail, issues = [] }: Omit<ProblemDetails, "type" | "title">, options?: ErrorOptions) {
    super(detail, options);
    this.status = status;
    this.code = code;
    this.issues = issues;
  }
}

export function unsendable(reason: string, options?: ErrorOptions): ApiError {
  return new ApiError({ status: 0, code: "unsendable", detail: `The request cannot be sent: ${reason}.` }, options);
}

export function invalidResponse(status: number, reason: string, options?: ErrorOptions): ApiError {
  return new ApiError({ status, code: "invalid_response", detail: `The answer cannot be read: ${reason}.` }, options);
}

/** What a call rejects with, if `error` ended it. */
export function asFailureOf(call: { signal?: AbortSignal; idempotencyKey?: string }, error: unknown): unknown {
  if (call.signal?.aborted) return call.signal.reason;
  if (error instanceof ApiError) error.idempotencyKey = call.idempotencyKey;
  return error;
}

/** There is no room for an upload. The body itself may still be taken, as the repeat of one that was. */
export function lacksRoom(error?: ApiError): boolean {
  return error?.code === "quota_exceeded" || error?.code === "storage_full";
}
