import { allowedGap } from "../costs/gap.js";
import { CostScale, trueCost } from "../costs/scale.js";
import { closeTooCheap } from "../costs/too-cheap.js";
import { MOST_COST } from "../highs/reliability.js";
import type { RowCosts } from "../problem/merge.js";
import { headcountOf, type Matching, type Problem } from "../problem/problem.js";
import { propagate } from "../problem/propagate.js";
import type { Conductor } from "./conductor.js";
import { Division } from "./division.js";
import type { Stage } from "./plan.js";

/** A new scale is worth another solve if it is so many times finer. */
const WORTHWHILE_REFINEMENT = 16;
/** Algorithms aim a little inside the gap, so that rounding the printed numbers cannot push them out of it. */
const AIM = 1 - 1e-6;

/** In the rows' units. */
export interface Standing {
  matching: Matching;
  cost: number;
  bound: number;
}

/**
 * Lowers the cost at one tolerance. Where costs differ too much in size for one scale, each solve shows which of the
 * largest play no part, and the next looks more closely at the rest.
 */
export class LeastCost {
  private readonly problem: Problem;
  private readonly costs: RowCosts;
  private readonly conductor: Conductor;
  private readonly relativeGap: number;
  /** Called when `latest` has changed. */
  private readonly report: () => void;
  /** As of the end of the last stage. */
  private standing: Standing;
  /** Whether the division has found nothing since. */
  private isCurrent = true;
  private scale: CostScale;
  private division: Division | undefined;
  /** The pairs that no matching uses, as far as they were needed. */
  private closed: Uint8Array | undefined;

  constructor(
    problem: Problem,
    costs: RowCosts,
    start: Matching,
    relativeGap: number,
    conductor: Conductor,
    report: () => void,
  ) {
    this.problem = problem;
    this.costs = costs;
    this.conductor = conductor;
    this.relativeGap = relativeGap;
    this.report = report;
    this.scale = new CostScale(problem, costs);
    this.standing = { matching: start, cost: trueCost(costs, start), bound: this.scale.trueBound(0) };
  }

  async pursue(stage: Stage): Promise<void> {
    if (!this.division) {
      this.refine();
      await this.work("quick");
    }
    for (let isSpent = stage === "quick"; !this.isProven; ) {
      if (this.refine()) {
        await this.work("quick");
        isSpent = stage === "quick";
      } else if (isSpent) return;
      else {
        await this.work("thorough");
        isSpent = true;
      }
    }
  }

  private get isProven(): boolean {
    const { cost, bound } = this.standing;
    return cost - bound <= AIM * allowedGap(cost, bound, this.relativeGap);
  }

  /** Turns to a finer scale, if one is needed and to be had. */
  private refine(): boolean {
    const { problem, costs, scale, standing } = this;
    if (costs.areWhole && scale.span <= MOST_COST * scale.unit) return false;
    this.closed ??= closedByPropagation(problem);
    closeTooCheap(problem, costs, standing.bound, this.closed);
    const finer = new CostScale(problem, costs, { closed: this.closed, best: standing.matching });
    if (this.division && finer.span * WORTHWHILE_REFINEMENT >= scale.span) return false;
    this.scale = finer;
    this.division = undefined;
    return true;
  }

  private async work(stage: Stage): Promise<void> {
    this.division ??= this.divide();
    await this.division.pursue(stage);
    this.standing = this.latest();
    this.isCurrent = true;
  }

  private divide(): Division {
    const { base, problem } = this.scale;
    // Rounding down took less than a unit from each person.
    const lost = this.costs.areWhole ? 0 : headcountOf(problem);
    const gap = (cost: number, bound: number): number =>
      Math.max(0, AIM * allowedGap(base + cost + lost, base + bound, this.relativeGap) - lost);
    const improved = (): void => {
      this.isCurrent = false;
      this.report();
    };
    improved();
    return new Division(problem, this.conductor, this.standing.matching, { allowedGap: gap, improved });
  }

  /** It changes nothing, since the clock decides when findings are sent. */
  latest(): Standing {
    const { division, standing } = this;
    if (!division || this.isCurrent) return standing;
    const matching = division.matching();
    const cost = trueCost(this.costs, matching);
    const bound = Math.max(standing.bound, this.scale.trueBound(division.provenBound()));
    return cost <= standing.cost ? { matching, cost, bound } : { ...standing, bound };
  }
}

function closedByPropagation(problem: Problem): Uint8Array {
  const propagation = propagate(problem);
  return ("closed" in propagation && propagation.closed) || new Uint8Array(problem.pairPlace.length);
}
