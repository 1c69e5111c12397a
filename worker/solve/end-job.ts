import { setTimeout as sleep } from "node:timers/promises";
import { awaitRoom, handBack, type Lease } from "../../shared/store/leases.js";
import { type Ending, endJob } from "../../shared/store/results.js";
import type { Lack } from "../../shared/store/room.js";
import type { Store } from "../../shared/store/store.js";
import { persist } from "../consumer.js";
import { failed } from "./supervise.js";

/** How long a result waits for room. */
const FULL_LEASES = 30;
/** Between tries. Each shows that the worker is alive, so it is well below half the shortest lease. */
const RETRY_MS = 250;

const NO_ROOM: Record<Lack["of"], string> = {
  redis: "Redis had no room for the result.",
  cap: "The tenant had no room for the result within FAIRMATCH_MAX_STORED_MB.",
};

/** Stores an ending. Returns what is lacking, if there is no room for its result. */
export async function tryToEnd(
  store: Store,
  lease: Lease,
  ending: Ending,
  stopping: AbortSignal,
): Promise<Lack | undefined> {
  const outcome = await persist(() => endJob(store, lease, ending), stopping);
  if (typeof outcome !== "string") return outcome;
  const facts = { jobId: lease.jobId, status: ending.result?.summary.status, code: ending.error?.code };
  if (outcome === "ended") store.log.info(facts, `job ${ending.state}`);
  return undefined;
}

/** Ends a job whose result has found no room: with that result if room is made in time, and else as failed. */
export async function endWhenRoom(
  store: Store,
  lease: Lease,
  ending: Ending,
  first: Lack,
  stopping: AbortSignal,
): Promise<void> {
  const giveUpAt = performance.now() + FULL_LEASES * store.settings.FAIRMATCH_LEASE_SECONDS * 1000;
  store.log.warn({ jobId: lease.jobId, of: first.of }, "there is no room for the job's result");
  let lack: Lack | undefined = first;
  while (lack && !lack.isTooLarge && performance.now() < giveUpAt) {
    if (stopping.aborted) return handBack(store, lease);
    if (!(await persist(() => awaitRoom(store, lease), stopping))) return;
    await sleep(RETRY_MS);
    lack = await tryToEnd(store, lease, ending, stopping);
  }
  if (lack) await tryToEnd(store, lease, failed("storage_full", NO_ROOM[lack.of]), stopping);
}
