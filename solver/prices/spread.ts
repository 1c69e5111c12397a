import type { Problem } from "../problem/problem.js";
import { leastPriced } from "./bound.js";

/** In units of the temperature: a pair this much dearer than its row's best gets no share. */
const CUT_OFF = 14;
/** How far prices may move, in the same units, before the pairs are chosen again. */
const MOST_DRIFT = 4;

/**
 * A fractional matching: each row spreads over its pairs in proportion to exp(−(cost + price) / temperature).
 * Only the pairs that can matter near the prices of the last `focus` are kept, so a cold spread is cheap to update.
 */
export class Spread {
  /** Per cell: its people, and how fast that falls as its price rises by one temperature. */
  readonly load: Float64Array;
  readonly give: Float64Array;
  private readonly problem: Problem;
  private temperature = 0;
  private readonly focusPrices: Float64Array;
  private readonly weight: Float64Array;
  /** Per cell, the people of rows with one pair left. */
  private readonly settledLoad: Float64Array;

  /** Of each row that still has a choice: its size, and where its entries end. */
  private tornCount = 0;
  private readonly tornSize: Float64Array;
  private readonly tornEnd: Int32Array;
  private readonly entryCell: Int32Array;
  private readonly entryKernel: Float32Array;

  constructor(problem: Problem) {
    const cellCount = problem.placeCount * problem.groupCount;
    this.problem = problem;
    this.load = new Float64Array(cellCount);
    this.give = new Float64Array(cellCount);
    this.focusPrices = new Float64Array(cellCount);
    this.weight = new Float64Array(cellCount);
    this.settledLoad = new Float64Array(cellCount);
    this.tornSize = new Float64Array(problem.rowCount);
    this.tornEnd = new Int32Array(problem.rowCount);
    this.entryCell = new Int32Array(problem.pairPlace.length);
    this.entryKernel = new Float32Array(problem.pairPlace.length);
  }

  /** Sets `load` and `give`. Returns the work done. */
  update(prices: Float64Array, temperature: number): number {
    const stale = temperature !== this.temperature || !this.weigh(prices);
    if (stale) this.focus(prices, temperature);
    this.load.set(this.settledLoad);
    this.give.fill(0);
    const entries = this.share();
    return entries + 4 * prices.length + (stale ? 3 * this.entryCell.length : 0);
  }

  /** Returns false if prices have drifted too far. */
  private weigh(prices: Float64Array): boolean {
    const { weight, focusPrices, temperature } = this;
    for (let cell = 0; cell < weight.length; cell++) {
      const drift = (focusPrices[cell] - prices[cell]) / temperature;
      if (Math.abs(drift) > MOST_DRIFT) return false;
      weight[cell] = Math.exp(drift);
    }
    return true;
  }

  private focus(prices: Float64Array, temperature: number): void {
    const { problem, settledLoad, entryCell, entryKernel } = this;
    const { groupCount, rowGroup, rowSize, rowStart, pairPlace, pairCost } = problem;
    this.temperature = temperature;
    this.focusPrices.set(prices.subarray(0, settledLoad.length));
    this.weight.fill(1);
    settledLoad.fill(0);
    let torn = 0;
    let entries = 0;
    for (let row = 0; row < problem.rowCount; row++) {
      const least = leastPriced(problem, prices, row);
      // A large row leaves whole people even on a pair with a tiny share.
      const cutOff = temperature * (rowSize[row] > 16 ? CUT_OFF + Math.log(rowSize[row]) : CUT_OFF);
      const first = entries;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const cell = pairPlace[pair] * groupCount + rowGroup[row];
        const regret = prices[cell] + (pairCost ? pairCost[pair] : 0) - least;
        if (regret > cutOff) continue;
        entryCell[entries] = cell;
        entryKernel[entries++] = regret === 0 ? 1 : Math.exp(-regret / temperature);
      }
      if (entries === first + 1) settledLoad[entryCell[--entries]] += rowSize[row];
      else {
        this.tornSize[torn] = rowSize[row];
        this.tornEnd[torn++] = entries;
      }
    }
    this.tornCount = torn;
  }

  private share(): number {
    const { tornCount, tornSize, tornEnd, entryCell, entryKernel, weight, load, give } = this;
    let first = 0;
    for (let torn = 0; torn < tornCount; torn++) {
      const end = tornEnd[torn];
      const size = tornSize[torn];
      let total = 0;
      for (let entry = first; entry < end; entry++) total += entryKernel[entry] * weight[entryCell[entry]];
      const scale = 1 / total;
      for (let entry = first; entry < end; entry++) {
        const cell = entryCell[entry];
        const share = entryKernel[entry] * weight[cell] * scale;
        load[cell] += size * share;
        give[cell] += size * share * (1 - share);
      }
      first = end;
    }
    return first;
  }
}
