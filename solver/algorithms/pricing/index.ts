/**
 * `pricing`: prices, a bound, and a small core problem. It takes every rule.
 *
 * 1. Anneal: scaling at falling temperatures gives a price per cell, and prices give a bound (`prices/bound.ts`).
 * 2. Seat everyone whose best place wins by a margin. Round and repair the rest, the core, and polish it by flows.
 * 3. While the gap is open, go on colder; or, where small places may close, turn to bids (`openings.ts`).
 *    Then branch; with no budget to keep, finish on HiGHS with cores that widen.
 *
 * Steps 1 and 2 are about linear in the pairs. Without costs, the same prices prove infeasibility.
 */

import type { Bounds } from "../../measure/bounds.js";
import { Annealing } from "../../prices/annealing.js";
import { priceBound } from "../../prices/bound.js";
import { Cores } from "../../prices/core.js";
import { losses } from "../../prices/losses.js";
import type { Scaling } from "../../prices/scaling.js";
import { headcountOf, type Matching, type Problem } from "../../problem/problem.js";
import { restrict } from "../../problem/restrict.js";
import { workFor } from "../../work.js";
import type { Algorithm } from "../algorithm.js";
import { closeOnHighs } from "../ilp/index.js";
import type { Run } from "../run.js";
import { findMatching, roundAndRepair } from "../search/find-matching.js";
import { branch } from "./branch.js";
import { hasSmallOpenings, openings } from "./openings.js";
import { polish } from "./polish.js";

/** Each halves the temperature, so these reach from the largest cost to below 1. */
const MOST_COOLINGS = 60;
/** Prices move slowly when cold, so errors freeze in. Each further pass reheats, and cools with more care. */
const CARE = [1, 6, 24, 100];
/** The passes beyond these are only for an instance so tight that rounding has not yet worked. */
const USUAL_PASSES = 3;
/** Times the temperature: eight coolings back, where prices still move freely. */
const REHEATING = 256;
/** In allowed gaps. The prices' limit is much nearer to the optimum than the spread is, so cooling can stop this early. */
const BLUR = 4;
/** In units of cost. At this temperature a pair that is dearer by 1 gets e^-20 of a person, so cooling changes no more. */
const FROZEN = 0.05;
/** Once there is a matching, for the bound alone. They are cheap, as few people are still undecided. */
const EXTRA_COOLINGS = 4;
/** In temperatures of regret. The core must hold every pair to which the spread gives a share. */
const CORE_TEMPERATURES = 20;
/** Beside each row's best pair: enough for repair to find its chains, and five times that where it did not. */
const CORE_PAIRS_PER_CELL = [12, 60];
/** Some 15 ms, which is less than HiGHS takes to load. With more places, so little work settles nothing. */
const BRANCHING = { mostPlaces: 40, work: 3e6 };
/** About what annealing takes. */
const UNPRICED_POLISH = { fixed: 1e6, perPair: 600 };

export const pricing: Algorithm = {
  name: "pricing",
  async solve(problem, run): Promise<void> {
    const bounds = run.tightBounds();
    if (!bounds) return;
    if (problem.pairCost) optimise(run, bounds);
    else decide(run, bounds);
    if (!run.settled && problem.placeCount <= BRANCHING.mostPlaces)
      run.within(BRANCHING.work, () => branch(run, bounds));
    if (!run.settled && run.budget === Infinity) await openings.solve(problem, run);
    if (!run.settled && run.budget === Infinity) await closeOnHighs(run);
  },
};

function decide(run: Run, bounds: Bounds): void {
  if (!run.prices) findMatching(run, bounds, "quick");
  if (run.prices && priceBound(run.problem, bounds, run.prices) > 0) run.refute();
}

function optimise(run: Run, bounds: Bounds): void {
  const { problem } = run;
  const needsPolish = run.goal.isStartGood && !polishAtOnce(run, bounds);
  const annealing = new Annealing(problem, bounds, run.spend);
  const best = new BestPrices(run, bounds);
  // Leaders are chosen greedily, so their prices suit one matching. Those of the sizes and quotas alone suit all.
  if (problem.measure.hasLeaders) boundWithoutFairness(run, bounds, best);

  let seated = false;
  for (const [pass, care] of CARE.entries()) {
    if (pass > 0) annealing.reheat(REHEATING, care);
    coolDown(run, annealing, best, care);
    if (pass === 0 && !run.settled && run.best && needsPolish) polishGiven(run, bounds, annealing.scaling, run.best);
    if (!run.settled && seatCore(run, bounds, annealing.scaling, pass)) seated = true;
    if (pass === 0 && hasSmallOpenings(run, bounds)) return;
    for (let more = 0; more < EXTRA_COOLINGS && seated && !run.settled; more++) {
      annealing.cool(care);
      best.offerLimit(annealing);
    }
    if (run.settled || (seated && (pass + 1 >= USUAL_PASSES || (pass > 0 && hasOneWeakSpot(run, bounds))))) return;
  }
  if (run.best) polish(run, restrict(problem, undefined), bounds, run.best, annealing.scaling.prices, 0);
}

