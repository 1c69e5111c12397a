/**
 * Which seats are tied. Two markets are *linked* if somebody in each could swap with the other at no change in cost.
 * That swap also says how much more the one is worth, so linked markets have prices: a union-find with offsets.
 */
import { HASH_SALT } from "../../shared/hash-salt.js";
import type { Matching, Problem } from "../problem/problem.js";
import { scramble } from "../random.js";
import { elsewhere } from "./markets.js";

/** A matching, as the lottery sees it. */
export interface Seats {
  /** Its costs are the rows' own: exact, and perhaps negative or fractional. */
  problem: Problem;
  areCostsWhole: boolean;
  matching: Matching;
}

/** Prices are sums of differences. With fractional costs, they may be off by this much of their size. */
const PRICE_NOISE = 2 ** -44;

export class Ties {
  /** Per row, the first pair that it uses. */
  readonly seat: Int32Array;
  private readonly seats: Seats;
  private readonly pairMarket: Int32Array;
  private readonly parent: Int32Array;
  /** A market's price, less its parent's. */
  private readonly price: Float64Array;
  private readonly path: number[] = [];

  constructor(seats: Seats, pairMarket: Int32Array) {
    const marketCount = elsewhere(seats.problem) + 1;
    this.seats = seats;
    this.pairMarket = pairMarket;
    this.parent = new Int32Array(marketCount);
    for (let market = 0; market < marketCount; market++) this.parent[market] = market;
    this.price = new Float64Array(marketCount);
    this.seat = new Int32Array(seats.problem.rowCount);
    const wishes = new Moves(this.linkWithinRows());
    if (seats.problem.pairCost) this.noteWishes(wishes);
    this.linkSwaps(wishes);
  }

  /** Whether a chain of swaps that cost nothing in all could take a person from one pair of their row to another. */
  areTied(from: number, to: number): boolean {
    const { pairMarket, price, seats } = this;
    if (this.rootOf(pairMarket[from]) !== this.rootOf(pairMarket[to])) return false;
    const here = price[pairMarket[from]];
    const there = price[pairMarket[to]];
    const noise = seats.areCostsWhole ? 0 : PRICE_NOISE * (Math.abs(here) + Math.abs(there));
    return Math.abs(this.extraCost(from, to) + there - here) <= noise;
  }

  /** People of one row can swap. Returns how many moves from a row's seat would cost nothing, or less. */
  private linkWithinRows(): number {
    const {
      problem: { rowCount, rowStart },
      matching,
    } = this.seats;
    let wishes = 0;
    for (let row = 0; row < rowCount; row++) {
      let seat = rowStart[row];
      while (matching[seat] === 0) seat++;
      this.seat[row] = seat;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        if (pair === seat) continue;
        if (matching[pair] > 0) this.link(seat, pair);
        else if (this.extraCost(seat, pair) <= 0) wishes++;
      }
    }
    return wishes;
  }

  /** In every swap one of the two gains or neither loses, so only such moves need be remembered. */
  private noteWishes(wishes: Moves): void {
    const {
      problem: { rowCount, rowStart },
      matching,
    } = this.seats;
    const { seat, pairMarket } = this;
    for (let row = 0; row < rowCount; row++) {
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const extra = this.extraCost(seat[row], pair);
        if (extra < 0 && matching[pair] === 0) wishes.add(pairMarket[seat[row]], pairMarket[pair], extra);
      }
    }
  }

  private linkSwaps(wishes: Moves): void {
    const { rowCount, rowStart } = this.seats.problem;
    const { seat, pairMarket } = this;
    for (let row = 0; row < rowCount; row++) {
      const here = pairMarket[seat[row]];
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        const extra = this.extraCost(seat[row], pair);
        const there = pairMarket[pair];
        if (extra < 0 || here === there || this.rootOf(here) === this.rootOf(there)) continue;
        if (wishes.has(there, here, 0 - extra)) this.link(seat[row], pair);
        else if (extra === 0) wishes.add(here, there, 0);
      }
    }
  }

  private extraCost(from: number, to: number): number {
    const { pairCost } = this.seats.problem;
    return pairCost ? pairCost[to] - pairCost[from] : 0;
  }

  /** Prices the two pairs' markets so that their row is indifferent. */
  private link(from: number, to: number): void {
    const { pairMarket, parent, price } = this;
    const here = this.rootOf(pairMarket[from]);
    const there = this.rootOf(pairMarket[to]);
    if (here === there) return;
    const lead = price[pairMarket[from]] - price[pairMarket[to]] - this.extraCost(from, to);
    parent[Math.max(here, there)] = Math.min(here, there);
    price[Math.max(here, there)] = there > here ? lead : -lead;
  }

  /** Afterwards the market's `price` is relative to its root's, which is 0. */
  private rootOf(market: number): number {
    const { parent, price, path } = this;
    let top = market;
    for (; parent[parent[top]] !== parent[top]; top = parent[top]) path.push(top);
    for (let below = path.pop(); below !== undefined; below = path.pop()) {
      price[below] += price[parent[below]];
      parent[below] = parent[top];
    }
    return parent[top];
  }
}

const COST = new Float64Array(1);
const COST_BITS = new Int32Array(COST.buffer);

/** A set of moves from one market to another at a cost, kept as fingerprints of 63 bits. A false match costs a tie at most. */
class Moves {
  private readonly slots: Int32Array;
  private low = 0;
  private high = 0;

  constructor(most: number) {
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.3 * most + 2)));
  }

  add(from: number, to: number, cost: number): void {
    const slot = this.slotOf(from, to, cost);
    this.slots[slot] = this.low;
    this.slots[slot + 1] = this.high;
  }

  has(from: number, to: number, cost: number): boolean {
    return this.slots[this.slotOf(from, to, cost)] !== 0;
  }

  private slotOf(from: number, to: number, cost: number): number {
    const { slots } = this;
    COST[0] = cost;
    const low = scramble(scramble(from ^ COST_BITS[1]) + to) | 1;
    const high = scramble(scramble(to ^ COST_BITS[0]) + from) ^ COST_BITS[1];
    const mask = slots.length - 2;
    let slot = (scramble(low ^ HASH_SALT) + high) & mask;
    while (slots[slot] !== 0 && (slots[slot] !== low || slots[slot + 1] !== high)) slot = (slot + 2) & mask;
    this.low = low;
    this.high = high;
    return slot;
  }
}
