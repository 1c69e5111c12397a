import { firstPassing } from "../arithmetic.js";
import { countedCertificate } from "../explain/counted.js";
import { firstEscape } from "../explain/escape.js";
import { pricesRefute } from "../prices/refutation.js";
import type { Detail, Merged } from "../problem/merge.js";
import type { Conductor } from "./conductor.js";
import { Decision, type Effort, type Refutation } from "./decide.js";
import type { Brief, Pursuit, Standing } from "./pursuit.js";
import type { Allocation, Terms, View } from "./terms.js";

/** A rule that loosens in whole steps. What keeps one step keeps all that follow. */
export interface Threshold {
  detail: Detail;
  /** No allocation under the terms of `merged` keeps an earlier step, unless the one in hand does. */
  first(merged: Merged): number;
  /** It binds nothing. */
  last: number;
  narrow(merged: Merged, step: number): Merged;
  /** The first step that the allocation keeps. */
  stepOf(allocation: Allocation): number;
}

/**
 * Closes in on a threshold's least step from both sides. An allocation lowers `upper` to its own step, and a refutation
 * raises `lower` to the first step at which it no longer holds.
 */
export class LeastThreshold implements Pursuit {
  refutation: Refutation | undefined;
  private lower: number;
  private upper = Infinity;
  private best: Allocation | undefined;
  private readonly threshold: Threshold;
  private readonly terms: Terms;
  private readonly conductor: Conductor;
  private readonly onChange: Brief["onChange"];
  private readonly open = new Map<number, { view: View; decision: Decision }>();

  /** No step below `least` needs trying. */
  constructor(threshold: Threshold, { terms, start, conductor, onChange }: Brief, least = 0) {
    this.threshold = threshold;
    this.terms = terms;
    this.conductor = conductor;
    this.onChange = onChange;
    this.best = start;
    if (start) this.upper = threshold.stepOf(start);
    this.lower = Math.min(this.upper, Math.max(least, threshold.first(terms.view(threshold.detail))));
  }

  standing(): Standing {
    return { best: this.best, bound: this.lower, isSettled: this.isSettled };
  }

  /**
   * The answer is usually near the lower bound, so the probes gallop up from there. Where nobody waits for a first
   * allocation, be `hopeful` and try that bound before anything else.
   */
  async approach(hopeful = false): Promise<void> {
    const loosest = Math.max(this.lower, this.threshold.last);
    this.raiseByCounting();
    if (hopeful && !this.isSettled) await this.probe(this.lower, "quick");
    // Any allocation at all comes first, so that there is an answer early. A named algorithm may find that the hardest.
    if (!this.isSettled && !this.best && !this.conductor.only) await this.probe(loosest, "quick");
    if (!this.best && !this.conductor.only) return;
    for (let low = this.lower, stride = 1; !this.isSettled && low < this.upper && low <= loosest; stride *= 3) {
      const step = Math.min(low + stride - 1, Math.floor((low + this.upper - 1) / 2), loosest);
      await this.probe(step, "quick");
      if (this.lower > step + 1) stride = 1 / 3;
      if (this.open.has(step)) stride = Math.max(stride, Math.ceil(step / 16));
      if (this.upper > step) low = Math.max(this.lower, step + 1);
    }
  }

  /** One more probe: just below the best allocation, where a refutation settles it. */
  async advance(effort: Effort = "thorough"): Promise<boolean> {
    const { lower, upper } = this;
    if (this.conductor.only) return false;
    if (!this.best) await this.probe(Math.max(lower, this.threshold.last), effort);
    else await this.probe(this.open.has(upper - 1) ? upper - 1 : Math.floor((lower + upper) / 2), effort);
    if (upper === Infinity && this.best) await this.approach();
    return !this.isSettled && (this.lower > lower || this.upper < upper);
  }

  private get isSettled(): boolean {
    return this.lower >= this.upper || this.refutation !== undefined;
  }

  private at(step: number): View {
    const { threshold } = this;
    return this.terms.narrowed((merged) => threshold.narrow(merged, step)).view(threshold.detail);
  }

  private raiseByCounting(): void {
    while (!this.isSettled) {
      const certificate = countedCertificate(this.at(this.lower).problem);
      if (!certificate) return;
      this.raise(this.lower, { places: certificate.places, certificate });
    }
  }

  private async probe(step: number, effort: Effort): Promise<void> {
    const open = this.open.get(step);
    const view = open?.view ?? this.at(step);
    const decision = open?.decision ?? new Decision(view.problem, this.conductor, this.best && view.lower(this.best));
    await decision.pursue(effort);
    if (decision.refutation) this.raise(step, decision.refutation);
    else if (decision.matching) this.adopt(view.lift(decision.matching));
    else this.open.set(step, { view, decision });
  }

  private adopt(allocation: Allocation): void {
    this.upper = this.threshold.stepOf(allocation);
    this.best = allocation;
    this.onChange({ isBetter: true, isUrgent: true });
  }

  private raise(refuted: number, refutation: Refutation): void {
    const { last } = this.threshold;
    const { certificate, prices } = refutation;
    const counted = certificate ? firstEscape(certificate, (step) => this.at(step).problem, refuted + 1, last) : 0;
    if (counted > last || refuted >= last) {
      this.refutation = refutation;
      return;
    }
    this.lower = Math.max(refuted + 1, counted);
    if (prices) {
      const escapes = (step: number): boolean => !pricesRefute(this.at(step).problem, prices);
      this.lower = firstPassing(this.lower, Math.min(this.upper, last) - 1, escapes);
    }
    this.onChange({ isUrgent: true });
  }
}
