/**
 * The second half of the lottery. An algorithm may favour a row for its size, or for a place on its list that it never
 * gets. So a matching only says which seats there are, and among people with the same stakes they are dealt afresh.
 */
import { gather } from "../problem/components.js";
import type { Merged } from "../problem/merge.js";
import { cellCounts, type Matching, type Problem } from "../problem/problem.js";
import { createRandom } from "../random.js";
import type { Draw } from "./draw.js";
import { drawAmongFallbacks } from "./fallbacks.js";
import { marketsOf, type Seats } from "./markets.js";
import { type Pools, poolsOf } from "./pools.js";
import { ticketMachine } from "./tickets.js";
import { Ties } from "./ties.js";
import { Wheels } from "./wheels.js";

/** By the input's numbers. */
export interface Placement {
  /** Per person, unless they are in `splits`. */
  place: Int32Array;
  /** For a cohort at several places, how many go to each. */
  splits: Map<number, Map<number, number>>;
}

/** Turns matchings of one instance into placements. The same matching always gives the same. */
export class Dealer {
  private readonly draw: Draw;
  private readonly merged: Merged;
  private readonly count: Float64Array;

  /** `merged` is in drawn order, and each person's `count` in the input's. */
  constructor(draw: Draw, merged: Merged, count: Float64Array) {
    this.draw = draw;
    this.merged = merged;
    this.count = count.some((people) => people > 1) ? gather(count, draw.personOrigin) : count;
  }

  /** `problem` has the tolerances that `matching` keeps. Unless `inFull`, the search for ties between rows is saved. */
  deal(problem: Problem, matching: Matching, inFull: boolean): Placement {
    const { costs, personRow } = this.merged;
    const seats: Seats = {
      problem: { ...problem, pairCost: costs?.pairCost },
      areCostsWhole: costs?.areWhole ?? true,
      matching: inFull ? matching.slice() : matching,
    };
    const random = createRandom(ticketMachine(this.draw.seed, "seats")(""));
    const counts = cellCounts(problem, matching);
    if (inFull) drawAmongFallbacks(seats, counts, { personRow, count: this.count }, random);
    const ties = new Ties(seats, marketsOf(problem, counts));
    const pools = poolsOf(seats, inFull ? ties.find() : ties);
    return this.placePeople(pools, new Wheels(pools, random), ties.seat);
  }

  private placePeople({ rowPool, stakePair }: Pools, wheels: Wheels, rowSeat: Int32Array): Placement {
    const {
      count,
      merged: {
        personRow,
        problem: { pairPlace },
      },
      draw: { personOrigin, placeOrigin },
    } = this;
    const placement: Placement = { place: new Int32Array(personRow.length), splits: new Map() };
    const placeOf = (pair: number): number => placeOrigin[pairPlace[pair]];
    const sectorPlace = wheels.sectorStake.map((stake) => placeOf(stakePair[stake]));
    let person = 0;
    const seat = (sector: number, people: number): void => {
      const origin = personOrigin[person];
      const place = sectorPlace[sector];
      if (people === count[person]) placement.place[origin] = place;
      else {
        const split = placement.splits.get(origin) ?? new Map<number, number>();
        placement.splits.set(origin, split.set(place, people + (split.get(place) ?? 0)));
      }
    };
    // Per row, its pool, or else the complement of its one place: one look-up for each person, in no order at all.
    const fate = rowPool.map((pool, row) => (pool >= 0 ? pool : ~placeOf(rowSeat[row])));
    for (; person < personRow.length; person++) {
      const own = fate[personRow[person]];
      if (own >= 0) wheels.deal(own, count[person], seat);
      else placement.place[personOrigin[person]] = ~own;
    }
    return placement;
  }
}
