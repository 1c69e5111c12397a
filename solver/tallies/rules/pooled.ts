/** Pooled limits: bounds on one tally of several places together. */
import type { CompactLimit } from "../../../shared/instance/compact.js";
import { type Board, NOBODY, type Step } from "../board.js";
import { amountOf } from "../crowd/crowd.js";
import { type Lists, listOf, listsOf } from "../lists.js";
import type { Program, Term } from "../model/program.js";
import type { Moves, Rule, Total } from "./rule.js";
import { Sites } from "./sites.js";

export interface Pool extends CompactLimit {
  tally: number;
}

export class Pooled implements Rule {
  /** One for each pool. */
  readonly sites: Sites;
  private readonly board: Board;
  private readonly pools: Pool[];
  private readonly load: Float64Array;
  /** Per place, ascending. */
  private readonly over: Lists;

  constructor(board: Board, pools: Pool[]) {
    this.board = board;
    this.pools = pools;
    this.sites = new Sites(pools.length);
    this.load = Float64Array.from(pools, ({ places, tally }) =>
      places.reduce((sum, place) => sum + this.tallyAt(place, tally), 0),
    );
    this.over = listsOf(board.crowd.placeCount + 1, (add) => {
      for (const [pool, { places }] of pools.entries()) for (const place of places) add(place, pool);
    });
    for (let pool = 0; pool < pools.length; pool++) this.sites.set(pool, this.violationWith(pool, 0));
  }

  get isKept(): boolean {
    return this.sites.brokenCount === 0;
  }

  change(step: Step): number {
    let change = 0;
    this.forEachCrossed(step, (pool, gain) => {
      change += this.sites.changeTo(pool, this.violationWith(pool, gain));
    });
    return change;
  }

  helps(site: number, step: Step): boolean {
    let helps = false;
    this.forEachCrossed(step, (pool, gain) => {
      if (pool === site) helps = this.violationWith(pool, gain) < this.sites.violation[pool];
    });
    return helps;
  }

  follow(step: Step): void {
    this.forEachCrossed(step, (pool, gain) => {
      this.sites.set(pool, this.violationWith(pool, gain));
      this.load[pool] += gain;
    });
  }

  suggest(pool: number, moves: Moves): boolean {
    const { places } = this.pools[pool];
    const place = places[moves.below(places.length)];
    return places.length > 0 && (moves.below(2) ? moves.takeFrom(place) : moves.bringTo(place));
  }

  write(program: Program): void {
    for (const [pool, { places, tally, min, max, orNone }] of this.pools.entries()) {
      const inside = [...places].filter((place) => program.has(place));
      const outside = inside.reduce((rest, place) => rest - this.tallyAt(place, tally), this.load[pool]);
      const terms = inside.map((place): Term => [program.tally(place, tally), 1]);
      const reach = inside.reduce((sum, place) => sum + program.mostAt(place, tally), 0);
      if (orNone && outside === 0) program.addNoneOr(terms, min, Math.min(max, reach));
      else if (inside.length > 0 || program.isWhole) program.addRow(terms, min - outside, max - outside);
    }
  }

  totals(): Total[] {
    return this.pools.map(({ places, tally, min, max, orNone }) => {
      const inside = new Set(places);
      return { of: ({ place, tallies }) => (inside.has(place) ? tallies[tally] : 0), min, max, orNone };
    });
  }

  /** Counts so many more units of a profile at a place than the board has. */
  add(place: number, profile: number, units: number): void {
    for (const pool of listOf(this.over, place))
      this.load[pool] += units * amountOf(this.board.crowd, profile, this.pools[pool].tally);
  }

  isKeptAt(place: number): boolean {
    return listOf(this.over, place).every((pool) => this.violationWith(pool, 0) === 0);
  }

  private tallyAt(place: number, tally: number): number {
    return this.board.tallies[place * this.board.crowd.tallyCount + tally];
  }

  private violationWith(pool: number, gain: number): number {
    const { min, max, orNone } = this.pools[pool];
    const load = this.load[pool] + gain;
    if (load >= min) return Math.max(0, load - max);
    return orNone ? Math.min(load, min - load) : min - load;
  }

  /** The pools that hold just one of the step's two places, each with what it gains. */
  private forEachCrossed({ unit, other, from, to }: Step, visit: (pool: number, gain: number) => void): void {
    const { crowd } = this.board;
    const { start, items } = this.over;
    for (let a = start[from], b = start[to]; a < start[from + 1] || b < start[to + 1]; ) {
      const left = a < start[from + 1] ? items[a] : Infinity;
      const entered = b < start[to + 1] ? items[b] : Infinity;
      if (left <= entered) a++;
      if (entered <= left) b++;
      if (left === entered) continue;
      const pool = Math.min(left, entered);
      const { tally } = this.pools[pool];
      const returning = other === NOBODY ? 0 : amountOf(crowd, crowd.unitProfile[other], tally);
      visit(pool, (pool === entered ? 1 : -1) * (amountOf(crowd, crowd.unitProfile[unit], tally) - returning));
    }
  }
}
