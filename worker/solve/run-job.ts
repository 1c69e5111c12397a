import { randomUUID } from "node:crypto";
import { readBlob } from "../../shared/store/blobs.js";
import { awaitRoom, type Claim, claim, handBack } from "../../shared/store/leases.js";
import type { Store } from "../../shared/store/store.js";
import { persist } from "../consumer.js";
import { endWhenRoom, tryToEnd } from "./end-job.js";
import type { Solver } from "./solvers.js";
import { failed, type Outcome, supervise } from "./supervise.js";

const MOST_CRASHES = 3;

export interface Shift {
  store: Store;
  stopping: AbortSignal;
  /** Takes over work that needs no solver, and that the worker must finish before it stops. */
  setAside: (work: Promise<void>) => void;
}

/** Takes a job to its end, unless none may start, the worker is stopping, or the job is no longer this worker's. */
export async function runJob(shift: Shift, solver: Solver, ticket: string): Promise<"done" | "handed-back"> {
  const { store, stopping } = shift;
  for (let solverCrashed = false; !stopping.aborted; solverCrashed = true) {
    // A dead worker's ticket comes back no sooner than three quarters of a lease after its last report.
    const silenceMs = solverCrashed ? 0 : store.settings.FAIRMATCH_LEASE_SECONDS * 500;
    const token = randomUUID();
    const claimed = await persist(() => claim(store, ticket, token, silenceMs), stopping);
    if (!claimed) return "done";
    const { lease } = claimed;
    const outcome = await attempt(shift, solver, claimed, solverCrashed);
    if (outcome === "crashed") continue;
    if (outcome === "lost") return "done";
    if (outcome === "stopping") {
      await handBack(store, lease);
      store.log.info({ jobId: lease.jobId }, "job handed back");
      break;
    }
    const lack = await tryToEnd(store, lease, outcome, stopping);
    if (!lack) return "done";
    // Marked before this solver is free, so that it does not take the same tenant's next job.
    await persist(() => awaitRoom(store, lease), stopping);
    shift.setAside(endWhenRoom(store, lease, outcome, lack, stopping));
    return "done";
  }
  return "handed-back";
}

async function attempt(
  { store, stopping }: Shift,
  solver: Solver,
  { lease, options, crashes, cancelRequested, spentSeconds: seconds }: Claim,
  solverCrashed: boolean,
): Promise<Outcome> {
  if (cancelRequested) return { state: "cancelled" };
  if (crashes >= MOST_CRASHES) {
    const [code, who] = solverCrashed ? (["solver_crashed", "solver"] as const) : (["worker_lost", "worker"] as const);
    return failed(code, `The ${who} died on each of ${MOST_CRASHES} attempts. The usual cause is a lack of memory.`);
  }
  const { jobId, tenant } = lease;
  store.log.info({ jobId, tenant, crashes, spentSeconds: seconds }, "job started");
  const instance = await persist(() => readBlob(store, jobId, "instance"), stopping);
  if (!instance) return failed("solver_error", "The instance is no longer in Redis. Is maxmemory-policy noeviction?");
  const best = seconds === undefined ? [] : ((await persist(() => readBlob(store, jobId, "result"), stopping)) ?? []);
  const bytes = best.reduce((sum, piece) => sum + piece.length, 0);
  const task = { options, saved: bytes > 0 ? { bytes, seconds: seconds ?? 0 } : undefined };
  return supervise(store, lease, { solver, task, pieces: [...instance, ...best] }, stopping);
}
