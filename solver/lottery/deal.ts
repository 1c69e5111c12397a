/**
 * The second half of the lottery. An algorithm may favour a row for its size, or for a place on its list that it never
 * gets. So a matching only says which seats there are, and among people with the same stakes they are dealt afresh.
 */
import { gather } from "../problem/gather.js";
import type { Merged } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";
import { createRandom } from "../random.js";
import { type Counts, GroupCounts } from "./counts.js";
import type { Draw } from "./draw.js";
import { drawAmongFallbacks } from "./fallbacks.js";
import { type Pools, poolsOf } from "./pools.js";
import { type Rows, type Seats, seatsOf } from "./seats.js";
import { ticketMachine } from "./tickets.js";
import { Ties } from "./ties.js";
import { Wheels } from "./wheels.js";

/** By the input's numbers. A place may be `UNPLACED`. */
export interface Placement {
  /** Per person, unless they are in `splits`. */
  place: Int32Array;
  /** For a cohort at several places, how many go to each. */
  splits: Map<number, Map<number, number>>;
}

export const UNPLACED = -1;

/** Turns matchings of one instance into placements. The same matching always gives the same. */
export class Dealer {
  private readonly draw: Omit<Draw, "groupOrigin">;
  private readonly personCount: number;
  private readonly count: Float64Array;

  /** Each person's `count` is in the input's order. The draw may leave people out. */
  constructor(draw: Dealer["draw"], count: Float64Array) {
    this.draw = draw;
    this.personCount = count.length;
    this.count = count.some((people) => people > 1) ? gather(count, draw.personOrigin) : count;
  }

  /** `merged` is in drawn order, and has all the rules that the placement must keep. */
  dealMatching(merged: Merged, matching: Matching, inFull: boolean): Placement {
    const seats = seatsOf(merged, inFull ? matching.slice() : matching);
    return this.deal(seats, new GroupCounts(merged.problem, matching), merged.personRow, inFull);
  }

  /** Unless `inFull`, the search for ties between rows is saved; else `seats.matching` and `counts` may change. */
  deal(seats: Seats, counts: Counts, personRow: Int32Array, inFull: boolean): Placement {
    const random = createRandom(ticketMachine(this.draw.seed, "seats")(""));
    if (inFull) drawAmongFallbacks(seats, counts, { personRow, count: this.count }, random);
    const ties = new Ties(seats, counts.markets());
    const pools = poolsOf(seats, inFull ? ties.find() : ties);
    return this.placePeople(personRow, seats.problem, pools, new Wheels(pools, random), ties.seat);
  }

  private placePeople(
    personRow: Int32Array,
    { pairPlace }: Rows,
    { rowPool, stakePair }: Pools,
    wheels: Wheels,
    rowSeat: Int32Array,
  ): Placement {
    const { count } = this;
    const { personOrigin, placeOrigin } = this.draw;
    const placement: Placement = { place: new Int32Array(this.personCount), splits: new Map() };
    const placeOf = (pair: number): number =>
      pairPlace[pair] < placeOrigin.length ? placeOrigin[pairPlace[pair]] : UNPLACED;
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
    // Per row, its pool, or else its one place taken from -2: one look-up for each person, in no order at all.
    const fate = rowPool.map((pool, row) => (pool >= 0 ? pool : -2 - placeOf(rowSeat[row])));
    for (; person < personRow.length; person++) {
      const own = fate[personRow[person]];
      if (own >= 0) wheels.deal(own, count[person], seat);
      else placement.place[personOrigin[person]] = -2 - own;
    }
    return placement;
  }
}
