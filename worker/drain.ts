import { setTimeout as sleep } from "node:timers/promises";
import { StoreError } from "../shared/store/connection.js";
import { type Backlog, readBacklog } from "../shared/store/load.js";
import { wakeWorker } from "../shared/store/wake.js";
import { type Shift, TERM_PATIENCE_MS } from "./shift.js";

const POLL_MS = 250;
/** A retry due later than this is left to a later worker. */
const WEBHOOK_HORIZON_MS = 30_000;
/** Jobs that have waited so long behind this worker's get another. */
const BACKLOG_MS = 2000;

/**
 * Resolves when nothing is left for this worker: no job is queued, no webhook is due soon, and each running job has been
 * seen to be alive on another worker. A dead worker's job stays silent, and so is waited for until it can be taken over.
 * A term does not wait for jobs that may not start yet. It asks for help with a backlog, and is given up when it can
 * neither see its work nor take it.
 */
export async function drained({ store, stopping, term }: Shift, isBusy: () => boolean): Promise<void> {
  let before = new Map<string, string>();
  let [workedAt, keptUpAt] = [performance.now(), performance.now()];
  const hasOnlyLiveJobs = ({ running }: Backlog): boolean =>
    [...running].every(([id, heartbeat]) => before.has(id) && before.get(id) !== heartbeat);

  while (!stopping.aborted) {
    // A job of ours that ends during the read may owe a webhook that the read does not show.
    const wasBusy = isBusy();
    const backlog = await readBacklog(store, Math.min(WEBHOOK_HORIZON_MS, term?.leftMs() ?? Infinity)).catch(
      (error) => {
        if (!(error instanceof StoreError)) throw error;
      },
    );
    const isIdle = !wasBusy && !isBusy();
    const jobs = term ? backlog?.startable : backlog?.queued;
    if (isIdle && jobs === 0 && backlog?.webhooks === 0 && hasOnlyLiveJobs(backlog)) return;
    before = backlog?.running ?? before;

    const now = performance.now();
    if (backlog?.startable === 0) keptUpAt = now;
    if (backlog?.startable === 0 || !isIdle) workedAt = now;
    if (now - workedAt > TERM_PATIENCE_MS) term?.giveUp();
    if (term && backlog && !isIdle && now - keptUpAt > BACKLOG_MS) {
      keptUpAt = now;
      await wakeWorker(store);
    }
    await sleep(POLL_MS, undefined, { signal: stopping }).catch(() => {});
  }
}
