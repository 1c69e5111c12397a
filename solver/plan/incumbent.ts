import type { CompactInstance } from "../../shared/instance/compact.js";
import { atTolerance, type Merged, merge } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";
import { splitByCosts } from "../problem/without-costs.js";
import type { Conductor } from "./conductor.js";
import { LeastCost } from "./least-cost.js";
import type { Stage } from "./plan.js";

/** The best matching so far: the smallest tolerance first, then the least cost. */
export class Incumbent {
  private readonly plain: Merged;
  private readonly merged: Merged;
  private readonly conductor: Conductor;
  private readonly relativeGap: number;
  private tolerance = Infinity;
  private leastCost: LeastCost | undefined;

  constructor(compact: CompactInstance, plain: Merged, conductor: Conductor, relativeGap: number) {
    this.plain = plain;
    this.merged = compact.pairCost ? merge(compact) : plain;
    this.conductor = conductor;
    this.relativeGap = relativeGap;
  }

  /** Keeps a matching of the instance without costs, if its tolerance is smaller. */
  adopt(found: Matching, tolerance: number): void {
    if (tolerance >= this.tolerance) return;
    const { merged, conductor } = this;
    const { rows, costs } = merged;
    if (this.tolerance === Infinity) conductor.report({ rows: { ...rows, costs } });
    this.tolerance = tolerance;
    conductor.report({ tolerance });
    if (costs) {
      const start = splitByCosts(this.plain, merged, found);
      this.leastCost = new LeastCost(atTolerance(merged, tolerance), costs, start, conductor, this.relativeGap);
    } else conductor.report({ matching: found });
    // Sent at once: what follows may run past the deadline before its first checkpoint.
    conductor.flush();
  }

  async lowerCost(stage: Stage): Promise<void> {
    await this.leastCost?.pursue(stage);
  }
}
