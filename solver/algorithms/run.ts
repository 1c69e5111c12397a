import { type Bounds, costOf, isValid, type Matching, type Problem } from "../problem/problem.js";
import { type Propagation, propagate } from "../problem/propagate.js";
import { createRandom, type Random } from "../random.js";

/** Counts work, in steps of an inner loop (some 200 million a second). Throws to stop the caller. */
export type Spend = (work: number) => void;

/** The attempt's budget is used up; the next algorithm takes over. */
export class OutOfWork extends Error {}
/** The problem does not fit in memory, ours or HiGHS's. */
export class OutOfMemory extends Error {}

/** What a run needs from the solve around it. */
export interface Host {
  seed: number;
  /**
   * Called every millisecond or so of work. Reports progress, and throws when the solve must stop.
   * `urgent` before a stretch that may be ended from outside: nothing is then held back.
   */
  checkpoint(urgent?: boolean): void;
  secondsLeft(): number;
  /** How far above its bound a matching may be, and still count as optimal. It only grows. */
  allowedGap(): number;
  /** The run has a better matching or bound. */
  improved(run: Run): void;
}

const WORK_PER_CHECKPOINT = 200_000;

/** What is known about one problem. Algorithms take turns to add to it, each on a budget. */
export class Run {
  readonly problem: Problem;
  readonly host: Host;
  best: Matching | undefined;
  cost = Infinity;
  /** No matching costs less. */
  bound = 0;
  /** Set once the problem is proven infeasible: places whose rules cannot all be kept. */
  conflict: Int32Array | undefined;
  /** Per cell: the prices behind the bound; or, with no matching yet, those most likely to prove that there is none. */
  prices: Float64Array | undefined;
  /** Where search got stuck, worst first. */
  troubledPlaces: number[] = [];
  /** What the present attempt may still spend. */
  budget = Infinity;
  /** By all attempts so far. */
  spent = 0;
  private sinceCheckpoint = 0;
  private generator: Random | undefined;
  private propagation: Propagation | undefined;

  constructor(problem: Problem, host: Host) {
    this.problem = problem;
    this.host = host;
  }

  readonly spend: Spend = (work) => {
    this.spent += work;
    this.budget -= work;
    if (this.budget < 0) throw new OutOfWork();
    this.sinceCheckpoint += work;
    if (this.sinceCheckpoint < WORK_PER_CHECKPOINT) return;
    this.sinceCheckpoint = 0;
    this.host.checkpoint();
  };

  get random(): Random {
    this.generator ??= createRandom(this.host.seed);
    return this.generator;
  }

  /** Keeps `matching` (not a copy) if it is the best so far. Returns whether it is valid. */
  offer(matching: Matching): boolean {
    if (!isValid(this.problem, matching)) return false;
    const cost = costOf(this.problem, matching);
    if (cost < this.cost) {
      this.best = matching;
      this.cost = cost;
      this.host.improved(this);
    }
    return true;
  }

  /** For an exact algorithm: `matching` is valid, and none costs less. */
  conclude(matching: Matching): void {
    if (!this.offer(matching)) throw new Error("An exact algorithm returned an invalid matching");
    this.prove(this.cost);
  }

  /** No matching costs less than `bound`, which must already allow for rounding errors. */
  prove(bound: number): void {
    const rounded = Math.min(this.cost, Math.ceil(bound));
    if (!(rounded > this.bound)) return;
    this.bound = rounded;
    this.host.improved(this);
  }

  /** There is no matching. `places` are those at fault, where the proof needs only some. */
  refute(places: Int32Array = new Int32Array(this.problem.placeCount).map((_, place) => place)): void {
    if (this.best) throw new Error("An algorithm refuted a problem that has a matching");
    this.conflict = places;
  }

  /** The least bound that would make the best matching optimal. */
  get sufficientBound(): number {
    return this.best ? this.cost - this.host.allowedGap() : Infinity;
  }

  get settled(): boolean {
    return this.conflict !== undefined || this.bound >= this.sufficientBound;
  }

  /** Bounds that every matching keeps, all cells' finite. Nothing, and the run refuted, if they cannot be kept. */
  tightBounds(): Bounds | undefined {
    this.propagation ??= propagate(this.problem);
    if ("bounds" in this.propagation) return this.propagation.bounds;
    this.troubledPlaces = [this.propagation.failedAt];
    this.refute();
    return undefined;
  }

  /** Runs `action` with at most `work` of the budget. Returns nothing if that was not enough. */
  within<Value>(work: number, action: () => Value): Value | undefined {
    const before = this.budget;
    const granted = Math.min(before, work);
    this.budget = granted;
    try {
      return action();
    } catch (error) {
      if (error instanceof OutOfWork && granted < before) return undefined;
      throw error;
    } finally {
      if (granted < before) this.budget += before - granted;
    }
  }
}
