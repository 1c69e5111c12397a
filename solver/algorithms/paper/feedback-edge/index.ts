/**
 * Max-min without costs, sizes or quotas, on a graph that is nearly a tree (Javadi and Shokouhi, Theorem 4.1).
 *
 * The *feedback pairs* are those outside a spanning tree of rows and places. Every pair has an interval: how many must
 * come by it, and how many may. A row narrows its pairs' intervals to what its size allows. A place adds them up per
 * group; it can be fair if and only if no group's least count exceeds another's greatest by more than the tolerance, and
 * narrows them to keep it so. On a forest, intervals that nobody can narrow further hold a matching. So we guess only the
 * feedback pairs, by halving their intervals, and after each guess revisit only the vertices that it reaches.
 *
 * With f feedback pairs of one person each, that is one pass over the graph and at most 2^f guesses.
 */

import type { Algorithm } from "../../algorithm.js";
import { isPlainMaxMin } from "../plain-max-min.js";
import { Intervals } from "./intervals.js";
import { spanningTreeOf } from "./spanning-tree.js";

const WORK_PER_PAIR = 60;
const WORK_PER_GUESS = 200;
/** Narrowing settles most guesses: the search takes about this power of the number of all. */
const SEARCHED_POWER = 0.5;

export const feedbackEdge: Algorithm = {
  name: "feedback-edge",

  estimate(problem, limit) {
    const { placeCount, groupCount, rowCount, rowSize, pairPlace } = problem;
    const feedbackCount = pairPlace.length - (rowCount + placeCount - 1);
    const workFor = (guesses: number): number =>
      WORK_PER_PAIR * (pairPlace.length + placeCount * groupCount) + WORK_PER_GUESS * guesses ** SEARCHED_POWER;
    const fits = (work: number): boolean => work <= limit && work < Infinity;
    if (!fits(workFor(2 ** feedbackCount)) || !isPlainMaxMin(problem)) return undefined;
    const { feedback, incidence } = spanningTreeOf(problem);
    const work = workFor(feedback.reduce((guesses, pair) => guesses * (rowSize[incidence.pairRow[pair]] + 1), 1));
    if (!fits(work)) return undefined;
    const reason =
      feedbackCount === 0
        ? "The choices link people and places like a tree, with no loop, so they can be settled from its tips inward."
        : `The choices link people and places almost like a tree. Only the links that close a loop (${feedbackCount}) have to be tried out; the rest follows from them.`;
    return { work, reason };
  },

  solve(problem, run) {
    const tree = spanningTreeOf(problem);
    const intervals = new Intervals(problem, tree, run.spend);
    if (intervals.narrowAll() && guess(intervals, tree.feedback)) run.conclude(intervals.matching());
    else run.refute(intervals.placesAtFault());
  },
};

/**
 * Fixes `pairs`, depth-first, the lower half of an interval before the upper. The pair that failed last is guessed first,
 * so that a conflict is not found again under every combination of guesses that have nothing to do with it.
 */
function guess(intervals: Intervals, pairs: number[]): boolean {
  const { low, high } = intervals;
  const upperHalves: { pair: number; from: number; mark: number; fixed: number }[] = [];
  let fixed = 0;
  let failed = -1;
  for (;;) {
    while (fixed < pairs.length && low[pairs[fixed]] === high[pairs[fixed]]) fixed++;
    if (fixed === pairs.length) return true;
    let pair = failed >= 0 && low[failed] < high[failed] ? failed : pairs[fixed];
    const middle = Math.floor((low[pair] + high[pair]) / 2);
    upperHalves.push({ pair, from: middle + 1, mark: intervals.mark, fixed });
    let holds = intervals.assume(pair, low[pair], middle);
    if (!holds) failed = pair;
    while (!holds) {
      const upper = upperHalves.pop();
      if (!upper) return false;
      ({ pair, fixed } = upper);
      intervals.undo(upper.mark);
      holds = intervals.assume(pair, upper.from, high[pair]);
    }
  }
}
