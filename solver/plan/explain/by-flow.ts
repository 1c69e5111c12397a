/** Solves variants of an instance that is one flow. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { incidenceOf } from "../../problem/incidence.js";
import { isolate } from "../../problem/isolate.js";
import { atTolerance, type Merged, merge, withPlaceRules, withTolerance } from "../../problem/merge.js";
import { cellCounts } from "../../problem/problem.js";
import { AnyAllocation } from "../any-allocation.js";
import type { Conductor } from "../conductor.js";
import { Decision } from "../decide.js";
import type { Objective } from "../objectives/objective.js";
import { fewestUnplaced } from "../objectives/unplaced.js";
import { leastWorstCost } from "../objectives/worst-cost.js";
import { type Allocation, type Rows, Terms } from "../terms.js";
import type { Least, Means } from "./remedies.js";
import { Trials } from "./trials.js";

/** Up to here HiGHS answers in a moment what the quick methods leave open. */
const PAIRS_WORTH_HIGHS = 1000;

export function byFlow(compact: CompactInstance, merged: Merged, conductor: Conductor): Means {
  return {
    trials: () => flowTrials(compact, merged, conductor),
    higherWorstCost: () => higherWorstCost(compact, conductor),
    leftOut: () => leftOut(compact, conductor),
  };
}

/** With `places`, by their rules alone. */
export function flowTrials(compact: CompactInstance, given: Merged, conductor: Conductor, places?: number[]): Trials {
  return new Trials(given.problem.pairPlace.length, conductor, async (variant) => {
    const merged = variant.worstCost === compact.worstCost ? withPlaceRules(given, variant) : merge(variant, "plain");
    const whole = atTolerance(merged, variant.tolerance);
    const problem = places && places.length < merged.realPlaces ? isolate(whole, incidenceOf(whole), places) : whole;
    const decision = new Decision(problem, conductor);
    await decision.pursue(problem.pairPlace.length <= PAIRS_WORTH_HIGHS ? "bounded" : "quick");
    if (decision.refutation) return "infeasible";
    return decision.matching && { counts: cellCounts(problem, decision.matching), selected: [], gaps: [] };
  });
}

async function higherWorstCost(compact: CompactInstance, conductor: Conductor): Promise<number | undefined> {
  const free = { ...compact, worstCost: "min" as const };
  const priced = merge(free);
  if (priced.personRow.includes(-1)) return undefined;
  const found = await quickBest({ plain: priced, priced }, leastWorstCost, compact, conductor);
  if (!found) return undefined;
  // A cost that a spreadsheet computed may be a last digit above the decimal that it stands for.
  const isAlike = (cost: number): boolean => cost > found.value && cost - found.value <= 2 ** -49 * Math.abs(cost);
  return (
    compact.pairCost?.reduce((most, cost) => (isAlike(cost) ? Math.max(most, cost) : most), found.value) ?? found.value
  );
}

async function leftOut(compact: CompactInstance, conductor: Conductor): Promise<Least | undefined> {
  const plain = merge({ ...compact, allowUnplaced: true }, "plain");
  if (plain.personRow.includes(-1)) return undefined;
  const found = await quickBest({ plain, priced: plain }, fewestUnplaced, compact, conductor);
  return found?.value === plain.headcount ? undefined : found;
}

/** The best value that quick attempts find, in the user's units. */
async function quickBest(
  rows: Rows,
  objectiveOf: (rows: Rows) => Objective,
  { tolerance }: CompactInstance,
  conductor: Conductor,
): Promise<Least | undefined> {
  const terms = new Terms(rows).narrowed((merged) => withTolerance(merged, tolerance));
  const brief = { terms, start: undefined, conductor, onChange: (): void => {} };
  const any = new AnyAllocation(brief);
  await any.approach();
  const start = any.standing().best;
  if (!start) return undefined;
  const objective = objectiveOf(rows);
  const pursuit = objective.pursue({ ...brief, start });
  await pursuit.approach();
  const { best, isSettled } = pursuit.standing();
  return { value: objective.shown(objective.valueOf(best as Allocation)), isProven: isSettled };
}
