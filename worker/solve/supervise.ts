import { ChildDied } from "../../shared/child/child.js";
import type { Progress } from "../../shared/result.js";
import type { Failure } from "../../shared/service/job.js";
import { type Lease, report } from "../../shared/store/leases.js";
import type { Ending } from "../../shared/store/results.js";
import type { Store } from "../../shared/store/store.js";
import type { Note, Task } from "./child.js";
import { Saver } from "./saver.js";
import type { Solver } from "./solvers.js";

const REPORT_MS = 200;
/**
 * The solver keeps its own deadline, and then needs time to verify and pack its answer. One that has not answered this
 * many leases after its deadline, or after being cancelled, is killed.
 */
const OVERRUN_LEASES = 12;
/** For a stopping worker's solver to give its latest allocation. The worker's grace must leave time to save that. */
const LAST_WORD_MS = 6000;

/** `crashed`: the solver died for no known reason. `lost`: the job was erased, or another lease holds it. */
export type Outcome = Ending | "crashed" | "lost" | "stopping";

export const failed = (code: Failure["code"], message: string): Ending => ({
  state: "failed",
  error: { code, message },
});

/** Solves once, passing progress out and cancellation in, and saving the best so far. It goes on through an outage of Redis. */
export async function supervise(
  store: Store,
  lease: Lease,
  work: { solver: Solver; task: Task; pieces: Buffer[] },
  stopping: AbortSignal,
): Promise<Outcome> {
  const { solver, task, pieces } = work;
  const overrun = OVERRUN_LEASES * store.settings.FAIRMATCH_LEASE_SECONDS * 1000;
  const saver = new Saver(store, lease);
  const stop = new AbortController();
  let killAt = performance.now() + task.options.timeLimitSeconds * 1000 + overrun;
  /** What it comes to if the solver must be killed. */
  let ifKilled: Outcome = failed("timed_out", "The solver did not stop at its time limit, and was ended.");
  let isKilled = false;
  let latest: Progress | undefined;
  let reported: Progress | undefined;
  let over = false;

  const askToStop = (outcome: Outcome, withinMs: number): void => {
    ifKilled = outcome;
    killAt = Math.min(killAt, performance.now() + withinMs);
    stop.abort();
  };
  const check = async (): Promise<void> => {
    if (stopping.aborted && !stop.signal.aborted) askToStop("stopping", latest?.objectives ? LAST_WORD_MS : 0);
    else if (stopping.aborted) askToStop(ifKilled, LAST_WORD_MS);
    if (performance.now() >= killAt) {
      isKilled = true;
      return solver.kill();
    }
    saver.tick();
    const progress = latest;
    const wanted = await report(store, lease, progress === reported ? undefined : progress).catch(() => undefined);
    if (over || isKilled || !wanted) return;
    reported = progress;
    if (wanted === "lost") askToStop("lost", 0);
    if (wanted === "cancel") askToStop({ state: "cancelled" }, overrun);
  };
  const onNote = (note: Note): void => {
    if ("progress" in note) latest = note.progress;
    else if ("best" in note) saver.offer(note.best);
    else {
      store.log.warn({ jobId: lease.jobId }, "the saved progress failed verification; starting afresh");
      saver.offer("nothing");
    }
  };
  const solveOnce = async (): Promise<Outcome> => {
    const result = await solver.run(task, pieces, { stop: stop.signal, onNote });
    const progress = latest === reported ? undefined : latest;
    if (result.summary.stopReason !== "cancelled") return { state: "completed", result, progress };
    if (typeof ifKilled !== "string") return { state: "cancelled", result, progress };
    if (result.summary.objectives) saver.offer(result);
    return ifKilled;
  };

  const timer = setInterval(() => (over ? void report(store, lease).catch(() => {}) : void check()), REPORT_MS);
  const outcome = await solveOnce().catch((error) => (isKilled ? ifKilled : outcomeOfError(store, lease, error)));
  over = true;
  await saver.close(typeof outcome === "string" || !outcome.result);
  clearInterval(timer);
  return outcome;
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
