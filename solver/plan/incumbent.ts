import type { CompactInstance } from "../../shared/instance/compact.js";
import { atTolerance, type Merged, merge } from "../problem/merge.js";
import { placementOf } from "../problem/placement.js";
import { costOf, type Matching } from "../problem/problem.js";
import { splitByCosts } from "../problem/without-costs.js";
import type { Conductor } from "./conductor.js";
import { Division } from "./division.js";
import type { Findings } from "./findings.js";
import type { Stage } from "./plan.js";

/** Fractional costs cannot be compared more closely than this. */
const LEAST_RELATIVE_GAP = 1e-9;

/** The best matching so far: the smallest tolerance first, then the least cost. */
export class Incumbent {
  private readonly plain: Merged;
  private readonly merged: Merged;
  private readonly compact: CompactInstance;
  private readonly conductor: Conductor;
  private readonly relativeGap: number;
  private tolerance = Infinity;
  private first: Matching | undefined;
  private division: Division | undefined;

  constructor(compact: CompactInstance, plain: Merged, conductor: Conductor, relativeGap: number) {
    this.compact = compact;
    this.plain = plain;
    this.merged = compact.pairCost ? merge(compact) : plain;
    this.conductor = conductor;
    this.relativeGap = relativeGap;
  }

  /** Keeps a matching of the instance without costs, if its tolerance is smaller. */
  adopt(found: Matching, tolerance: number): void {
    if (tolerance >= this.tolerance) return;
    const matching = this.merged === this.plain ? found : splitByCosts(this.plain, this.merged, found);
    this.tolerance = tolerance;
    this.first = matching;
    this.division = undefined;
    this.conductor.reportMatching(() => this.describe(matching, costOf(this.merged.problem, matching), 0));
    // Sent at once: what follows may run past the deadline before its first checkpoint.
    this.conductor.flush();
  }

  async lowerCost(stage: Stage): Promise<void> {
    if (!this.first || !this.merged.problem.pairCost) return;
    if (!this.division) {
      this.division = this.divide(this.first);
      this.report(this.division);
      await this.division.pursue("quick");
    }
    const { cost, bound } = this.division.costAndBound();
    if (stage === "thorough" && cost - bound > this.allowedGap(cost, bound)) await this.division.pursue("thorough");
  }

  private divide(start: Matching): Division {
    const { seed, only, checkpoint, secondsLeft, begin, end } = this.conductor;
    const allowedGap = (cost: number, bound: number): number => this.allowedGap(cost, bound);
    const improved = (division: Division): void => this.report(division);
    const overseer = { seed, only, checkpoint, secondsLeft, begin, end, allowedGap, improved };
    return new Division(atTolerance(this.merged, this.tolerance), overseer, start);
  }

  private report(division: Division): void {
    this.conductor.reportMatching(() => {
      const { cost, bound } = division.costAndBound();
      return this.describe(division.matching(), cost, bound, division.settled);
    });
  }

  /** Relative to the smallest size that the true optimum can have, so that it only grows as the two close in. */
  private allowedGap(cost: number, bound: number): number {
    const { costOffset, costUnit, problem } = this.merged;
    const offset = costOffset / costUnit;
    const size = Math.max(0, offset + bound, -(offset + cost));
    return Math.max(this.relativeGap * size, problem.wholeCosts ? 0 : LEAST_RELATIVE_GAP * Math.max(size, bound));
  }

  private describe(matching: Matching, cost: number, bound: number, settled = false): Findings {
    const { compact, merged, tolerance } = this;
    const placement = placementOf(compact, merged, matching);
    if (!compact.pairCost) return { placement, tolerance };
    const costProven = settled || cost - bound <= this.allowedGap(cost, bound);
    return {
      placement,
      tolerance,
      cost: merged.costOffset + merged.costUnit * cost,
      costGap: merged.costUnit * (cost - bound),
      costProven,
    };
  }
}
