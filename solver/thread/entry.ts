/** The solver's thread. An unexpected error ends it, and reaches the caller as the thread's `error` event. */
import { type MessagePort, parentPort } from "node:worker_threads";
import type { Draw } from "../lottery/draw.js";
import { Conductor } from "../plan/conductor.js";
import type { Findings } from "../plan/findings.js";
import { solveCompact } from "../plan/solve-compact.js";
import { now, type Reply, type Request } from "./protocol.js";

const port = parentPort as MessagePort;

function send(findings: Findings): void {
  port.postMessage(
    { findings } satisfies Reply,
    findings.placement && [findings.placement.place.buffer as ArrayBuffer],
  );
}

port.on("message", async ({ compact, lots, options, headStart, deadline, cancelled }: Request) => {
  const isCancelled = (): boolean => Atomics.load(cancelled, 0) === 1;
  const draw = new Promise<Draw>((resolve) => lots.once("message", resolve));
  const stopReason = await solveCompact(
    compact,
    draw,
    options,
    new Conductor(options, (deadline - now()) / 1000, isCancelled, send),
    headStart,
  );
  port.postMessage({ stopReason } satisfies Reply);
});
