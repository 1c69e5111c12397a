import { buffer } from "node:stream/consumers";
import { Child, ChildDied, type Pieces } from "../../shared/child/child.js";
import type { Settings } from "../../shared/service/settings.js";
import { Problem } from "../problem.js";
import { type Answer, type Output, performTask, type Task } from "./tasks.js";

/** What a task works on, and about how many bytes of JSON that comes to. */
export interface Load {
  pieces: Pieces;
  bytes: number;
  /** Its size says little about the work, as with a spreadsheet, which is a zip file. */
  opaque?: boolean;
}

export type Perform = <T extends Task>(task: T, load: Load, signal: AbortSignal) => Promise<Output<T>>;

/** Up to this, a task takes about as long as handing it over would. */
export const INLINE_BYTES = 64 * 1024;
const MEDIUM_BYTES = 4 * 2 ** 20;
const TASK_SECONDS = 300;

function outputOf<T extends Task>(answer: Answer): Output<T> {
  if ("refusal" in answer) throw new Problem(answer.refusal.code, answer.refusal.detail, answer.refusal);
  return answer.output as Output<T>;
}

/** For a process that serves one request at a time. */
export const performInline: Perform = async (task, { pieces }) =>
  outputOf<typeof task>(await performTask(task, await buffer(pieces as AsyncIterable<Uint8Array>)));

/** One child process, and the tasks that wait for it. It is ended when idle, to give its memory back. */
class Lane {
  private readonly child: Child<Task, Answer>;
  private readonly idleSeconds: number;
  private last: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;

  constructor(settings: Settings, idleSeconds: number) {
    this.child = new Child("api/intake/child.js", settings.FAIRMATCH_HEAP_MB);
    this.idleSeconds = idleSeconds;
  }

  run(task: Task, pieces: Pieces, signal: AbortSignal): Promise<Answer> {
    const answer = this.last.then(async () => {
      if (signal.aborted) throw new Problem("malformed_body", "The caller has gone.");
      this.killAfter(TASK_SECONDS);
      try {
        return await this.child.run(task, pieces);
      } catch (error) {
        if (!(error instanceof ChildDied)) throw error;
        if (error.outOfMemory) throw new Problem("body_too_large", "This needs more memory than the server allows.");
        throw new Problem("busy", "The server ran out of memory or time while reading this.", {
          retryAfterSeconds: 30,
        });
      } finally {
        this.killAfter(this.idleSeconds);
      }
    });
    this.last = answer.catch(() => {}).then(() => {});
    return answer;
  }

  close(): void {
    clearTimeout(this.timer);
    this.child.kill();
  }

  private killAfter(seconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.child.kill(), seconds * 1000).unref();
  }
}

/**
 * Keeps parsing off the API's event loop. One large body is in memory at a time, however many have arrived,
 * and those of everyday size have a lane of their own, so that they do not wait for it.
 */
export function openLanes(settings: Settings): { perform: Perform; close: () => void } {
  const medium = new Lane(settings, 600);
  const large = new Lane(settings, 2);
  return {
    perform: async (task, load, signal) => {
      if (load.bytes <= INLINE_BYTES && !load.opaque) return performInline<typeof task>(task, load, signal);
      return outputOf<typeof task>(await (load.bytes <= MEDIUM_BYTES ? medium : large).run(task, load.pieces, signal));
    },
    close: () => {
      medium.close();
      large.close();
    },
  };
}
