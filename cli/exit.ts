import type { Result } from "../shared/result.js";

export const EXIT = { ok: 0, failure: 1, badInput: 2, infeasible: 3, unknown: 4, interrupted: 130 } as const;

export function exitCodeFor(status: Result["status"]): number {
  return status === "infeasible" || status === "unknown" ? EXIT[status] : EXIT.ok;
}

/** The command was called wrongly, or names a file that cannot be used. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
