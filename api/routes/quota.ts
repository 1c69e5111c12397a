import { issueAt } from "../../shared/errors.js";
import type { Settings } from "../../shared/service/settings.js";
import { Problem, problemWith } from "../problem.js";

/** `fits`: it would be accepted if the tenant had nothing else stored. */
export function overQuota({ FAIRMATCH_MAX_STORED_MB: most }: Settings, what: string, fits: boolean): Problem {
  const quota = most === undefined ? "its share of the storage" : `${most} MB`;
  const rule = `A tenant may store at most ${quota}`;
  if (!fits) return problemWith("limit_exceeded", [issueAt([], `${rule}, and this ${what} alone is larger.`)]);
  const detail = `${rule}. Delete jobs that have ended, or wait for them to expire.`;
  return new Problem("quota_exceeded", detail, { retryAfterSeconds: 30 });
}
