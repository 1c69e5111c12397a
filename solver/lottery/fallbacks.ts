/**
 * The draw among people who want the same seats, and would fall back on different places that nobody competes for.
 * Those places count as one market, `elsewhere`. Unlike a swap, such a draw changes their counts, so each pool's outcome
 * is checked. Where it breaks a rule the place was contested after all, and the pool draws again without its people.
 */
import { bucket } from "../arrays.js";
import { cellCounts, isFair } from "../problem/problem.js";
import type { Random } from "../random.js";
import { elsewhere, marketsOf, uncontestedCells } from "./markets.js";
import { type Pools, poolsOf } from "./pools.js";
import type { Seats } from "./ties.js";
import { Wheels } from "./wheels.js";

const MOST_ROUNDS = 4;

/** Changes `seats.matching` to another of the same cost that keeps every rule. `count` and `personRow` are per person. */
export function drawAmongFallbacks(seats: Seats, personRow: Int32Array, count: Float64Array, random: Random): void {
  const counts = cellCounts(seats.problem, seats.matching);
  const pairMarket = marketsWithElsewhere(seats, counts);
  if (!pairMarket) return;
  const pools = poolsOf(seats, pairMarket);
  const { poolCount, rowPool, stakeStart, stakePair } = pools;
  const ledger = new Ledger(seats, counts, pairMarket, pools);
  const { start, items } = bucket(rowPool.length, poolCount + 1, (row) => rowPool[row] + 1);
  let undecided: Int32Array[] = [];
  for (let pool = 0; pool < poolCount; pool++) {
    const [first, end] = [start[pool + 1], start[pool + 2]];
    const hasFallback = pairMarket[stakePair[stakeStart[items[first] + 1] - 1]] === elsewhere(seats.problem);
    if (hasFallback && end > first + 1) undecided.push(items.subarray(first, end));
  }

  for (let round = 0; round < MOST_ROUNDS && undecided.length > 0; round++) {
    rowPool.fill(-1);
    for (const [pool, rows] of undecided.entries()) for (const row of rows) rowPool[row] = pool;
    const wheels = new Wheels(pools, random);
    const won = new Float64Array(stakePair.length);
    const win = (stake: number, people: number): void => {
      won[stake] += people;
    };
    for (let person = 0; person < personRow.length; person++)
      if (rowPool[personRow[person]] >= 0) wheels.deal(personRow[person], count[person], win);
    undecided = undecided.map((rows) => ledger.settle(rows, won)).filter((rows) => rows.length > 1);
  }
}

/** Nothing if every place is contested, or none is. */
function marketsWithElsewhere({ problem, matching }: Seats, counts: Float64Array): Int32Array | undefined {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
  const envied = new Uint8Array(counts.length);
  for (let row = 0; pairCost && row < rowCount; row++) {
    let paid = -Infinity;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (matching[pair] > 0) paid = Math.max(paid, pairCost[pair]);
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (pairCost[pair] < paid) envied[pairPlace[pair] * groupCount + rowGroup[row]] = 1;
  }
  const uncontested = uncontestedCells(problem, counts, envied);
  if (!uncontested.includes(1) || !uncontested.includes(0)) return undefined;
  const pairMarket = marketsOf(problem, counts);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (uncontested[pairPlace[pair] * groupCount + rowGroup[row]]) pairMarket[pair] = uncontested.length;
  }
  return pairMarket;
}

/** Keeps the matching and its cells' counts in step. */
class Ledger {
  private readonly seats: Seats;
  private readonly counts: Float64Array;
  private readonly pairMarket: Int32Array;
  private readonly pools: Pools;

  constructor(seats: Seats, counts: Float64Array, pairMarket: Int32Array, pools: Pools) {
    this.seats = seats;
    this.counts = counts;
    this.pairMarket = pairMarket;
    this.pools = pools;
  }

  /** Gives a pool's rows what they have `won`, per stake, if every rule then holds. If not, returns those to draw again. */
  settle(rows: Int32Array, won: Float64Array): Int32Array {
    const { problem } = this.seats;
    const { stakeStart, stakePair } = this.pools;
    const changes: Change[] = [];
    for (const row of rows) this.listChanges(row, won, changes);
    this.apply(changes, 1);
    const touched = new Set(changes.map(({ pair }) => problem.pairPlace[pair]));
    const broken = new Set([...touched].filter((place) => !isFair(problem, place, this.counts)));
    if (broken.size === 0) return rows.subarray(0, 0);
    this.apply(changes, -1);
    return rows.filter((row) => !broken.has(problem.pairPlace[stakePair[stakeStart[row + 1] - 1]]));
  }

  private listChanges(row: number, won: Float64Array, changes: Change[]): void {
    const {
      problem: { rowStart },
      matching,
    } = this.seats;
    const { stakeStart, stakePair, stakeSeats } = this.pools;
    for (let stake = stakeStart[row]; stake < stakeStart[row + 1]; stake++) {
      let leaving = stakeSeats[stake] - won[stake];
      if (leaving < 0) changes.push({ row, pair: stakePair[stake], people: -leaving });
      // A row may sit at several places elsewhere, of which the stake's is the first.
      for (let pair = stakePair[stake]; leaving > 0 && pair < rowStart[row + 1]; pair++) {
        if (this.pairMarket[pair] !== this.pairMarket[stakePair[stake]] || matching[pair] === 0) continue;
        const people = Math.min(leaving, matching[pair]);
        changes.push({ row, pair, people: -people });
        leaving -= people;
      }
    }
  }

  private apply(changes: Change[], sign: 1 | -1): void {
    const {
      problem: { groupCount, rowGroup, pairPlace },
      matching,
    } = this.seats;
    for (const { row, pair, people } of changes) {
      matching[pair] += sign * people;
      this.counts[pairPlace[pair] * groupCount + rowGroup[row]] += sign * people;
    }
  }
}

interface Change {
  row: number;
  pair: number;
  people: number;
}
