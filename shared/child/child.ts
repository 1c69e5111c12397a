import { type ChildProcess, fork } from "node:child_process";
import { pid } from "node:process";
import { builtFile } from "../built-file.js";
import type { FromChild, ToChild } from "./messages.js";

/** The child process ended without an answer. */
export class ChildDied extends Error {
  override readonly name = "ChildDied";
  readonly outOfMemory: boolean;

  constructor(cause: string, outOfMemory: boolean) {
    super(cause);
    this.outOfMemory = outOfMemory;
  }
}

export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface RunOptions<Note> {
  /** Asks the task to answer with what it has. */
  stop?: AbortSignal;
  onNote?: (note: Note) => void;
  /** The task waits for this, and is ended if it fails. */
  onHandOver?: (note: Note) => Promise<void>;
}

interface Started {
  process: ChildProcess;
  onDeath?: (death: ChildDied) => void;
}

/**
 * A warm child process whose entry calls `serveTasks`. Work there neither blocks this process nor, when it runs out of
 * memory, ends it. It takes one task at a time, and is started again when it is needed after a death.
 */
export class Child<Task, Output, Note = never> {
  private readonly entry: string;
  private readonly heapMegabytes: number;
  private current?: Started;
  /** The ends of its processes that still live. */
  private readonly ends = new Set<Promise<unknown>>();

  constructor(entry: string, heapMegabytes: number) {
    this.entry = entry;
    this.heapMegabytes = heapMegabytes;
  }

  get isStarted(): boolean {
    return this.current !== undefined;
  }

  /** Starts the process ahead of need. */
  warm(): Started {
    if (this.current) return this.current;
    const process = fork(builtFile(this.entry), [String(pid)], {
      execArgv: [`--max-old-space-size=${this.heapMegabytes}`],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const started: Started = { process };
    let lastWords = "";
    process.stderr?.on("data", (text) => {
      lastWords = (lastWords + text).slice(-16_384);
    });
    const died = (cause: string): void => {
      if (this.current === started) this.current = undefined;
      started.onDeath?.(new ChildDied(cause, /out of memory|invalid (size|(array|string) length)/i.test(lastWords)));
    };
    process.on("error", (error) => died(error.message));
    process.on("close", (code, signal) => died(signal ?? `exit code ${code}`));
    const end = new Promise((ended) => process.on("close", ended).on("error", ended));
    this.ends.add(end);
    void end.then(() => this.ends.delete(end));
    this.current = started;
    return started;
  }

  /** Rejects with the task's own error, or with `ChildDied`. */
  async run(task: Task, pieces: Pieces, { stop, onNote, onHandOver }: RunOptions<Note> = {}): Promise<Output> {
    const running = this.warm();
    const { process } = running;
    // A message that cannot be sent means a death, and that is reported once, by `onDeath`.
    const send = (message: ToChild<Task>): Promise<unknown> => new Promise((sent) => process.send(message, sent));
    const askToStop = (): void => void send({ stop: true });
    const take = async (note: Note): Promise<void> => {
      await onHandOver?.(note);
      void send({ taken: true });
    };
    let handing: Promise<void> | undefined;
    const answer = new Promise<Output>((resolve, reject) => {
      running.onDeath = reject;
      process.on("message", (message: FromChild<Output, Note>) => {
        if ("note" in message) onNote?.(message.note);
        else if ("handed" in message) handing = take(message.handed).catch(reject);
        else if ("output" in message) resolve(message.output);
        else reject(Object.assign(new Error(), message.error));
      });
    });
    answer.catch(() => {});
    try {
      for await (const piece of pieces) await send({ piece });
      void send({ task });
      if (stop?.aborted) askToStop();
      stop?.addEventListener("abort", askToStop);
      return await answer;
    } catch (error) {
      // It may hold half a task, or whatever made this one fail.
      process.kill("SIGKILL");
      if (this.current === running) this.current = undefined;
      throw error;
    } finally {
      stop?.removeEventListener("abort", askToStop);
      process.removeAllListeners("message");
      await handing;
    }
  }

  /** Ends the process, and with it any task. */
  kill(): void {
    this.current?.process.kill("SIGKILL");
    this.current = undefined;
  }

  /** As `kill`, and resolves when the process is gone. */
  async close(): Promise<void> {
    this.kill();
    await Promise.all(this.ends);
  }
}
