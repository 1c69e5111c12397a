import { setTimeout as sleep } from "node:timers/promises";
import { BucketError, StoreError } from "../../shared/store/connection.js";
import { type Lease, reportWaiting, type Wanted } from "../../shared/store/leases.js";
import type { Shift } from "../shift.js";

/** Well below half the shortest lease. */
export const WAITING_MS = 250;
/** Each try at the bucket leaves a name to be erased. */
export const BUCKET_RETRY_MS = 1000;

/**
 * Repeats a call to the store through an outage, showing all the while that the worker is alive. After each failure,
 * `instead` may end the wait with a value of its own.
 */
export async function throughOutage<Value, Other = never>(
  { store, stopping }: Shift,
  lease: Lease,
  call: () => Promise<Value>,
  instead: (wanted: Wanted) => Other | undefined = () => undefined,
): Promise<Value | Other | "stopping" | "lost"> {
  let wanted = "continue" as Wanted;
  const beat = setInterval(async () => {
    wanted = await reportWaiting(store, lease, "store").catch(() => wanted);
  }, WAITING_MS);
  try {
    for (;;) {
      try {
        return await call();
      } catch (error) {
        if (!(error instanceof StoreError)) throw error;
        if (stopping.aborted) return "stopping";
        const other = wanted === "lost" ? wanted : instead(wanted);
        if (other) return other;
        const pause = error instanceof BucketError ? BUCKET_RETRY_MS : WAITING_MS;
        await sleep(pause, undefined, { signal: stopping }).catch(() => {});
      }
    }
  } finally {
    clearInterval(beat);
  }
}
