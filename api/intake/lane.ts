import { Child, ChildDied, type Pieces } from "../../shared/child/child.js";
import type { Answer, FilePart, Task } from "./tasks.js";

export const TASK_SECONDS = 300;

/** How a task ends whose process did not answer. `killed` is most likely the system's doing, for want of memory. */
export type Death = "out-of-memory" | "out-of-time" | "killed";

/** One child process. It is ended when idle, to give its memory back. */
export class Lane {
  readonly heapMegabytes: number;
  /** Whose turn it is. */
  tenant?: string;
  private readonly child: Child<Task, Answer, FilePart>;
  private timer?: NodeJS.Timeout;

  constructor(heapMegabytes: number) {
    this.heapMegabytes = heapMegabytes;
    this.child = new Child("api/intake/child.js", heapMegabytes);
  }

  get isWarm(): boolean {
    return this.child.isStarted;
  }

  async run(
    task: Task,
    pieces: Pieces,
    idleSeconds: number,
    onHandOver: (part: FilePart) => Promise<void>,
  ): Promise<Answer | Death> {
    let isLate = false;
    this.after(TASK_SECONDS, () => {
      isLate = true;
      this.child.kill();
    });
    try {
      return await this.child.run(task, pieces, { onHandOver });
    } catch (error) {
      if (!(error instanceof ChildDied)) throw error;
      if (isLate) return "out-of-time";
      return error.outOfMemory ? "out-of-memory" : "killed";
    } finally {
      this.after(idleSeconds, () => this.child.kill());
    }
  }

  /** Starts the process of a lane that is free, ahead of need. */
  warm(idleSeconds: number): void {
    if (this.isWarm) return;
    this.child.warm();
    this.after(idleSeconds, () => this.child.kill());
  }

  close(): void {
    clearTimeout(this.timer);
    this.child.kill();
  }

  private after(seconds: number, act: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(act, seconds * 1000).unref();
  }
}
