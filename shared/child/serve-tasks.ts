import { Worker } from "node:worker_threads";
import type { FromChild, ToChild } from "./messages.js";

/** Ends the process when its parent has gone. It is a thread, since a task may block the event loop for long. */
const WATCHDOG = `
const { workerData: parent } = require("node:worker_threads");
setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 200);
`;

export interface TaskContext<Note> {
  /** Aborted when the parent asks for an early answer. */
  signal: AbortSignal;
  note: (note: Note) => void;
  /** For a note that is large: resolves when the parent has dealt with it. One at a time. */
  handOver: (note: Note) => Promise<void>;
}

/**
 * The child's side of `Child`: does one task at a time for as long as its parent lives. The parent gives its id as the
 * argument, since it may be gone before this has loaded.
 */
export function serveTasks<Task, Output, Note = never>(
  perform: (task: Task, bytes: Buffer, context: TaskContext<Note>) => Promise<Output>,
): void {
  new Worker(WATCHDOG, { eval: true, execArgv: [], workerData: Number(process.argv[2]) }).unref();
  // A terminal or a service manager signals the whole group. What becomes of the task is for the parent to decide.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});

  const send = (message: FromChild<Output, Note>): void => void process.send?.(message, () => {});
  const pieces: Uint8Array[] = [];
  let stopping = new AbortController();
  let onTaken: () => void;
  const handOver = (handed: Note): Promise<void> =>
    new Promise((resolve) => {
      onTaken = resolve;
      send({ handed });
    });
  process.on("message", (message: ToChild<Task>) => {
    if ("piece" in message) return void pieces.push(message.piece);
    if ("stop" in message) return stopping.abort();
    if ("taken" in message) return onTaken();
    stopping = new AbortController();
    const context = { signal: stopping.signal, note: (note: Note) => send({ note }), handOver };
    perform(message.task, Buffer.concat(pieces.splice(0)), context).then(
      (output) => send({ output }),
      ({ name, message, stack, code }) => send({ error: { name, message, stack, code } }),
    );
  });
}
