/**
 * The planner: which algorithms a component gets, in which order, on what budgets.
 *
 * The *quick* stage is about linear in the pairs, and every component has it before any has the *thorough* one, which
 * ends with `ilp` and no budget.
 */
import type { Algorithm } from "../algorithms/algorithm.js";
import { ilp } from "../algorithms/ilp/index.js";
import { solveWhole } from "../algorithms/ilp/solve-core.js";
import { algorithms } from "../algorithms/index.js";
import { pricing } from "../algorithms/pricing/index.js";
import { openings } from "../algorithms/pricing/openings.js";
import { search } from "../algorithms/search/index.js";
import { hasPlainPlaces, type Problem } from "../problem/problem.js";
import { workFor } from "../work.js";

export type Stage = "quick" | "thorough";

export interface Attempt {
  algorithm: Algorithm;
  reason: string;
  budget: number;
}

/** An exact algorithm goes first if it needs no more than this: a few times what `search` or `pricing` usually do. */
const EXACT_FIRST = { fixed: 100_000, perPair: 1200 };
const EXACT_FIRST_WITH_COSTS = { fixed: 500_000, perPair: 10_000 };
/** Or before `ilp`, if it needs no more than this. */
const EXACT_BEFORE_ILP = { fixed: 200e6, perPair: 20_000 };
/** About what it takes to estimate one more algorithm. */
const NEGLIGIBLE_PER_PAIR = 200;
/** How far an estimate may be off before the attempt is given up. */
const OVERRUN = 4;
const SEARCH_BUDGET = { fixed: 5e6, perPair: 4000 };
const PRICING_BUDGET = { fixed: 100e6, perPair: 30_000 };
const BIDS_BUDGET = { fixed: 200e6, perPair: 100_000 };
/** HiGHS takes a fraction of a second for so many nodes on so many pairs. */
const BRIEF = { pairs: 10_000, nodes: 200 };

const REASONS = {
  search: "Scaling and short chains of moves are the quickest way to a first allocation.",
  longSearch: "A longer search is still quicker than an exact method.",
  refuting: "Search found no allocation, and its prices may prove that there is none.",
  pricing: "Costs are to be minimised: prices give a bound, and settle all but a few people.",
  openings: "Small places may close, so people's bids decide which of them run.",
  ilp: "The quicker methods left the question open, so an exact model on HiGHS decides it.",
  briefIlp: "The part is small, so an exact model on HiGHS gets a moment.",
};

export const BY_NAME = "It was asked for by name.";
/** For the components that have rules on attributes or ties. `solver/tallies/plan/` plans those. */
export const TALLIES_REASONS = {
  tallies:
    "Rules on attributes or ties are more than one flow can keep, so moves and swaps mend those that are broken.",
  pricing: "People have lists or costs, so prices on the rules show where they should go, and give a bound.",
  ilp: REASONS.ilp,
};

export function plan(problem: Problem, stage: Stage): Attempt[] {
  const first = firstExact(problem);
  const refuting = { algorithm: pricing, reason: REASONS.refuting, budget: workFor(problem, SEARCH_BUDGET) };
  if (stage === "quick") {
    const bids = problem.ifOpen
      ? [{ algorithm: openings, reason: REASONS.openings, budget: workFor(problem, BIDS_BUDGET) }]
      : [];
    if (problem.pairCost)
      return [
        ...first,
        { algorithm: pricing, reason: REASONS.pricing, budget: workFor(problem, PRICING_BUDGET) },
        ...bids,
      ];
    return [
      ...first,
      { algorithm: search, reason: REASONS.search, budget: workFor(problem, SEARCH_BUDGET) },
      refuting,
      ...bids,
    ];
  }
  const untried = algorithms.filter((algorithm) => algorithm !== first[0]?.algorithm);
  return [
    ...cheapestExact(problem, untried, workFor(problem, EXACT_BEFORE_ILP)),
    ...(problem.pairCost ? [] : [{ algorithm: search, reason: REASONS.longSearch, budget: Infinity }, refuting]),
    { algorithm: ilp, reason: REASONS.ilp, budget: Infinity },
  ];
}

const firstExacts = new WeakMap<Problem, Attempt[]>();

/** The exact algorithm, if any, that is quick enough to go first. */
export function firstExact(problem: Problem): Attempt[] {
  const limit = workFor(problem, problem.pairCost ? EXACT_FIRST_WITH_COSTS : EXACT_FIRST);
  const first = firstExacts.get(problem) ?? cheapestExact(problem, algorithms, limit);
  firstExacts.set(problem, first);
  return first;
}

/** For a question that was not asked, and is not worth the thorough stage. */
export function briefPlan({ pairPlace }: Problem): Attempt[] {
  const algorithm: Algorithm = { name: "ilp", solve: (_, run) => solveWhole(run, BRIEF.nodes) };
  return pairPlace.length <= BRIEF.pairs ? [{ algorithm, reason: REASONS.briefIlp, budget: Infinity }] : [];
}

export function namedPlan(algorithm: Algorithm): Attempt[] {
  return [{ algorithm, reason: BY_NAME, budget: Infinity }];
}

/** The one, if any, that fits the problem's structure with the least work. Each estimate lowers the limit for the next. */
function cheapestExact(problem: Problem, candidates: Algorithm[], limit: number): Attempt[] {
  if (!hasPlainPlaces(problem)) return [];
  let cheapest: Attempt[] = [];
  let least = limit;
  for (const algorithm of candidates) {
    const estimate = algorithm.estimate?.(problem, least);
    if (!estimate || (cheapest.length > 0 && estimate.work >= least)) continue;
    least = estimate.work;
    cheapest = [{ algorithm, reason: estimate.reason, budget: OVERRUN * estimate.work + EXACT_FIRST.fixed }];
    if (least <= NEGLIGIBLE_PER_PAIR * problem.pairPlace.length) break;
  }
  return cheapest;
}
