import { setTimeout as sleep } from "node:timers/promises";
import { readBacklog } from "../shared/store/load.js";
import type { Store } from "../shared/store/store.js";
import { persist } from "./consumer.js";

const POLL_MS = 250;
/** A retry due later than this is left to a later worker. */
const WEBHOOK_HORIZON_MS = 30_000;

/**
 * Resolves when nothing is left for this worker: no job is queued, no webhook is due soon, and each running job has been
 * seen to be alive on another worker. A dead worker's job stays silent, and so is waited for until it can be taken over.
 */
export async function drained(store: Store, isBusy: () => boolean, stopping: AbortSignal): Promise<void> {
  let before = new Map<string, string>();
  while (!stopping.aborted) {
    // A job of ours that ends during the read may owe a webhook that the read does not show.
    const wasBusy = isBusy();
    const { queued, running, webhooks } = await persist(
      () => readBacklog(store, Date.now() + WEBHOOK_HORIZON_MS),
      stopping,
    );
    const allAlive = [...running].every(([id, heartbeat]) => before.has(id) && before.get(id) !== heartbeat);
    if (queued === 0 && webhooks === 0 && allAlive && !wasBusy && !isBusy()) return;
    before = running;
    await sleep(POLL_MS);
  }
}
