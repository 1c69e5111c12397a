/**
 * How much work a plan will probably take. A table has at most as many states as there are ways to choose, and at most as
 * many as its numbers have combinations. Of those, about the share survives that a random filling of the place is fair.
 */
import { pinnedAndReach } from "../../problem/incidence.js";
import type { Problem } from "../../problem/problem.js";
import type { Plan } from "./plan.js";

/** Per pair that leaves a choice. */
export const LEAST_WORK_PER_PAIR = 150;
const WORK_PER_STATE = 40;
/** Beyond this a table would not fit in memory. */
const MOST_STATES = 2_000_000;

/** Nothing if it is more than `limit`. */
export function expectedWork(problem: Problem, plan: Plan, limit: number): number | undefined {
  const { rowSize } = problem;
  const { fillings, fairShare } = placeOdds(problem);
  const statesLeft = new Float64Array(problem.placeCount);
  let work = 0;
  for (const { children, places, rows, carriedOn, pairs } of plan.bags) {
    let combinations = 1;
    for (let i = 1; i < places.length; i++) combinations *= fillings[places[i]];
    for (let i = 0; i < carriedOn; i++) combinations *= rowSize[rows[i]] + 1;
    const most = Math.max(combinations, fillings[places[0]]);
    const survival = Math.sqrt(fairShare[places[0]]);
    let states = 1;
    let tried = 0;
    const branch = (ways: number): void => {
      tried += states * ways;
      states = Math.min(most, states * ways);
    };
    for (const child of children) branch(statesLeft[child.places[0]]);
    for (const pair of pairs) branch(rowSize[plan.pairRow[pair]] + 1);
    statesLeft[places[0]] = Math.max(1, Math.min(combinations, states) * fairShare[places[0]]);
    work += LEAST_WORK_PER_PAIR * (pairs.length + 2) + WORK_PER_STATE * tried * survival;
    if (!(work <= limit && states * survival <= MOST_STATES)) return undefined;
  }
  return work;
}

/** Per place, how many vectors of counts it can have, and roughly what share of them is fair. */
function placeOdds(problem: Problem): { fillings: Float64Array; fairShare: Float64Array } {
  const { placeCount, groupCount, tolerance, capacity, cellMax, measure } = problem;
  const { pinned, reach } = pinnedAndReach(problem);
  const fillings = new Float64Array(placeCount).fill(1);
  const fairShare = new Float64Array(placeCount).fill(1);
  for (let place = 0; place < placeCount; place++) {
    const window = (measure.name === "max-min" ? 1 : 2) * tolerance[place] + 1;
    let widest = 1;
    for (let cell = place * groupCount; cell < (place + 1) * groupCount; cell++) {
      const range = 1 + Math.max(0, Math.min(reach[cell], cellMax[cell], capacity[place]) - pinned[cell]);
      fillings[place] *= range;
      widest = Math.max(widest, range);
      if (!measure.hasLeaders) fairShare[place] *= Math.min(1, window / range);
    }
    if (!measure.hasLeaders) fairShare[place] *= Math.max(1, widest / window);
  }
  return { fillings, fairShare };
}
