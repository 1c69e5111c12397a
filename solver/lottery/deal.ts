/**
 * The second half of the lottery. An algorithm may favour a row for its size, or for a place on its list that it never
 * gets. So a matching only says which seats there are, and among people with the same stakes they are dealt afresh.
 */
import { atTolerance, type PricedRows, withRules } from "../problem/merge.js";
import { cellCounts, type Matching } from "../problem/problem.js";
import { createRandom } from "../random.js";
import type { Draw } from "./draw.js";
import { drawAmongFallbacks } from "./fallbacks.js";
import { marketsOf } from "./markets.js";
import { poolsOf } from "./pools.js";
import { ticketMachine } from "./tickets.js";
import type { Seats } from "./ties.js";
import { Wheels } from "./wheels.js";

/** By the input's numbers. */
export interface Placement {
  /** Per person, unless they are in `splits`. */
  place: Int32Array;
  /** For a cohort at several places, how many go to each. */
  splits: Map<number, Map<number, number>>;
}

/** `matching`, valid at `tolerance`, is changed. */
export function deal(draw: Draw, { costs, ...rows }: PricedRows, matching: Matching, tolerance: number): Placement {
  const { compact, personOrigin, placeOrigin } = draw;
  const { personRow, pairPlace } = rows;
  const problem = { ...atTolerance(withRules(compact, rows), tolerance), pairCost: costs?.pairCost };
  const seats: Seats = { problem, areCostsWhole: costs?.areWhole ?? true, matching };
  const random = createRandom(ticketMachine(draw.seed, "seats")(""));
  drawAmongFallbacks(seats, personRow, compact.count, random);

  const pools = poolsOf(seats, marketsOf(problem, cellCounts(problem, matching)));
  const wheels = new Wheels(pools, random);
  const placement: Placement = { place: new Int32Array(personRow.length), splits: new Map() };
  let person = 0;
  const seat = (stake: number, people: number): void => {
    const origin = personOrigin[person];
    const place = placeOrigin[pairPlace[pools.stakePair[stake]]];
    if (people === compact.count[person]) placement.place[origin] = place;
    else {
      const split = placement.splits.get(origin) ?? new Map<number, number>();
      placement.splits.set(origin, split.set(place, people + (split.get(place) ?? 0)));
    }
  };
  for (; person < personRow.length; person++) {
    const row = personRow[person];
    if (pools.rowPool[row] >= 0) wheels.deal(row, compact.count[person], seat);
    else placement.place[personOrigin[person]] = placeOrigin[pairPlace[pools.seat[row]]];
  }
  return placement;
}
