import { Child } from "../../shared/child/child.js";
import type { Settings } from "../../shared/service/settings.js";
import type { PackedResult } from "../../shared/store/results.js";
import type { Note, Task } from "./child.js";

export type Solver = Child<Task, PackedResult, Note>;

/** A worker's solver processes, one for each job that it may run at once. */
export class Solvers {
  private readonly all: Solver[];
  private readonly idle: Solver[];
  private readonly waiting: { needs: number; admit: (solvers: Solver[]) => void }[] = [];

  constructor({ FAIRMATCH_CONCURRENCY: length, FAIRMATCH_HEAP_MB: heap }: Settings) {
    this.all = Array.from({ length }, () => new Child("worker/solve/child.js", heap));
    this.idle = [...this.all];
  }

  warm(): void {
    for (const solver of this.all) solver.warm();
  }

  /** A job that may have killed a worker runs `alone`, so that it takes no other down with it again. */
  async lend<Value>(alone: boolean, use: (solver: Solver) => Promise<Value>): Promise<Value> {
    const lent = await new Promise<Solver[]>((admit) => {
      this.waiting.push({ needs: alone ? this.all.length : 1, admit });
      this.admitInOrder();
    });
    try {
      return await use(lent[0]);
    } finally {
      this.idle.unshift(...lent);
      this.admitInOrder();
    }
  }

  /** Resolves when their processes are gone. */
  async close(): Promise<void> {
    await Promise.all(this.all.map((solver) => solver.close()));
  }

  private admitInOrder(): void {
    while (this.waiting.length > 0 && this.waiting[0].needs <= this.idle.length) {
      const [{ needs, admit }] = this.waiting.splice(0, 1);
      admit(this.idle.splice(0, needs));
    }
  }
}
