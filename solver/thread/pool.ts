import { Worker } from "node:worker_threads";
import { builtFile } from "../../shared/built-file.js";

const MOST_IDLE = 2;
/** WebAssembly never gives memory back, so a thread is not kept once the process has grown this large. */
const MOST_RESIDENT_BYTES = 1024 ** 3;

/** Idle threads do not keep the process alive. */
const idle = new Set<Worker>();

/** Starts a solver thread ahead of need, so that it loads while the caller reads its input. */
export function warmUp(): void {
  if (idle.size === 0) keep(start());
}

export function acquire(): Worker {
  const [thread = start()] = idle;
  idle.delete(thread);
  thread.ref();
  return thread;
}

/** For a thread that has finished its work. */
export function release(thread: Worker): void {
  if (idle.size < MOST_IDLE && process.memoryUsage.rss() < MOST_RESIDENT_BYTES) keep(thread);
  else void thread.terminate();
}

function keep(thread: Worker): void {
  thread.unref();
  idle.add(thread);
}

function start(): Worker {
  // The caller's flags, such as --eval or a loader, are not meant for this entry.
  const thread = new Worker(builtFile("solver/thread/entry.js"), { execArgv: [] });
  const forget = (): void => void idle.delete(thread);
  return thread.on("error", forget).on("exit", forget);
}
