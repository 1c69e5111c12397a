/**
 * How much work a plan will probably take. A table has at most as many states as there are ways to choose, and at most as
 * many as its numbers have combinations. Of those, about the share survives that a random filling of the place is fair.
 * The constants are fitted to strips, trees and small dense components under all three measures.
 */
import type { Problem } from "../../../problem/problem.js";
import { Outlook } from "./outlook.js";
import type { Plan } from "./plan.js";

/** Per pair that leaves a choice. */
export const LEAST_WORK_PER_PAIR = 150;
const WORK_PER_STATE = 40;
/** The counts of a state depend on each other, so only about this power of their combinations occurs. */
const OCCURRING_POWER = 0.75;
/** Beyond this a table would not fit in memory. */
const MOST_STATES = 1_000_000;

/** Nothing if it is more than `limit`. */
export function expectedWork(problem: Problem, plan: Plan, limit: number): number | undefined {
  const { placeCount, groupCount, rowGroup, rowSize, pairPlace } = problem;
  const { pairRow, nextPair } = plan;
  const range = new Outlook(problem).ranges();
  const offered = new Float64Array(range.length);
  const cellOf = (pair: number): number => pairPlace[pair] * groupCount + rowGroup[pairRow[pair]];
  /** Notes that a pair is decided, and returns how many amounts it can have. */
  const offer = (pair: number): number => {
    offered[cellOf(pair)] += rowSize[pairRow[pair]];
    return Math.min(rowSize[pairRow[pair]] + 1, range[cellOf(pair)]);
  };
  const fillingsOf = (place: number): number => {
    let fillings = 1;
    for (let cell = place * groupCount; cell < (place + 1) * groupCount; cell++) {
      fillings *= Math.min(range[cell], offered[cell] + 1);
    }
    return fillings;
  };

  const statesLeft = new Float64Array(placeCount);
  let work = 0;
  for (const { children, places, rows, carriedOn, pairs } of plan.bags) {
    const branchings = children.map((child) => statesLeft[child.places[0]]);
    for (const pair of pairs) {
      branchings.push(Math.min(offer(pair), nextPair[nextPair[pair]] < 0 ? offer(nextPair[pair]) : Infinity));
    }
    let open = 1;
    for (let i = 1; i < places.length; i++) open *= fillingsOf(places[i]);
    for (let i = 0; i < carriedOn; i++) open *= rowSize[rows[i]] + 1;
    const own = fillingsOf(places[0]);
    const most = Math.max(own, (own * open) ** OCCURRING_POWER);
    let states = 1;
    let tried = 0;
    for (const ways of branchings) {
      tried += states * ways;
      states = Math.min(most, states * ways);
    }
    const fairShare = fairShareOf(problem, places[0], range);
    statesLeft[places[0]] = Math.max(1, Math.min(open ** OCCURRING_POWER, states) * fairShare);
    work += LEAST_WORK_PER_PAIR * (pairs.length + 2) + WORK_PER_STATE * tried * fairShare;
    if (!(work <= limit && states * fairShare <= MOST_STATES)) return undefined;
  }
  return work;
}

/** Roughly what share of the combinations of a place's counts is fair. */
function fairShareOf({ groupCount, tolerance, measure }: Problem, place: number, range: Float64Array): number {
  const window = (measure.name === "max-min" ? 1 : 2) * tolerance[place] + 1;
  let widest = window;
  let share = 1;
  for (let cell = place * groupCount; cell < (place + 1) * groupCount; cell++) {
    widest = Math.max(widest, range[cell]);
    share *= Math.min(1, window / range[cell]);
  }
  return measure.hasLeaders ? window / widest : (share * widest) / window;
}
