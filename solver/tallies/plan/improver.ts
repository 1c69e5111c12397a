import type { Board } from "../board.js";
import { Reach } from "../reach.js";
import type { Terms } from "../terms.js";
import type { Seeker } from "./seeker.js";

export interface Goal {
  weights: Float64Array;
  bound: number;
  regrets: Float64Array;
  best(): Board;
  offer(board: Board): void;
  isSettled(): boolean;
}

export class Improver {
  constructor(
    readonly seeker: Seeker,
    readonly terms: Terms,
    readonly goal: Goal,
  ) {}
  startFrom(near: Board): void {
    const found = this.seeker.mend(near, this.terms, Reach.under(this.seeker.crowd, this.terms));
    if (found) this.goal.offer(found);
  }
  anneal(_effort: number): boolean {
    return false;
  }
}
