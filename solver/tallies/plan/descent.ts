/** Lowers a sum of weights per pair: prices give a bound and a start, annealing improves, and HiGHS closes the gap. */
import { AIM, allowedGap, isWithinGap } from "../../costs/gap.js";
import { CostScale, type PricedRows, trueCost } from "../../costs/scale.js";
import type { Brief, Pursuit, Standing } from "../../plan/pursuit.js";
import type { RowCosts } from "../../problem/merge.js";
import type { Board } from "../board.js";
import { type Formulation, solveExactly } from "../model/exact.js";
import { seatCount } from "../model/seats.js";
import type { Prices } from "../prices/prices.js";
import { Reach } from "../reach.js";
import type { Terms } from "../terms.js";
import { Improver } from "./improver.js";
import type { Threshold } from "./probes.js";
import { EXACT, GROWTH, keeps, type Seeker } from "./seeker.js";

/**
 * Cooling goes on while it raises the bound by a share of the gap that is allowed, and by so much of a whole weight.
 * Before the first annealing, which gains nothing from finer prices, also by a share of the bound itself; and after it, of
 * the gap that is left.
 */
const WORTHWHILE_RISE = { ofGap: 0.02, least: 0.02, ofBound: 0.001, ofOpenGap: 0.003 };
/** A new scale is worth new prices if it is so many times finer. */
const WORTHWHILE_REFINEMENT = 1024;
/** In the first thorough round, annealing has about a quarter of the time that HiGHS then needs before it branches. */
const WORK_PER_SEAT = 15_000;
/** And so many regions may fail in a row. */
const REGIONS = 4;

/** Where later objectives hold it, it has `narrow`. */
export interface Sum extends Partial<Pick<Threshold, "first" | "narrow">> {
  weights: RowCosts;
  /** The relative gap that counts as closed. Default: 0. */
  gapAt?(start: Board): number;
}

/** What the prices prove, and what using each pair adds to that. */
interface Priced {
  bound: number;
  regrets: Float64Array;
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
  private priced: Priced | undefined;
  private improver: Improver | undefined;
  private rounds = 0;
  private readonly reach: Reach;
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
    this.reach = Reach.under(seeker.crowd, brief.terms);
    this.scale = this.scaleNow();
    this.least = Math.max(this.scale.trueBound(0), sum.first?.(brief.terms) ?? -Infinity);
  }

  standing(): Standing<Board> {
    return { best: this.best, bound: this.least, isSettled: this.isSettled };
  }

  async approach(): Promise<void> {
    const { seeker, sum, brief } = this;
    if (this.isSettled || seeker.isExactOnly) return;
    if (seeker.canPrice(this.reach)) await this.priceAndAnneal();
    else await this.annealFrom(this.best);
    if (this.isSettled || !sum.narrow) return;
    const verdict = await seeker.quickly(sum.narrow(brief.terms, this.least), { start: this.best });
    if (typeof verdict === "object") this.offer(verdict);
    if (verdict === "refuted") this.raise(this.least + 1);
  }

  async advance(): Promise<boolean> {
    const { seeker } = this;
    if (this.refine()) return this.approach().then(() => true);
    const effort = GROWTH ** this.rounds++;
    if (this.improver && !this.priced && seeker.canPrice(this.reach, effort)) await this.priceAndAnneal();
    const work = effort * WORK_PER_SEAT * Math.min(seatCount(this.core()), EXACT.seats);
    await this.improve("tallies", (improver) => improver.annealFor(work, effort));
    if (this.isSettled) return false;
    const formulation = seeker.formulate(this.best, this.brief.terms, this.core(), effort);
    if (formulation && (await seeker.attempt("ilp", () => this.close(formulation, effort))))
      return this.refine() && this.approach().then(() => true);
    await this.improve("ilp", (improver) => improver.solveRegions(REGIONS * effort));
    return true;
  }

  private async priceAndAnneal(): Promise<void> {
    const { seeker, brief } = this;
    const { prices, near } = await seeker.attempt("pricing", () => {
      const prices = seeker.pricesOf(brief.terms, this.reach, this.weights, this.best);
      this.cool(prices, () => WORTHWHILE_RISE.ofBound * prices.bound);
      const near = prices.rounded();
      this.readOff(prices);
      return { prices, near };
    });
    await this.annealFrom(near);
    const ofOpenGap = (): number => WORTHWHILE_RISE.ofOpenGap * (this.best.sum(this.weights) - prices.bound);
    if (this.isSettled) return;
    await seeker.attempt("pricing", () => {
      this.cool(prices, ofOpenGap);
      return this.readOff(prices);
    });
  }

  private annealFrom(start: Board): Promise<void> {
    this.improver = new Improver(this.seeker, this.brief.terms, this.reach, {
      weights: this.weights,
      regrets: this.priced?.regrets ?? this.weights,
      best: () => this.best,
      offer: (board) => this.offer(board),
      isSettled: () => this.isSettled,
    });
    return this.improve("tallies", (improver) => improver.anneal(1, start));
  }

  private async improve(name: "tallies" | "ilp", work: (improver: Improver) => void | Promise<void>): Promise<void> {
    const { improver } = this;
    if (!improver || this.isSettled) return;
    await this.seeker.attempt(name, async () => {
      await work(improver);
      return this.isSettled;
    });
  }

  /** Turns to a finer scale, if the best board shows that the largest weights play no part. */
  private refine(): boolean {
    const finer = this.scaleNow();
    if (this.isSettled || finer.span * WORTHWHILE_REFINEMENT >= this.scale.span) return false;
    this.scale = finer;
    this.priced = undefined;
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
    const closed = new Uint8Array(pairPlace.length).fill(1);
    for (const pair of this.reach.options.items) closed[pair] = 0;
    const rows: Scale["problem"] = { rowCount, rowSize, rowStart, pairPlace, pairCost: undefined };
    return new CostScale(rows, this.sum.weights, { closed, best: matchingOf(this.best) });
  }

  private cool(prices: Prices, worthwhile: () => number): void {
    const least = WORTHWHILE_RISE.least * Math.max(1, this.scale.span / 2 ** 20);
    prices.cool((rise) => {
      this.prove(prices.bound);
      return !this.isSettled && rise > Math.max(least, WORTHWHILE_RISE.ofGap * this.allowedGap, worthwhile());
    });
  }

  private readOff(prices: Prices): Priced {
    this.priced = { bound: prices.bound, regrets: prices.regrets() };
    return this.priced;
  }

  /** The best board's pairs, and all that one could use which is better by more than the gap allows. */
  private core(): Reach {
    const { bound, regrets } = this.priced ?? { bound: 0, regrets: this.weights };
    const rounding = 1e-9 * (this.scale.span + Math.abs(bound));
    return this.reach.core(regrets, this.best.sum(this.weights) - this.saving - bound + rounding, this.best);
  }

  /** A board that saves less than this is not worth looking for. */
  private get saving(): number {
    return Math.floor(this.allowedGap) + 1;
  }

  /** Returns whether HiGHS came to its end. */
  private async close(formulation: Formulation, effort: number): Promise<boolean> {
    const { seeker, best, weights, saving, allowedGap } = this;
    const { terms } = this.brief;
    const before = best.sum(weights);
    const { isComplete, mostSaving } = await solveExactly(formulation, seeker.conductor, {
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
