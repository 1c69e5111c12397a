import { clamp, firstPassing } from "../arithmetic.js";
import type { FairCounts } from "./fair-counts.js";

/** With more groups than this, pairs of leaders are too many to try. */
const MOST_GROUPS_FOR_LEADERS = 8;
/** How many sizes are tried exactly on either side of the best fractional one. */
const SIZES_TRIED = 128;

/** Finds the fair counts with the largest Σ price × count. */
export class DearestCounts {
  /** The best counts found, and their value. They can be unfair where leaders were left open. */
  readonly target: Float64Array;
  value = 0;
  private readonly fair: FairCounts;
  private readonly prices: Float64Array;
  /** The groups, dearest first. */
  private readonly order: Int32Array;
  private readonly counts: Float64Array;

  constructor(fair: FairCounts) {
    this.fair = fair;
    this.target = new Float64Array(fair.groupCount);
    this.prices = new Float64Array(fair.groupCount);
    this.counts = new Float64Array(fair.groupCount);
    this.order = new Int32Array(fair.groupCount).map((_, group) => group);
  }

  /** For the loaded place: a value that no fair counts exceed, nearly always `value` itself. */
  find(prices: Float64Array, at: number): number {
    const mayClose = this.fair.open();
    const ceiling = this.findOpen(prices, at);
    if (!mayClose || this.value > 0) return ceiling;
    this.value = 0;
    this.target.fill(0);
    return Math.max(0, ceiling);
  }

  private findOpen(prices: Float64Array, at: number): number {
    const { fair } = this;
    const { groupCount } = fair;
    this.sortByPrice(prices, at);
    this.value = -Infinity;
    if (fair.measure.anchorIsSize) return fair.findAnchors() ? this.trySizes() : -Infinity;
    if (!fair.measure.hasLeaders || groupCount < 2 || groupCount > MOST_GROUPS_FOR_LEADERS) this.tryAnchors();
    else {
      for (let leader = 1; leader < groupCount; leader++) {
        for (let runnerUp = 0; runnerUp < leader; runnerUp++) {
          fair.lead(leader, runnerUp);
          this.tryAnchors();
        }
      }
    }
    return this.value;
  }

  private sortByPrice(given: Float64Array, at: number): void {
    const { prices, order } = this;
    for (let group = 0; group < prices.length; group++) prices[group] = given[at + group];
    if (order.length > 32) order.sort((a, b) => prices[b] - prices[a]);
    for (let rank = 1; rank < order.length; rank++) {
      const group = order[rank];
      let to = rank;
      for (; to > 0 && prices[order[to - 1]] < prices[group]; to--) order[to] = order[to - 1];
      order[to] = group;
    }
  }

  /** The value is concave in the anchor. */
  private tryAnchors(): void {
    const { fair } = this;
    if (fair.findAnchors()) this.tryAnchor(this.peak((anchor) => (fair.box(anchor) ? this.fill() : -Infinity)));
  }

  /** Rounding makes the value ragged in the size, but it stays under that of fractional counts, which is concave. */
  private trySizes(): number {
    const { first, last, step } = this.fair;
    const peak = this.peak((size) => this.fractionalValue(size));
    let untried = -Infinity;
    for (const direction of [-step, step]) {
      let size = direction < 0 ? peak : peak + step;
      for (let tried = 0; size >= first && size <= last; size += direction, tried++) {
        const ceiling = this.fractionalValue(size);
        if (ceiling <= this.value) break;
        if (tried === SIZES_TRIED) {
          untried = Math.max(untried, ceiling);
          break;
        }
        this.tryAnchor(size);
      }
    }
    return Math.max(this.value, untried);
  }

  /** Compares anchors far apart first, so that rounding errors in a nearly flat stretch cost no more than themselves. */
  private peak(valueAt: (anchor: number) => number): number {
    const { step } = this.fair;
    let low = this.fair.first / step;
    let high = this.fair.last / step;
    while (high - low > 64) {
      const third = Math.floor((high - low) / 3);
      if (valueAt((low + third) * step) < valueAt((high - third) * step)) low += third;
      else high -= third;
    }
    return step * firstPassing(low, high - 1, (index) => valueAt((index + 1) * step) <= valueAt(index * step));
  }

  private tryAnchor(anchor: number): void {
    const value = this.fair.box(anchor) ? this.fill() : -Infinity;
    if (value <= this.value) return;
    this.value = value;
    this.target.set(this.counts);
  }

  /** A size that quotas make impossible pays for each person too many or too few, which keeps the value concave. */
  private fractionalValue(size: number): number {
    const { fair, prices, order } = this;
    const { weight, denominator } = fair.measure;
    let least = 0;
    let most = 0;
    for (let group = 0; group < prices.length; group++) {
      const share = (size * weight[group]) / denominator;
      fair.boxMin[group] = Math.max(fair.min[group], share - fair.tolerance);
      fair.boxMax[group] = Math.min(fair.max[group], share + fair.tolerance);
      least += fair.boxMin[group];
      most += fair.boxMax[group];
    }
    fair.boxMinSize = size;
    fair.boxCapacity = size;
    const misfit = size - clamp(size, least, most);
    return this.fill() + misfit * prices[order[misfit < 0 ? 0 : order.length - 1]];
  }

  /** The best counts in the present box: from its least counts up, dearest group first. */
  private fill(): number {
    const { fair, prices, order, counts } = this;
    let size = 0;
    for (const least of fair.boxMin) size += least;
    let value = 0;
    for (const group of order) {
      const room = (prices[group] > 0 ? fair.boxCapacity : fair.boxMinSize) - size;
      const more = clamp(room, 0, fair.boxMax[group] - fair.boxMin[group]);
      counts[group] = fair.boxMin[group] + more;
      size += more;
      value += prices[group] * counts[group];
    }
    return value;
  }
}
