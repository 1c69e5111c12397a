import { randomUUID } from "node:crypto";
import { readBlob } from "../../shared/store/blobs/read.js";
import { type Claim, claim, handBack, reportWaiting } from "../../shared/store/leases.js";
import { persist } from "../consumer.js";
import { type Shift, TERM_PATIENCE_MS } from "../shift.js";
import { endWhenRoom, tryToEnd } from "./end-job.js";
import type { Solver } from "./solvers.js";
import { failed, type Outcome, overrunMs, supervise, type Work } from "./supervise.js";
import { throughOutage } from "./waiting.js";

const MOST_CRASHES = 3;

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
    const { outcome, usedSeconds } = await attempt(shift, solver, claimed, solverCrashed);
    if (outcome === "crashed") continue;
    if (outcome === "lost") return "done";
    const ended = outcome === "stopping" ? outcome : await tryToEnd(shift, lease, outcome);
    if (ended === "done") return "done";
    if (outcome === "stopping" || ended === "stopping") {
      await handBack(store, lease, outcome === "stopping" ? usedSeconds : 0);
      store.log.info({ jobId: lease.jobId }, "job handed back");
      break;
    }
    // Marked before this solver is free, so that it does not take the same tenant's next job.
    await persist(() => reportWaiting(store, lease, "room"), stopping);
    shift.setAside(endWhenRoom(shift, lease, outcome, ended));
    return "done";
  }
  return "handed-back";
}

async function attempt(
  shift: Shift,
  solver: Solver,
  claimed: Claim,
  solverCrashed: boolean,
): Promise<{ outcome: Outcome; usedSeconds?: number }> {
  const work = endWithoutSolving(shift, claimed, solverCrashed) ?? (await fetchWork(shift, claimed));
  if (typeof work === "string" || "state" in work) return { outcome: work };
  const start = performance.now();
  const outcome = await supervise(shift, claimed.lease, solver, work);
  return { outcome, usedSeconds: work.isFullRun ? (performance.now() - start) / 1000 : 0 };
}

function endWithoutSolving({ store, term }: Shift, claimed: Claim, solverCrashed: boolean): Outcome | undefined {
  const { options, crashes, cancelRequested, usedSeconds } = claimed;
  if (cancelRequested) return { state: "cancelled" };
  if (crashes >= MOST_CRASHES) {
    const [code, who] = solverCrashed ? (["solver_crashed", "solver"] as const) : (["worker_lost", "worker"] as const);
    return failed(code, `The ${who} died on each of ${MOST_CRASHES} attempts. The usual cause is a lack of memory.`);
  }
  // It would be handed from one term to the next for ever.
  if (term && usedSeconds > options.timeLimitSeconds + overrunMs(store) / 1000) {
    return failed("timed_out", "The worker's invocations are too short for this job. Give the function more time.");
  }
  return undefined;
}

/** Reads the instance and what was saved, unless the job is over first. */
async function fetchWork(shift: Shift, claimed: Claim): Promise<Work | Outcome> {
  const { store, term } = shift;
  const { lease, owner, options, question, crashes, spentSeconds: seconds } = claimed;
  store.log.info({ jobId: lease.jobId, tenant: lease.tenant, crashes, spentSeconds: seconds }, "job started");
  const isFullRun = term?.isEarly() ?? false;
  const giveUpAt = performance.now() + TERM_PATIENCE_MS;

  const read = async (): Promise<Work | Outcome> => {
    const instance = await readBlob(store, owner, "instance");
    const source = question ? await readBlob(store, owner, "source") : [];
    if (!instance || !source) {
      const hint = owner.objects
        ? "the bucket. Does a rule there expire objects?"
        : "Redis. Is maxmemory-policy noeviction?";
      return failed("solver_error", `The instance is no longer in ${hint}`);
    }
    const best = seconds === undefined ? [] : ((await readBlob(store, owner, "result")) ?? []);
    const [sourceBytes, bytes] = [source, best].map((pieces) => pieces.reduce((sum, piece) => sum + piece.length, 0));
    const task = {
      options,
      question: question && { person: question.person, place: question.place, sourceBytes },
      saved: bytes > 0 ? { bytes, seconds: seconds ?? 0 } : undefined,
    };
    return { task, pieces: [...instance, ...source, ...best], isFullRun };
  };
  return throughOutage(shift, lease, read, (wanted): Outcome | undefined => {
    if (performance.now() > giveUpAt) term?.giveUp();
    return wanted === "cancel" ? { state: "cancelled" } : undefined;
  });
}
