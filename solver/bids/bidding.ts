/**
 * Bids: a price for each row, where `prices/` has one for each cell. Each person pays their *bid* to every place that
 * takes them, and each place takes the fair set that gains it most. No matching then costs less than
 *
 *     Σ rows: size × bid  −  Σ places: max over fair sets of Σ (bid − cost − toll)  −  Σ limits: toll × its load at most.
 *
 * The places under a small limit choose together and keep it, with no toll.
 *
 * Unlike a cell's price, this knows that a place cannot run on one keen person, so it is far stronger where small places
 * may close. Bids rise by the volume algorithm (Barahona and Anbil, 2000): subgradient steps along a running mean of the
 * places' choices, which itself approaches a fractional matching. A step is linear in the pairs, times a place's boxes.
 */
import { clamp } from "../arithmetic.js";
import { leastPriced } from "../prices/bound.js";
import { leastLoad } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import type { Spend } from "../work.js";
import type { Selection } from "./selection.js";

/**
 * Of the distance to the aim. It grows after a step that gains, and shrinks after `patience` that do not. Fixing a few
 * places changes the bound by little, so it then starts `again` short.
 */
const STRIDE = { first: 0.1, again: 0.003, most: 2, least: 1e-4, growth: 1.1, shrinkage: 0.66, patience: 12 };
/** The most weight that the latest choices get in the mean. They get at least a tenth of that. */
const FRESHNESS = 0.2;
/** Of the sum of the terms' sizes, for each term: more than the additions can lose. */
const ROUNDING = Number.EPSILON;

export class Bidding {
  /** At the best bids so far, and safe from rounding errors. */
  bound = -Infinity;
  /** The running means: people per pair, and per place how often it is open. */
  readonly share: Float64Array;
  readonly openness: Float64Array;
  private readonly problem: Problem;
  private readonly selection: Selection;
  private readonly spend: Spend;
  /** Each has an entry per row, and then one per limit. */
  private best: Float64Array;
  private trial: Float64Array;
  private readonly slope: Float64Array;
  private readonly direction: Float64Array;
  private readonly size: Float64Array;
  private readonly toll: Float64Array;
  private stride = STRIDE.first;

  /** Bids start at what `prices` make people pay, or else at 1. */
  constructor(problem: Problem, selection: Selection, prices: Float64Array | undefined, spend: Spend) {
    const { rowCount, placeCount, groupCount, limits } = problem;
    this.problem = problem;
    this.selection = selection;
    this.spend = spend;
    this.best = new Float64Array(rowCount + limits.length).fill(1, 0, rowCount);
    if (prices) {
      for (let row = 0; row < rowCount; row++) this.best[row] = leastPriced(problem, prices, row);
      for (const limit of limits.keys())
        this.best[rowCount + limit] = selection.isKept[limit] ? 0 : prices[placeCount * groupCount + limit];
    }
    this.trial = this.best.slice();
    this.slope = new Float64Array(this.best.length);
    this.direction = new Float64Array(this.best.length);
    this.size = new Float64Array(placeCount);
    this.toll = new Float64Array(placeCount);
    this.openness = new Float64Array(placeCount);
    this.share = new Float64Array(problem.pairPlace.length);
    this.bound = this.weigh(this.best);
    this.blend(1);
  }

  /** Returns a function that goes back to the present bids and means. */
  save(): () => void {
    const { bound, stride } = this;
    const lists = (): Float64Array[] => [this.best, this.direction, this.share, this.openness];
    const saved = lists().map((list) => list.slice());
    return () => {
      for (const [index, list] of lists().entries()) list.set(saved[index]);
      this.bound = bound;
      this.stride = stride;
    };
  }

  /** After places' states have changed. */
  restart(): void {
    this.bound = this.weigh(this.best);
    this.stride = STRIDE.again;
  }

  /** Takes up to `steps` steps towards `aim`, which is above any bound to be had, until the bound is above `enough`. */
  raise(steps: number, aim: number, enough: number): void {
    const { slope, direction } = this;
    for (let step = 0, idle = 0; step < steps && this.bound <= enough && this.stride > STRIDE.least; step++) {
      this.stepFromBest(aim);
      const bound = this.weigh(this.trial);
      let agreement = 0;
      let towards = 0;
      let apart = 0;
      for (let entry = 0; entry < slope.length; entry++) {
        const difference = direction[entry] - slope[entry];
        agreement += slope[entry] * direction[entry];
        towards += direction[entry] * difference;
        apart += difference * difference;
      }
      // The blend that makes the direction shortest.
      this.blend(clamp(towards / apart || 0, FRESHNESS / 10, FRESHNESS));
      if (bound > this.bound) {
        [this.best, this.trial, this.bound, idle] = [this.trial, this.best, bound, 0];
        if (agreement >= 0) this.stride = Math.min(STRIDE.most, this.stride * STRIDE.growth);
      } else if (++idle % STRIDE.patience === 0) this.stride *= STRIDE.shrinkage;
    }
  }

