import type { ProblemDetails } from "../shared/service/problem.js";

/** The API refused a request. `status` is 0, and `code` is `unreachable`, when there was no answer at all. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;
  readonly code: string;
  readonly issues: NonNullable<ProblemDetails["issues"]>;

  constructor({ status, code, detail, issues = [] }: Omit<ProblemDetails, "type" | "title">, options?: ErrorOptions) {
    super(detail, options);
    this.status = status;
    this.code = code;
    this.issues = issues;
  }
}
