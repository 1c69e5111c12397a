/** Lowers a sum of weights per pair: prices give a bound and a start, annealing improves, and HiGHS closes the gap. */
import { AIM, allowedGap, isWithinGap } from "../../costs/gap.js";
import { CostScale, type PricedRows, trueCost } from "../../costs/scale.js";
import type { Brief, Pursuit, Standing } from "../../plan/pursuit.js";
import type { RowCosts } from "../../problem/merge.js";
import type { Board } from "../board.js";
import { solveExactly } from "../model/exact.js";
import { seatCount } from "../model/seats.js";
import { programOf } from "../model/write.js";
import { opensUnder, Reach } from "../reach.js";
import type { Terms } from "../terms.js";
import { Improver } from "./improver.js";
import type { Threshold } from "./probes.js";
import { GROWTH, keeps, type Seeker } from "./seeker.js";

/** Cooling goes on while it raises the bound by this share of the gap that is allowed, or by so much of a whole weight. */
const WORTHWHILE_RISE = { share: 0.1, least: 0.02 };
/** A new scale is worth new prices if it is so many times finer. */
const WORTHWHILE_REFINEMENT = 1024;

/** Where later objectives hold it, it has `narrow`. */
export interface Sum extends Partial<Pick<Threshold, "first" | "narrow">> {
  weights: RowCosts;
  /** The relative gap that counts as closed. Default: 0. */
  gapAt?(start: Board): number;
}

function matchingOf({ crowd, pair }: Board): Float64Array {
  const matching = new Float64Array(crowd.pairPlace.length);
  for (let unit = 0; unit < pair.length; unit++) matching[pair[unit]]++;
  return matching;
}

export function totalOf(board: Board, weights: RowCosts): number {
  return trueCost(weights, matchingOf(board));
}

export class Descent implements Pursuit<Board> {
  private best: Board;
  /** These two are in the sum's units; all else is in those of `scale`. */
  private total: number;
  private least: number;
  private scale: Scale;
  /** What the prices prove, and what using each pair adds to that. */
  private priced: { bound: number; regrets: Float64Array };
  private rounds = 0;
  private readonly relativeGap: number;
  private readonly sum: Sum;
  private readonly seeker: Seeker;
  private readonly brief: Brief<Terms, Board>;

  /** `brief` has a start. */
  constructor(sum: Sum, seeker: Seeker, brief: Brief<Terms, Board>) {
    this.sum = sum;
    this.seeker = seeker;
    this.brief = brief;
    this.best = brief.start as Board;
    this.total = totalOf(this.best, sum.weights);
    this.relativeGap = sum.gapAt?.(this.best) ?? 0;
    this.scale = this.scaleNow();
    this.priced = { bound: 0, regrets: this.weights };
    this.least = Math.max(this.scale.trueBound(0), sum.first?.(brief.terms) ?? -Infinity);
  }

  standing(): Standing<Board> {
    return { best: this.best, bound: this.least, isSettled: this.isSettled };
  }

  async approach(): Promise<void> {
    const { seeker, sum, brief } = this;
    if (this.isSettled || seeker.isExactOnly) return;
    const reach = Reach.under(seeker.crowd, brief.terms);
    const near = seeker.canPrice(reach) ? await seeker.attempt("pricing", () => this.price(reach)) : undefined;
    await seeker.attempt("tallies", () => {
      const improver = this.improver();
      if (near && !this.isSettled) improver.startFrom(near);
      improver.anneal(1);
      return this.isSettled;
    });
    if (this.isSettled || !sum.narrow) return;
    const verdict = await seeker.quickly(sum.narrow(brief.terms, this.least), this.best, this.weights);
    if (typeof verdict === "object") this.offer(verdict);
    if (verdict === "refuted") this.raise(this.least + 1);
  }

  async advance(): Promise<boolean> {
    const { seeker } = this;
    const finer = this.scaleNow();
    if (finer.span * WORTHWHILE_REFINEMENT < this.scale.span) {
      this.scale = finer;
      this.priced = { bound: 0, regrets: this.weights };
      await this.approach();
      return true;
    }
    const effort = GROWTH ** this.rounds++;
    const core = this.core();
    if (seeker.fitsExactly(seatCount(core), effort) && (await seeker.attempt("ilp", () => this.close(core, effort))))
      return this.scaleNow().span * WORTHWHILE_REFINEMENT < this.scale.span;
    const improver = this.improver();
    if (!this.isSettled) await seeker.attempt("tallies", () => improver.anneal(GROWTH * effort) || this.isSettled);
    return true;
  }

