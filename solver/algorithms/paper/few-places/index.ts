/**
 * Max-min without costs, sizes or quotas, by an integer program with one *floor* x(v) per place, however many the people
 * are (ILP1 in Javadi and Shokouhi, Theorem 2.1). Every group's count at v is to lie in [x(v), x(v) + L(v)]. By Hall's
 * theorem that is possible if and only if, for every group and every set W of places,
 *
 *     (people who can go only to W) − L(W)  ≤  x(W)  ≤  (people who can reach W).
 *
 * Few of these 2^k *Hall rows* ever bind. We try floors that share the people evenly; one flow seats everyone or its
 * minimum cuts name broken rows; HiGHS finds the nearest floors that keep all rows so far; and so on. Each round adds a
 * row, so the work is bounded by a function of k times a flow.
 */
import type { Algorithm } from "../../algorithm.js";
import { isPlainMaxMin } from "../plain-max-min.js";
import { floorSearchWork, searchFloors } from "./floor-search.js";

export const fewPlaces: Algorithm = {
  name: "few-places",

  estimate(problem, limit) {
    const work = floorSearchWork(problem.placeCount, problem.pairPlace.length);
    if (work > limit || !isPlainMaxMin(problem)) return undefined;
    const reason = `With ${problem.placeCount} places, it is enough to find how many of each group every place takes at least, however many people there are.`;
    return { work, reason };
  },

  async solve(problem, run) {
    const outcome = await searchFloors(problem, run);
    if ("matching" in outcome) run.conclude(outcome.matching);
    else run.refute(outcome.conflict);
  },
};
