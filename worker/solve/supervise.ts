import { ChildDied } from "../../shared/child/child.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { Progress } from "../../shared/result.js";
import type { Failure } from "../../shared/service/job.js";
import { type Ending, type Lease, report } from "../../shared/store/leases.js";
import type { Store } from "../../shared/store/store.js";
import type { Solver } from "./solvers.js";

const REPORT_MS = 200;
/**
 * The solver keeps its own deadline, and then needs time to verify and pack its answer. One that has not answered this
 * many leases after its deadline, or after being cancelled, is killed.
 */
const OVERRUN_LEASES = 12;

/** `crashed`: the solver died for no known reason. `lost`: the job was erased, or another lease holds it. */
export type Outcome = Ending | "crashed" | "lost" | "stopping";

export const failed = (code: Failure["code"], message: string): Ending => ({
  state: "failed",
  error: { code, message },
});

/** Solves once, passing progress out and cancellation in. It goes on through an outage of Redis. */
export async function supervise(
  store: Store,
  lease: Lease,
  work: { solver: Solver; options: ResolvedOptions; instance: Buffer[] },
  stopping: AbortSignal,
): Promise<Outcome> {
  const { solver, options, instance } = work;
  const overrun = OVERRUN_LEASES * store.settings.FAIRMATCH_LEASE_SECONDS * 1000;
  const cancel = new AbortController();
  let killAt = performance.now() + options.timeLimitSeconds * 1000 + overrun;
  let killedFor: Outcome | undefined;
  let unreported: Progress | undefined;
  let over = false;

  const kill = (outcome: Outcome): void => {
    if (over || killedFor) return;
    killedFor = outcome;
    solver.kill();
  };
  const check = async (): Promise<void> => {
    if (stopping.aborted && !cancel.signal.aborted) return kill("stopping");
    if (performance.now() > killAt) {
      const late = failed("timed_out", "The solver did not stop at its time limit, and was ended.");
      return kill(cancel.signal.aborted ? { state: "cancelled" } : late);
    }
    const progress = unreported;
    const wanted = await report(store, lease, progress).catch(() => undefined);
    if (wanted && unreported === progress) unreported = undefined;
    if (wanted === "lost") kill("lost");
    if (wanted === "cancel") {
      cancel.abort();
      killAt = Math.min(killAt, performance.now() + overrun);
    }
  };
  const onNote = (progress: Progress): void => {
    unreported = progress;
  };

  const timer = setInterval(check, REPORT_MS);
  try {
    const result = await solver.run(options, instance, { stop: cancel.signal, onNote });
    return {
      state: result.summary.stopReason === "cancelled" ? "cancelled" : "completed",
      result,
      progress: unreported,
    };
  } catch (error) {
    return killedFor ?? outcomeOfError(store, lease, error as Error);
  } finally {
    over = true;
    clearInterval(timer);
  }
}

function outcomeOfError({ log, settings }: Store, { jobId }: Lease, error: Error): Outcome {
  if (!(error instanceof ChildDied)) {
    log.error({ jobId, error }, "the solver failed");
    return failed("solver_error", error.message.slice(0, 1000));
  }
  log.warn({ jobId, reason: error.message }, "the solver's process died");
  if (!error.outOfMemory) return "crashed";
  return failed("out_of_memory", `The solve ran out of memory (FAIRMATCH_HEAP_MB is ${settings.FAIRMATCH_HEAP_MB}).`);
}
