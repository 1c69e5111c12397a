import { firstPassing } from "../../arithmetic.js";
import type { Brief, Pursuit, Standing } from "../../plan/pursuit.js";
import type { Board } from "../board.js";
import type { Terms } from "../terms.js";
import type { Counting } from "./counting.js";
import type { Seeker, Verdict } from "./seeker.js";

/** A rule that loosens in whole steps. What keeps one step keeps all that follow. */
export interface Threshold {
  /** No allocation under the terms keeps an earlier step. */
  first(terms: Terms): number;
  /** It binds nothing. */
  last: number;
  narrow(terms: Terms, step: number): Terms;
  /** The first step that the board keeps. */
  stepOf(board: Board): number;
}

/** The first step, up to `last`, that plain counts do not rule out. */
export function plainlyLeast(counting: Counting, { first, narrow }: Threshold, terms: Terms, last: number): number {
  return gallop(first(terms), last, (step) => !counting.plainlyRulesOut(narrow(terms, step)));
}

/** Likewise, by all counts. */
export function leastByCounting(counting: Counting, threshold: Threshold, terms: Terms, last: number): number {
  const passes = (step: number): boolean => !counting.rulesOut(threshold.narrow(terms, step));
  return gallop(plainlyLeast(counting, threshold, terms, last), last, passes);
}

/** As `firstPassing`, where the answer is mostly near `first` and `last` is known to pass. */
function gallop(first: number, last: number, passes: (step: number) => boolean): number {
  let low = Math.min(first, last);
  let high = low;
  for (let stride = 1; high < last && !passes(high); stride *= 2)
    [low, high] = [high + 1, Math.min(last, high + stride)];
  return firstPassing(low, high - 1, passes);
}

/** Closes in on a threshold's least step. A probe starts from the best board, or where a tighter one got stuck. */
export class Probes implements Pursuit<Board> {
  private best: Board;
  private upper: number;
  private lower: number;
  /** The thorough rounds that the step below the best has had. */
  private rounds = 0;
  private readonly threshold: Threshold;
  private readonly seeker: Seeker;
  private readonly brief: Brief<Terms, Board>;

  /** `brief` has a start. No step below `least` needs trying. */
  constructor(threshold: Threshold, seeker: Seeker, brief: Brief<Terms, Board>, least: number) {
    this.threshold = threshold;
    this.seeker = seeker;
    this.brief = brief;
    this.best = brief.start as Board;
    this.upper = threshold.stepOf(this.best);
    this.lower = Math.min(this.upper, Math.max(least, threshold.first(brief.terms)));
  }

  standing(): Standing<Board> {
    return { best: this.best, bound: this.lower, isSettled: this.lower >= this.upper };
  }

  async approach(): Promise<void> {
    this.lower = Math.max(
      this.lower,
      leastByCounting(this.seeker.counting, this.threshold, this.brief.terms, this.upper),
    );
    this.brief.onChange({});
    for (let low = this.lower, stride = 1, start = this.best; low < this.upper; stride *= 3) {
      const step = Math.min(low + stride - 1, Math.floor((low + this.upper - 1) / 2));
      const verdict = await this.seeker.quickly(this.at(step), { start });
      this.take(step, verdict);
      start = (!verdict && this.seeker.stuck) || this.best;
      if (this.upper > step) low = step + 1;
    }
  }

  /** Just below the best board, where a refutation settles it. With no search to close in, it halves the distance. */
  async advance(): Promise<boolean> {
    const { seeker, lower, upper } = this;
    const step = seeker.isExactOnly ? Math.floor((lower + upper - 1) / 2) : upper - 1;
    const verdict = await seeker.thoroughly(this.at(step), this.best, this.rounds++);
    this.take(step, verdict);
    return verdict !== "exhausted";
  }

  private at(step: number): Terms {
    return this.threshold.narrow(this.brief.terms, step);
  }

  private take(step: number, verdict: Verdict): void {
    if (verdict === undefined || verdict === "exhausted") return;
    if (verdict === "refuted") this.lower = step + 1;
    else {
      this.best = verdict;
      this.upper = this.threshold.stepOf(verdict);
      this.rounds = 0;
    }
    this.brief.onChange({ isBetter: verdict !== "refuted", isUrgent: true });
  }
}
