import { ChildDied } from "../../shared/child/child.js";
import type { Progress } from "../../shared/result.js";
import type { Failure } from "../../shared/service/job.js";
import { type Lease, report } from "../../shared/store/leases.js";
import type { Ending } from "../../shared/store/results.js";
import type { Store } from "../../shared/store/store.js";
import { type Shift, timeFor } from "../shift.js";
import type { Note, Task } from "./child.js";
import { Saver } from "./saver.js";
import type { Solver } from "./solvers.js";

const REPORT_MS = 200;
/**
 * The solver keeps its own deadline, and then needs time to verify and pack its answer. One that has not answered this
 * many leases after its deadline, or after being cancelled, is killed.
 */
const OVERRUN_LEASES = 12;

export interface Work {
  task: Task;
  pieces: Buffer[];
  /** It starts early in a term. No later attempt would get much further, so its time counts even if it finds nothing. */
  isFullRun: boolean;
}

/** `crashed`: the solver died for no known reason. `lost`: the job was erased, or another lease holds it. */
export type Outcome = Ending | "crashed" | "lost" | "stopping";

export const failed = (code: Failure["code"], message: string): Ending => ({
  state: "failed",
  error: { code, message },
});

export const overrunMs = ({ settings }: Store): number => OVERRUN_LEASES * settings.FAIRMATCH_LEASE_SECONDS * 1000;

/** Solves once, passing progress out and cancellation in, and saving the best so far. It goes on through an outage of the store. */
export async function supervise(
  { store, stopping, term }: Shift,
  lease: Lease,
  solver: Solver,
  { task, pieces, isFullRun }: Work,
): Promise<Outcome> {
  if (stopping.aborted) return "stopping";
  const overrun = overrunMs(store);
  const saver = new Saver(store, lease);
  const stop = new AbortController();
  let killAt = Infinity;
  let killer: NodeJS.Timeout | undefined;
  /** What it comes to if the solver must be killed. */
  let ifKilled: Outcome = failed("timed_out", "The solver did not stop at its time limit, and was ended.");
  let isKilled = false;
  let latest: Progress | undefined;
  let reported: Progress | undefined;
  let over = false;

  const killWithin = (milliseconds: number): void => {
    if (over || performance.now() + milliseconds >= killAt) return;
    killAt = performance.now() + milliseconds;
    clearTimeout(killer);
    killer = setTimeout(() => {
      isKilled = true;
      solver.kill();
    }, milliseconds);
  };
  const askToStop = (outcome: Outcome, withinMs: number): void => {
    ifKilled = outcome;
    killWithin(withinMs);
    stop.abort();
  };
  const onStopping = (): void => {
    const lastWordMs = timeFor("lastWord", term);
    if (stop.signal.aborted) askToStop(ifKilled, lastWordMs);
    else askToStop("stopping", latest?.objectives || isFullRun ? lastWordMs : 0);
  };
  const check = async (): Promise<void> => {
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
    if (result.summary.objectives || (isFullRun && ifKilled === "stopping")) saver.offer(result);
    return ifKilled;
  };

  killWithin(task.options.timeLimitSeconds * 1000 + overrun);
  stopping.addEventListener("abort", onStopping);
  const timer = setInterval(() => (over ? void report(store, lease).catch(() => {}) : void check()), REPORT_MS);
  const outcome = await solveOnce().catch((error) => (isKilled ? ifKilled : outcomeOfError(store, lease, error)));
  over = true;
  clearTimeout(killer);
  stopping.removeEventListener("abort", onStopping);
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
