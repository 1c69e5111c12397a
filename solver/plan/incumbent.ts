import type { CompactInstance } from "../../shared/instance/compact.js";
import { gapToClose } from "../costs/gap.js";
import { Dealer } from "../lottery/deal.js";
import type { Draw } from "../lottery/draw.js";
import { inDrawnOrder } from "../lottery/renumber.js";
import { atTolerance, type Merged, merge } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";
import { splitByCosts } from "../problem/without-costs.js";
import type { Conductor } from "./conductor.js";
import type { Findings } from "./findings.js";
import { LeastCost, type Standing } from "./least-cost.js";
import type { Stage } from "./plan.js";

/** The best matching so far: the smallest tolerance first, then the least cost. */
export class Incumbent {
  private readonly plain: Merged;
  private readonly merged: Merged;
  private readonly dealer: Dealer;
  private readonly conductor: Conductor;
  private readonly relativeGap: number;
  private tolerance = Infinity;
  private leastCost: LeastCost | undefined;

  constructor(compact: CompactInstance, draw: Draw, plain: Merged, conductor: Conductor, relativeGap: number) {
    this.plain = plain;
    this.merged = compact.pairCost ? inDrawnOrder(merge(compact), draw) : plain;
    this.dealer = new Dealer(draw, this.merged, compact.count);
    this.conductor = conductor;
    this.relativeGap = relativeGap;
  }

  /** Keeps a matching of the instance without costs, if its tolerance is smaller. */
  adopt(found: Matching, tolerance: number): void {
    if (tolerance >= this.tolerance) return;
    this.tolerance = tolerance;
    const { merged, conductor, dealer } = this;
    const { costs } = merged;
    const problem = atTolerance(merged, tolerance);
    if (!costs) {
      conductor.reportMatching((inFull) => ({ placement: dealer.deal(problem, found, inFull), tolerance }));
      return;
    }
    const gap = gapToClose(this.relativeGap, costs.areWhole);
    const describe = ({ matching, cost, bound }: Standing, inFull: boolean): Findings => ({
      placement: dealer.deal(problem, matching, inFull),
      tolerance,
      cost: cost / costs.multiplier,
      costBound: bound / costs.multiplier,
      gapToClose: gap,
    });
    const report = (): void => conductor.reportMatching((inFull) => describe(leastCost.latest(), inFull));
    const leastCost = new LeastCost(problem, costs, splitByCosts(this.plain, merged, found), gap, conductor, report);
    this.leastCost = leastCost;
    report();
    // Sent at once: what follows may run past the deadline before its first checkpoint.
    conductor.flush();
  }

  async lowerCost(stage: Stage): Promise<void> {
    await this.leastCost?.pursue(stage);
  }
}
