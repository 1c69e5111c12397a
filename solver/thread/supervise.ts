import type { StopReason } from "../../shared/result.js";
import type { Findings } from "../plan/findings.js";
import { acquire, release } from "./pool.js";
import { now, type Reply, type Request } from "./protocol.js";

/** How long a thread that has been told to stop may take to send its last findings. */
const GRACE_MS = 250;

export interface Outcome {
  findings: Findings;
  stopReason: StopReason;
}

export interface Solving {
  outcome: Promise<Outcome>;
  /** Ends the thread, and rejects `outcome` with the error, unless it is settled. */
  abandon(error: unknown): void;
}

/**
 * Solves on a thread. The thread stops by itself at the deadline, when it stalls, or on `signal`;
 * one that does not (HiGHS overruns its limit) is ended from here, and what it had sent is kept. All that it sends is
 * written over `findings`.
 */
export function supervise(
  request: Omit<Request, "cancelled">,
  findings: Findings,
  signal: AbortSignal | undefined,
  onFindings: (findings: Findings) => void,
): Solving {
  const thread = acquire();
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  let stopReason: StopReason | undefined;
  let failure: unknown;
  let timer: NodeJS.Timeout | undefined;
  let isFinished = false;
  const abandon = (error: unknown): void => {
    if (isFinished) return;
    failure = error ?? new Error("A callback failed, and gave no reason");
    void thread.terminate();
  };

  const outcome = new Promise<Outcome>((resolve, reject) => {
    const endAfter = (milliseconds: number, reason: StopReason): void => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        stopReason = reason;
        void thread.terminate();
      }, milliseconds);
    };
    const endWithin = (stallsIn: number): void => {
      const left = Math.max(0, request.deadline - now());
      endAfter(Math.min(left, stallsIn) + GRACE_MS, stallsIn < left ? "stalled" : "time-limit");
    };
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      endAfter(GRACE_MS, "cancelled");
    };
    const finish = (): void => {
      isFinished = true;
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
      thread.off("message", receive).off("error", fail).off("exit", finish);
      if (stopReason && !failure) resolve({ findings, stopReason });
      else reject(failure ?? new Error("The solver's thread ended early"));
    };
    const fail = (error: NodeJS.ErrnoException): void => {
      if (error.code === "ERR_WORKER_OUT_OF_MEMORY") stopReason = "memory-limit";
      else failure = error;
    };
    // Node delivers all that a thread has sent before its `exit` event.
    const receive = (reply: Reply): void => {
      if ("stopReason" in reply) {
        const isEnding = stopReason !== undefined || failure !== undefined;
        stopReason = reply.stopReason;
        finish();
        if (!isEnding) release(thread);
        return;
      }
      // The last deal takes a few passes over all pairs, and is worth waiting for.
      if (reply.findings.isOver) {
        clearTimeout(timer);
        return;
      }
      const { stallsIn } = reply.findings;
      if (stallsIn !== undefined) {
        if (!signal?.aborted) endWithin(1000 * stallsIn);
        return;
      }
      Object.assign(findings, reply.findings);
      try {
        if (!failure) onFindings(findings);
      } catch (error) {
        abandon(error);
      }
    };

    thread.on("message", receive).on("error", fail).on("exit", finish);
    endWithin(Infinity);
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    thread.postMessage({ ...request, cancelled } satisfies Request, [request.lots]);
  });
  return { outcome, abandon };
}