  private stepFromBest(aim: number): void {
    const { best, trial, direction, problem } = this;
    let squares = 0;
    for (let entry = 0; entry < best.length; entry++) {
      trial[entry] = entry < problem.rowCount ? direction[entry] : this.excess(entry, direction[entry]);
      squares += trial[entry] ** 2;
    }
    const length = (this.stride * (aim - this.bound)) / (squares || 1);
    for (let entry = 0; entry < best.length; entry++) {
      const next = best[entry] + length * trial[entry];
      // A toll stops at 0, where the load that it is refunded for jumps.
      trial[entry] = entry >= problem.rowCount && next * best[entry] < 0 ? 0 : next;
    }
  }

  /** By how much a limit's mean load, which `direction` holds less its maximum, calls for a higher toll. */
  private excess(entry: number, aboveMax: number): number {
    if (this.selection.isKept[entry - this.problem.rowCount]) return 0;
    const limit = this.problem.limits[entry - this.problem.rowCount];
    const aboveMin = aboveMax + limit.max - leastLoad(limit);
    const toll = this.best[entry];
    return toll > 0 ? aboveMax : toll < 0 ? aboveMin : Math.max(0, aboveMax) + Math.min(0, aboveMin);
  }

  /** The bound at these bids. Sets `slope`. */
  private weigh(bids: Float64Array): number {
    const { problem, selection, toll } = this;
    const { rowCount, placeCount, rowSize, rowStart, pairCost, limits } = problem;
    const { gain } = selection;
    this.spend(selection.work);
    let bound = 0;
    let scale = 0;
    toll.fill(0);
    for (let index = 0; index < limits.length; index++) {
      const { places, max } = limits[index];
      const own = bids[rowCount + index];
      for (let entry = 0; entry < places.length; entry++) toll[places[entry]] += own;
      bound -= own * (own > 0 ? max : leastLoad(limits[index]));
      scale += Math.abs(own) * max;
    }
    for (let row = 0; row < rowCount; row++) {
      bound += rowSize[row] * bids[row];
      scale += rowSize[row] * Math.abs(bids[row]);
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
        gain[pair] = bids[row] - (pairCost ? pairCost[pair] : 0);
    }
    bound -= selection.choose(toll);
    scale += this.count();
    return bound - ROUNDING * (gain.length + bids.length + placeCount) * scale;
  }

  /** Sets `size` and `slope` from the places' choices. Returns the sizes of the terms that they added up. */
  private count(): number {
    const { slope, size, toll } = this;
    const { rowCount, rowSize, rowStart, pairPlace, limits } = this.problem;
    const { gain, taken } = this.selection;
    let scale = 0;
    size.fill(0);
    for (let row = 0; row < rowCount; row++) {
      slope[row] = rowSize[row];
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        if (taken[pair] === 0) continue;
        slope[row] -= taken[pair];
        size[pairPlace[pair]] += taken[pair];
        scale += taken[pair] * (Math.abs(gain[pair]) + Math.abs(toll[pairPlace[pair]]));
      }
    }
    for (let index = 0; index < limits.length; index++) {
      const { places, max } = limits[index];
      if (this.selection.isKept[index]) continue;
      slope[rowCount + index] = -max;
      for (let entry = 0; entry < places.length; entry++) slope[rowCount + index] += size[places[entry]];
    }
    return scale;
  }

  private blend(weight: number): void {
    const { share, openness, direction, slope, size } = this;
    const { taken } = this.selection;
    for (let pair = 0; pair < share.length; pair++) share[pair] += weight * (taken[pair] - share[pair]);
    for (let place = 0; place < size.length; place++)
      openness[place] += weight * (Math.sign(size[place]) - openness[place]);
    for (let entry = 0; entry < slope.length; entry++) direction[entry] += weight * (slope[entry] - direction[entry]);
  }
}
