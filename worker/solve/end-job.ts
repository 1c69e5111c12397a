import { setTimeout as sleep } from "node:timers/promises";
import { handBack, type Lease, reportWaiting } from "../../shared/store/leases.js";
import { type Ending, endJob } from "../../shared/store/results.js";
import type { Lack } from "../../shared/store/room.js";
import { persist } from "../consumer.js";
import type { Shift } from "../shift.js";
import { failed } from "./supervise.js";
import { throughOutage, WAITING_MS } from "./waiting.js";

/** How long a result waits for room. */
const FULL_LEASES = 30;

const NO_ROOM: Record<Lack["of"], string> = {
  redis: "Redis had no room for the result.",
  cap: "The tenant had no room for the result within FAIRMATCH_MAX_STORED_MB.",
};

/** Stores an ending, waiting for the store until the worker stops. Returns what is lacking, if there is no room for it. */
export async function tryToEnd(shift: Shift, lease: Lease, ending: Ending): Promise<Lack | "stopping" | "done"> {
  const outcome = await throughOutage(shift, lease, () => endJob(shift.store, lease, ending));
  const facts = { jobId: lease.jobId, status: ending.result?.summary.status, code: ending.error?.code };
  if (outcome === "ended") shift.store.log.info(facts, `job ${ending.state}`);
  return outcome === "ended" || outcome === "lost" ? "done" : outcome;
}

/** Ends a job whose result has found no room: with that result if room is made in time, and else as failed. */
export async function endWhenRoom(shift: Shift, lease: Lease, ending: Ending, first: Lack): Promise<void> {
  const { store, stopping } = shift;
  const giveUpAt = performance.now() + FULL_LEASES * store.settings.FAIRMATCH_LEASE_SECONDS * 1000;
  store.log.warn({ jobId: lease.jobId, of: first.of }, "there is no room for the job's result");
  let outcome: Awaited<ReturnType<typeof tryToEnd>> = first;
  while (typeof outcome === "object" && !outcome.isTooLarge && performance.now() < giveUpAt) {
    if (stopping.aborted) return handBack(store, lease);
    if ((await persist(() => reportWaiting(store, lease, "room"), stopping)) === "lost") return;
    await sleep(WAITING_MS);
    outcome = await tryToEnd(shift, lease, ending);
  }
  if (typeof outcome === "object") outcome = await tryToEnd(shift, lease, failed("storage_full", NO_ROOM[outcome.of]));
  if (outcome === "stopping") await handBack(store, lease);
}
