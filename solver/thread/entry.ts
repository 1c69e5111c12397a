/** The solver's thread. An unexpected error ends it, and reaches the caller as the thread's `error` event. */
import { type MessagePort, parentPort } from "node:worker_threads";
import { solveCompact } from "../plan/solve-compact.js";
import { now, type Reply, type Request } from "./protocol.js";

const port = parentPort as MessagePort;

port.on("message", async ({ compact, lots, options, deadline, cancelled }: Request) => {
  const stopReason = await solveCompact(compact, options, {
    draw: new Promise((resolve) => lots.once("message", resolve)),
    secondsLeft: () => (deadline - now()) / 1000,
    isCancelled: () => Atomics.load(cancelled, 0) === 1,
    send: (findings) =>
      port.postMessage(
        { findings } satisfies Reply,
        findings.placement && [findings.placement.place.buffer as ArrayBuffer],
      ),
  });
  port.postMessage({ stopReason } satisfies Reply);
});
