import type { Bounds } from "../measure/bounds.js";
import { costOf, isValid, type Matching, type Problem } from "../problem/problem.js";
import { type Propagation, propagate } from "../problem/propagate.js";
import { createRandom, type Random } from "../random.js";
import { type Clock, Meter } from "../work.js";

/** What a run with costs is to reach, and who hears of it. */
export interface Goal {
  /** How far above its bound a matching may be, and still count as optimal. It only grows. */
  allowedGap(): number;
  /** The run has a better matching or bound. */
  improved(run: Run): void;
  /** Whether the first matching is already among the best by the larger part of the costs. */
  isStartGood?: boolean;
}

const EXACT: Goal = { allowedGap: () => 0, improved: () => {} };

/** What is known about one problem. Algorithms take turns to add to it, each on a budget. */
export class Run extends Meter {
  readonly problem: Problem;
  readonly goal: Goal;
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
  private generator: Random | undefined;
  private propagation: Propagation | undefined;

  constructor(problem: Problem, clock: Clock, goal = EXACT) {
    super(clock);
    this.problem = problem;
    this.goal = goal;
  }

  get random(): Random {
    this.generator ??= createRandom(this.clock.seed);
    return this.generator;
  }

  /** Keeps `matching` (not a copy) if it is the best so far. Returns whether it is valid. */
  offer(matching: Matching): boolean {
    if (!isValid(this.problem, matching)) return false;
    const cost = costOf(this.problem, matching);
    if (cost < this.cost) {
      this.best = matching;
      this.cost = cost;
      this.goal.improved(this);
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
    this.goal.improved(this);
  }

  /** There is no matching. `places` are those at fault, where the proof needs only some. */
  refute(places: Int32Array = new Int32Array(this.problem.placeCount).map((_, place) => place)): void {
    if (this.best) throw new Error("An algorithm refuted a problem that has a matching");
    this.conflict = places;
  }

  /** The least bound that would make the best matching optimal. */
  get sufficientBound(): number {
    return this.best ? this.cost - this.goal.allowedGap() : Infinity;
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
}
