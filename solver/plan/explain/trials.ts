import type { CompactInstance } from "../../../shared/instance/compact.js";
import { incidenceOf } from "../../problem/incidence.js";
import { isolate } from "../../problem/isolate.js";
import { atTolerance, type Merged, merge, withPlaceRules } from "../../problem/merge.js";
import { cellCounts } from "../../problem/problem.js";
import type { Conductor } from "../conductor.js";
import { Decision } from "../decide.js";

/**
 * In pairs of all trials, each counting a little extra: a fraction of a second in all. Any instance gets the `least`
 * trials.
 */
const BUDGET = { pairs: 300_000, perTrial: 3000, least: 8 };
/** Up to here HiGHS answers in a moment what the quick methods leave open. */
const PAIRS_WORTH_HIGHS = 1000;

/** Asks, on a budget, whether variants of an infeasible instance have an allocation. */
export class Trials {
  private readonly compact: CompactInstance;
  private readonly merged: Merged;
  private readonly conductor: Conductor;
  private left: number;

  constructor(compact: CompactInstance, merged: Merged, conductor: Conductor) {
    this.compact = compact;
    this.merged = merged;
    this.conductor = conductor;
    this.left = BUDGET.least + Math.floor(BUDGET.pairs / (merged.problem.pairPlace.length + BUDGET.perTrial));
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /**
   * An allocation's counts per cell, or that there is none; nothing if that was not found out. With `places`, by their
   * rules alone.
   */
  async attempt(variant: CompactInstance, places?: number[]): Promise<Float64Array | "infeasible" | undefined> {
    if (this.left-- <= 0) return undefined;
    this.conductor.checkpoint();
    const merged =
      variant.worstCost === this.compact.worstCost ? withPlaceRules(this.merged, variant) : merge(variant, "plain");
    const whole = atTolerance(merged, variant.tolerance);
    const problem = places && places.length < merged.realPlaces ? isolate(whole, incidenceOf(whole), places) : whole;
    const decision = new Decision(problem, this.conductor);
    await decision.pursue(problem.pairPlace.length <= PAIRS_WORTH_HIGHS ? "bounded" : "quick");
    if (decision.refutation) return "infeasible";
    return decision.matching && cellCounts(problem, decision.matching);
  }
}
