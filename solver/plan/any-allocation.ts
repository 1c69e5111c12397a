import { allUnplaced } from "../problem/nowhere.js";
import { Decision, type Refutation } from "./decide.js";
import type { Brief, Pursuit, Standing } from "./pursuit.js";
import type { Allocation, View } from "./terms.js";

/** Looks for any allocation that keeps the terms. */
export class AnyAllocation implements Pursuit {
  private readonly view: View;
  private readonly decision: Decision;
  private readonly onChange: Brief["onChange"];
  private found: Allocation | undefined;

  constructor({ terms, start, conductor, onChange }: Brief) {
    this.view = terms.view("plain");
    this.decision = new Decision(this.view.problem, conductor, allUnplaced(this.view));
    this.found = start;
    this.onChange = onChange;
  }

  get refutation(): Refutation | undefined {
    return this.decision.refutation;
  }

  standing(): Standing {
    return { best: this.found, bound: 0, isSettled: this.found !== undefined || !this.decision.isOpen };
  }

  approach(): Promise<void> {
    return this.pursue("quick");
  }

  async advance(): Promise<boolean> {
    await this.pursue("thorough");
    return false;
  }

  private async pursue(effort: "quick" | "thorough"): Promise<void> {
    await this.decision.pursue(effort);
    if (!this.decision.matching) return;
    this.found = this.view.lift(this.decision.matching);
    this.onChange({ isBetter: true, isUrgent: true });
  }
}
