import { randomUUID } from "node:crypto";
import { readBlob } from "../../shared/store/blobs.js";
import { StoreError } from "../../shared/store/connection.js";
import { claim, type Ending, endJob, handBack, type Lease } from "../../shared/store/leases.js";
import type { Store } from "../../shared/store/store.js";
import { persist } from "../consumer.js";
import type { Solver } from "./solvers.js";
import { failed, type Outcome, supervise } from "./supervise.js";

const MOST_CRASHES = 3;
/** How long a result waits for room in a full Redis. */
const FULL_LEASES = 30;

/** Takes a job to its end, unless the worker is stopping or the job is no longer this worker's. */
export async function runJob(
  store: Store,
  solver: Solver,
  jobId: string,
  stopping: AbortSignal,
): Promise<"done" | "handed-back"> {
  const log = store.log.child({ jobId });
  let outcome: Outcome | undefined;
  while (!stopping.aborted) {
    const lease = { jobId, token: randomUUID() };
    outcome = await attempt(store, solver, lease, outcome === "crashed", stopping);
    if (outcome === "crashed") continue;
    if (outcome === "stopping") {
      await handBack(store, lease);
      log.info("job handed back");
      break;
    }
    const ending = outcome === "lost" ? undefined : await end(store, lease, outcome, stopping);
    if (ending) log.info({ status: ending.result?.summary.status, code: ending.error?.code }, `job ${ending.state}`);
    return "done";
  }
  return "handed-back";
}

async function attempt(
  store: Store,
  solver: Solver,
  lease: Lease,
  solverCrashed: boolean,
  stopping: AbortSignal,
): Promise<Outcome> {
  // A dead worker's ticket comes back no sooner than three quarters of a lease after its last report.
  const silenceMs = solverCrashed ? 0 : store.settings.FAIRMATCH_LEASE_SECONDS * 500;
  const claimed = await persist(() => claim(store, lease, silenceMs), stopping);
  if (!claimed) return "lost";
  if (claimed.cancelRequested) return { state: "cancelled" };
  if (claimed.crashes >= MOST_CRASHES) {
    const [code, who] = solverCrashed ? (["solver_crashed", "solver"] as const) : (["worker_lost", "worker"] as const);
    return failed(code, `The ${who} died on each of ${MOST_CRASHES} attempts. The usual cause is a lack of memory.`);
  }
  store.log.info({ jobId: lease.jobId, crashes: claimed.crashes }, "job started");
  const instance = await persist(() => readBlob(store, lease.jobId, "instance"), stopping);
  if (!instance) return failed("solver_error", "The instance is no longer in Redis. Is maxmemory-policy noeviction?");
  return supervise(store, lease, { solver, options: claimed.options, instance }, stopping);
}

/** Returns the ending that was stored, if this lease still held the job. */
async function end(store: Store, lease: Lease, ending: Ending, stopping: AbortSignal): Promise<Ending | undefined> {
  const giveUpAt = performance.now() + FULL_LEASES * store.settings.FAIRMATCH_LEASE_SECONDS * 1000;
  let stored = ending;
  const tryToEnd = (): Promise<boolean> =>
    endJob(store, lease, stored).catch((error) => {
      if (error instanceof StoreError && error.code === "storage_full" && performance.now() > giveUpAt) {
        stored = failed("storage_full", "Redis had no room for the result.");
      }
      throw error;
    });
  return (await persist(tryToEnd, stopping)) ? stored : undefined;
}