/** Until the blur is about the gap that is allowed, or whole costs that differ are told apart. */
function coolDown(run: Run, annealing: Annealing, best: BestPrices, care: number): void {
  const { scaling } = annealing;
  for (let coolings = 0; coolings < MOST_COOLINGS && !run.settled; coolings++) {
    annealing.cool(care);
    best.offer(scaling.prices);
    if (scaling.blur <= BLUR * resolution(run) || scaling.temperature < FROZEN) break;
  }
  best.offerLimit(annealing);
}

/** Whether mending one place would close the gap. Better prices are then of less use than an exact method around it. */
function hasOneWeakSpot({ problem, prices, best, bound, sufficientBound }: Run, bounds: Bounds): boolean {
  const needed = Math.max(1, sufficientBound - bound);
  return !!prices && !!best && losses(problem, bounds, prices, best).some((loss) => loss > needed);
}

/** The smallest difference in cost that matters. */
function resolution(run: Run): number {
  return Math.max(run.goal.allowedGap(), 1e-6 * run.cost, 0.5);
}

function boundWithoutFairness(run: Run, bounds: Bounds, best: BestPrices): void {
  const everyone = headcountOf(run.problem);
  const relaxed: Problem = { ...run.problem, tolerance: run.problem.tolerance.map(() => everyone) };
  const annealing = new Annealing(relaxed, bounds, run.spend);
  for (let coolings = 0; coolings < MOST_COOLINGS && annealing.scaling.blur > resolution(run); coolings++) {
    annealing.cool(1);
    best.offer(annealing.scaling.prices);
  }
}

/** Returns whether rounding led to a matching. If it fails on a wider core too, the scaling is not yet precise enough. */
function seatCore(run: Run, bounds: Bounds, scaling: Scaling, pass: number): boolean {
  const cores = new Cores(run.problem, scaling.prices);
  for (const pairsPerCell of CORE_PAIRS_PER_CELL) {
    run.spend(8 * run.problem.pairPlace.length);
    const core = cores.upTo(regretOfCore(cores, scaling, pairsPerCell));
    const start = roundAndRepair(run, core.problem, bounds, scaling);
    if (start) polish(run, core, bounds, start, scaling.prices, pass);
    if (start || core.leastClosed === Infinity) return start !== undefined;
  }
  return false;
}

/** A good start's windows are worth more than any that rounding finds. Where few compete for seats, they need no prices. */
function polishAtOnce(run: Run, bounds: Bounds): boolean {
  const { problem, best } = run;
  const work = (): boolean => {
    if (best) polish(run, restrict(problem, undefined), bounds, best, undefined, 0);
    return true;
  };
  return run.within(workFor(problem, UNPRICED_POLISH), work) ?? false;
}

function polishGiven(run: Run, bounds: Bounds, scaling: Scaling, given: Matching): void {
  const cores = new Cores(run.problem, scaling.prices);
  const core = cores.upTo(regretOfCore(cores, scaling, CORE_PAIRS_PER_CELL[0]), given);
  polish(run, core, bounds, core.lower(given), scaling.prices, 0);
}

function regretOfCore(cores: Cores, { temperature, prices }: Scaling, pairsPerCell: number): number {
  return Math.max(CORE_TEMPERATURES * temperature, cores.regretFor(pairsPerCell * prices.length));
}

/** Leaves the run with the prices that bound best. */
class BestPrices {
  private bound = -Infinity;
  private readonly run: Run;
  private readonly bounds: Bounds;

  constructor(run: Run, bounds: Bounds) {
    this.run = run;
    this.bounds = bounds;
  }

  offerLimit(annealing: Annealing): void {
    const limit = annealing.limitPrices();
    this.offer(limit);
    this.offer(limit.map(Math.round));
  }

  offer(prices: Float64Array): void {
    const { run } = this;
    run.spend(run.problem.pairPlace.length + 50 * prices.length);
    const bound = priceBound(run.problem, this.bounds, prices);
    if (!(bound > this.bound)) return;
    this.bound = bound;
    run.prices = prices.slice();
    run.prove(bound);
  }
}