  private get isSettled(): boolean {
    return isWithinGap(this.total, this.least, this.relativeGap);
  }

  private get weights(): Float64Array {
    return this.scale.problem.pairCost ?? new Float64Array(this.seeker.crowd.pairPlace.length);
  }

  /** How far above the bound a board may be. Rounding down took less than a unit from each. */
  private get allowedGap(): number {
    const lost = this.sum.weights.areWhole ? 0 : this.seeker.crowd.unitCount;
    return Math.max(0, (AIM * allowedGap(this.total, this.least, this.relativeGap)) / this.scale.unit - lost);
  }

  private scaleNow(): Scale {
    const { crowd } = this.seeker;
    const { kindCount: rowCount, kindSize: rowSize, kindStart: rowStart, pairPlace } = crowd;
    const isOpen = opensUnder(crowd, this.brief.terms);
    const closed = new Uint8Array(pairPlace.length);
    for (let kind = 0; kind < rowCount; kind++)
      for (let pair = rowStart[kind]; pair < rowStart[kind + 1]; pair++) if (!isOpen(pair, kind)) closed[pair] = 1;
    const rows: Scale["problem"] = { rowCount, rowSize, rowStart, pairPlace, pairCost: undefined };
    return new CostScale(rows, this.sum.weights, { closed, best: matchingOf(this.best) });
  }

  /** Returns a board near the relaxation's optimum. */
  private price(reach: Reach): Board {
    const prices = this.seeker.pricesOf(this.brief.terms, reach, this.weights, this.best);
    const least = WORTHWHILE_RISE.least * Math.max(1, this.scale.span / 2 ** 20);
    prices.cool(1, (rise) => {
      this.prove(prices.bound);
      return !this.isSettled && rise > Math.max(least, WORTHWHILE_RISE.share * this.allowedGap);
    });
    const near = prices.rounded();
    this.priced = { bound: prices.bound, regrets: prices.regrets() };
    return near;
  }

  private improver(): Improver {
    return new Improver(this.seeker, this.brief.terms, {
      weights: this.weights,
      ...this.priced,
      best: () => this.best,
      offer: (board) => this.offer(board),
      isSettled: () => this.isSettled,
    });
  }

  /** The best board's pairs, and all that one could use which is better by more than the gap allows. */
  private core(): Reach {
    const { crowd } = this.seeker;
    const { bound, regrets } = this.priced;
    const most = this.best.sum(this.weights) - this.saving - bound;
    const [used, isOpen] = [matchingOf(this.best), opensUnder(crowd, this.brief.terms)];
    // A place that has a pair of its own must not be reached by that for any place.
    const roams = (kind: number): boolean => crowd.pairPlace[crowd.kindStart[kind + 1] - 1] === crowd.anyPlace;
    const slack = 1e-9 * (this.scale.span + Math.abs(bound));
    return new Reach(
      crowd,
      (pair, kind) => isOpen(pair, kind) && (used[pair] > 0 || regrets[pair] <= most + slack || roams(kind)),
    );
  }

  /** A board that saves less than this is not worth looking for. */
  private get saving(): number {
    return Math.floor(this.allowedGap) + 1;
  }

  /** Returns whether HiGHS came to its end. */
  private async close(core: Reach, effort: number): Promise<boolean> {
    const { seeker, best, weights, saving, allowedGap } = this;
    const { terms } = this.brief;
    const before = best.sum(weights);
    const { isComplete, mostSaving } = await solveExactly(programOf(best, terms, core), seeker.conductor, {
      nodeLimit: seeker.nodesFor(effort),
      goal: { weights, saving, allowedGap },
      offer: (board) => keeps(board, terms) && this.offer(board),
    });
    this.prove(before - Math.max(saving - 1, mostSaving));
    return isComplete;
  }

  private offer(board: Board): void {
    const total = totalOf(board, this.sum.weights);
    if (total >= this.total) return;
    this.best = board;
    this.total = total;
    this.brief.onChange({ isBetter: true });
  }

  private prove(bound: number): void {
    if (bound > 0) this.raise(this.scale.trueBound(Math.ceil(bound)));
  }

  private raise(least: number): void {
    if (!(least > this.least)) return;
    this.least = Math.min(least, this.total);
    this.brief.onChange({});
  }
}

type Scale = CostScale<PricedRows>;
