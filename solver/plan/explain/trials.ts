import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { Found } from "../../explain/found.js";
import type { Clock } from "../../work.js";

/**
 * In pairs of all trials, each counting a little extra: a fraction of a second in all. Any instance gets the `least`
 * trials.
 */
const BUDGET = { pairs: 300_000, perTrial: 3000, least: 8 };

/** An allocation, or that there is none; nothing if that was not found out. */
export type Answer<Allocation> = Allocation | "infeasible" | undefined;
type Ask<Allocation> = (variant: CompactInstance) => Promise<Answer<Allocation>>;

/** Asks, on a budget, whether variants of an infeasible instance have an allocation. */
export class Trials<Allocation = Found> {
  private readonly ask: Ask<Allocation>;
  private readonly clock: Clock;
  private left: number;
  private patience: number;

  /** One trial is as much work as so many `pairs`. All end once `patience` of them have had no answer. */
  constructor(pairs: number, clock: Clock, ask: Ask<Allocation>, patience = Infinity) {
    this.ask = ask;
    this.clock = clock;
    this.patience = patience;
    this.left = BUDGET.least + Math.floor(BUDGET.pairs / (pairs + BUDGET.perTrial));
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  async attempt(variant: CompactInstance): Promise<Answer<Allocation>> {
    if (this.left-- <= 0) return undefined;
    this.clock.checkpoint();
    const answer = await this.ask(variant);
    if (answer === undefined && --this.patience === 0) this.left = 0;
    return answer;
  }
}

/** Between an amount that is too little and one that is enough, the next to try. The least is mostly near the first. */
export function nextAmount(tooFew: number, enough: number): number {
  return Math.min(4 * tooFew + 1, Math.floor((tooFew + enough) / 2));
}
