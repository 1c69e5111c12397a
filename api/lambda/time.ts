/** Shares out the time that an invocation has left. */
import type { LambdaContext } from "./event.js";

/** API Gateway waits 29 s for an answer. */
const LONGEST_HOLD_MS = 25_000;
/** What is kept for the work after a hold, such as reading the result. */
const AFTER_HOLD = { share: 1 / 3, mostMs: 4000 };
/** For a refusal to reach Lambda. */
const LAST_MS = 200;

export interface Time {
  /** By `performance.now()`. */
  holdUntil: number;
  /** Aborted when the time is up. */
  signal: AbortSignal;
}

/** What `work` gives, or nothing just before Lambda would kill the process. The work may go on at the next thaw. */
export async function inTime<Value>(
  context: LambdaContext | undefined,
  work: (time: Time) => Promise<Value>,
): Promise<Value | undefined> {
  const left = context?.getRemainingTimeInMillis?.() ?? Infinity;
  const hold = Math.min(LONGEST_HOLD_MS, left - Math.min(left * AFTER_HOLD.share, AFTER_HOLD.mostMs));
  const over = new AbortController();
  const late = new Promise<undefined>((resolve) => over.signal.addEventListener("abort", () => resolve(undefined)));
  const timer = left < Infinity ? setTimeout(() => over.abort(), Math.max(0, left - LAST_MS)) : undefined;
  try {
    return await Promise.race([late, work({ holdUntil: performance.now() + hold, signal: over.signal })]);
  } finally {
    clearTimeout(timer);
  }
}
