/**
 * Which seats are tied. Two markets are *linked* if somebody in each could swap with the other at no change in cost.
 * That swap also says how much more the one is worth, so linked markets have prices: a union-find with offsets.
 */
import { elsewhere } from "./markets.js";
import { Moves } from "./moves.js";
import type { Rows, Seats } from "./seats.js";

/** Prices are sums of differences. With fractional costs, they may be off by this much of their size. */
const PRICE_NOISE = 2 ** -44;

/** At first no two markets are tied. */
export class Ties {
  /** Per cell. */
  readonly cellMarket: Int32Array;
  /** Per row, the first pair that it uses. */
  readonly seat: Int32Array;
  /** Per row, 1 if it has a choice and, where some cells are `elsewhere`, one of those. The others are passed over. */
  readonly takesPart: Uint8Array;
  private readonly seats: Seats;
  private readonly parent: Int32Array;
  /** A market's price, less its parent's. */
  private readonly price: Float64Array;

  constructor(seats: Seats, cellMarket: Int32Array) {
    const { problem, matching } = seats;
    this.seats = seats;
    this.cellMarket = cellMarket;
    this.takesPart = rowsWithChoice(problem, cellMarket);
    this.parent = new Int32Array(elsewhere(problem) + 1);
    for (let market = 0; market < this.parent.length; market++) this.parent[market] = market;
    this.price = new Float64Array(this.parent.length);
    this.seat = problem.rowStart.slice(0, problem.rowCount);
    for (let row = 0; row < problem.rowCount; row++) while (matching[this.seat[row]] === 0) this.seat[row]++;
  }

  /** Finds all links. In a swap one of the two gains, or neither loses, so only such *wishes* need be remembered. */
  find(): this {
    const { wishes, greatestGain } = this.gatherWishes();
    const { groupCount, rowCount, rowGroup, rowStart, pairPlace, pairCost } = this.seats.problem;
    const { seat, cellMarket } = this;
    for (let row = 0; row < rowCount; row++) {
      if (!this.takesPart[row]) continue;
      const here = cellMarket[pairPlace[seat[row]] * groupCount + rowGroup[row]];
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const extra = pairCost ? pairCost[pair] - pairCost[seat[row]] : 0;
        if (pair === seat[row] || extra < 0 || extra > greatestGain[here]) continue;
        const there = cellMarket[pairPlace[pair] * groupCount + rowGroup[row]];
        if (this.rootOf(here) === this.rootOf(there)) continue;
        if (extra === 0 ? wishes.meet(here, there) : wishes.has(there, here, extra)) this.link(here, there, extra);
      }
    }
    return this;
  }

  /** Whether swaps that cost nothing in all could take somebody from one market to another, where they pay `extra`. */
  areTied(here: number, there: number, extra: number): boolean {
    if (this.rootOf(here) !== this.rootOf(there)) return false;
    const { price } = this;
    const noise = this.seats.areCostsWhole ? 0 : PRICE_NOISE * (Math.abs(price[here]) + Math.abs(price[there]));
    return Math.abs(extra + price[there] - price[here]) <= noise;
  }

  /** Also links the markets of each row that is split, since its own people can swap. */
  private gatherWishes(): { wishes: Moves; greatestGain: Float64Array } {
    const { problem, matching } = this.seats;
    const { groupCount, rowCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
    const { seat, cellMarket } = this;
    const wishes = new Moves();
    const greatestGain = new Float64Array(this.parent.length);
    for (let row = 0; row < rowCount; row++) {
      if (!this.takesPart[row]) continue;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const gain = pairCost ? pairCost[seat[row]] - pairCost[pair] : 0;
        if (pair === seat[row] || (gain <= 0 && matching[pair] === 0)) continue;
        const here = cellMarket[pairPlace[seat[row]] * groupCount + rowGroup[row]];
        const there = cellMarket[pairPlace[pair] * groupCount + rowGroup[row]];
        if (matching[pair] > 0) this.link(here, there, -gain);
        else {
          wishes.add(here, there, gain);
          greatestGain[there] = Math.max(greatestGain[there], gain);
        }
      }
    }
    return { wishes, greatestGain };
  }

  /** Prices two markets so that somebody who pays `extra` at the second is indifferent. */
  private link(here: number, there: number, extra: number): void {
    const { parent, price } = this;
    const first = this.rootOf(here);
    const second = this.rootOf(there);
    if (first === second) return;
    const lead = price[here] - price[there] - extra;
    parent[Math.max(first, second)] = Math.min(first, second);
    price[Math.max(first, second)] = second > first ? lead : -lead;
  }

  /** Afterwards the market's `price` is relative to its root's, which is 0. */
  private rootOf(market: number): number {
    const { parent, price } = this;
    while (parent[parent[market]] !== parent[market]) {
      // Halves the path.
      for (let lower = market; parent[lower] !== lower; lower = parent[lower]) {
        price[lower] += price[parent[lower]];
        parent[lower] = parent[parent[lower]];
      }
    }
    return parent[market];
  }
}

function rowsWithChoice(problem: Rows, cellMarket: Int32Array): Uint8Array {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace } = problem;
  const lastMarket = elsewhere(problem);
  const needsFallback = cellMarket.includes(lastMarket);
  const hasChoice = new Uint8Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    if (rowStart[row + 1] - rowStart[row] === 1) continue;
    let pair = rowStart[row];
    while (
      needsFallback &&
      pair < rowStart[row + 1] &&
      cellMarket[pairPlace[pair] * groupCount + rowGroup[row]] !== lastMarket
    )
      pair++;
    if (pair < rowStart[row + 1]) hasChoice[row] = 1;
  }
  return hasChoice;
}
