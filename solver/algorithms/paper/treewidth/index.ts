/**
 * Dynamic programming over a tree decomposition (Javadi and Shokouhi, Theorem 4.3), for every measure and rule.
 *
 * Places are *closed* one by one, in the order of `structure/decomposition.ts`. A *state* is all that the places still
 * open need to know of the choices so far: the counts sent to them, and how many of a half-seated row have a place.
 * A *table* holds the states that can be reached and may still become fair, with the cheapest way to each. To close a
 * place, join the tables that concern it, try every amount for each of its pairs, and keep the states that are fair.
 *
 * The time is linear in the pairs, times the states of a table: at most 2^((width + 1) × largest degree of a place).
 */
import type { Problem } from "../../../problem/problem.js";
import { decompose } from "../../../structure/decomposition.js";
import type { Algorithm } from "../../algorithm.js";
import { expectedWork, LEAST_WORK_PER_PAIR } from "./expected-work.js";
import { type Plan, planBags } from "./plan.js";
import { Sweep } from "./sweep.js";

/** By `rowStart`, which all views of one problem share. Null where the width is too large. */
const plans = new WeakMap<Int32Array, { plan: Plan; width: number } | null>();

function narrowPlan(problem: Problem): { plan: Plan; width: number } | null {
  let known = plans.get(problem.rowStart);
  if (known === undefined) {
    const decomposition = decompose(problem);
    known = decomposition ? { plan: planBags(problem, decomposition.order), width: decomposition.width } : null;
    plans.set(problem.rowStart, known);
  }
  return known;
}

export const treewidth: Algorithm = {
  name: "treewidth",

  estimate(problem, limit) {
    if (LEAST_WORK_PER_PAIR * (problem.pairPlace.length - problem.rowCount) > limit) return undefined;
    const narrow = narrowPlan(problem);
    if (!narrow) return undefined;
    const work = expectedWork(problem, narrow.plan, limit);
    if (work === undefined) return undefined;
    const reason = `Each place is tied to only a few others (treewidth at most ${narrow.width}), so the places can be settled one after another with every possibility kept in view.`;
    return { work, reason };
  },

  solve(problem, run) {
    const asListed = (): Int32Array => new Int32Array(problem.placeCount + problem.rowCount).map((_, vertex) => vertex);
    const plan = narrowPlan(problem)?.plan ?? planBags(problem, asListed(), run.spend);
    new Sweep(problem, plan, run).solve();
  },
};
