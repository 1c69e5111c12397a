import { firstPassing } from "../arithmetic.js";
import { countedCertificate } from "../explain/counted.js";
import { toleranceBound } from "../explain/tolerance-bound.js";
import { pricesRefute } from "../prices/refutation.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import { cellCounts, type Matching } from "../problem/problem.js";
import type { Conductor } from "./conductor.js";
import { Decision, type Effort, type Refutation } from "./decide.js";

/**
 * Closes in on the smallest instance-wide tolerance from both sides. A matching lowers `upper` to its own largest gap,
 * and a refutation raises `lower` to the first tolerance at which it no longer holds.
 */
export class SmallestTolerance {
  /** No smaller tolerance has a matching. */
  lower: number;
  /** The tolerance of `matching`. */
  upper = Infinity;
  matching: Matching | undefined;
  /** Set once no tolerance can help. */
  hopeless: Refutation | undefined;
  private readonly merged: Merged;
  private readonly conductor: Conductor;
  private readonly onChange: () => void;
  private readonly open = new Map<number, Decision>();

  constructor(merged: Merged, conductor: Conductor, lower: number, onChange: () => void) {
    this.merged = merged;
    this.conductor = conductor;
    this.lower = lower;
    this.onChange = onChange;
  }

  get settled(): boolean {
    return this.lower >= this.upper || this.hopeless !== undefined;
  }

  /**
   * All that quick attempts can do. The answer is usually near the lower bound, so the probes gallop up from there.
   * Where nobody waits for a first matching, be `hopeful` and try that bound before anything else.
   */
  async approach(hopeful = false): Promise<void> {
    const loosest = Math.max(this.lower, this.merged.headcount);
    this.raiseByCounting();
    if (hopeful && !this.settled) await this.probe(this.lower, "quick");
    // Any matching at all comes first, so that there is an answer early. A named algorithm may find that the hardest.
    if (!this.settled && !this.matching && !this.conductor.only) await this.probe(loosest, "quick");
    if (!this.matching && !this.conductor.only) return;
    for (let low = this.lower, stride = 1; !this.settled && low < this.upper && low <= loosest; stride *= 3) {
      const tolerance = Math.min(low + stride - 1, Math.floor((low + this.upper - 1) / 2), loosest);
      await this.probe(tolerance, "quick");
      if (this.lower > tolerance + 1) stride = 1 / 3;
      if (this.open.has(tolerance)) stride = Math.max(stride, Math.ceil(tolerance / 16));
      if (this.upper > tolerance) low = Math.max(this.lower, tolerance + 1);
    }
  }

  /** One more probe: just below the best matching, where a refutation settles it. Returns whether it decided anything. */
  async advance(effort: Effort): Promise<boolean> {
    const { lower, upper } = this;
    if (!this.matching) await this.probe(Math.max(lower, this.merged.headcount), effort);
    else await this.probe(this.open.has(upper - 1) ? upper - 1 : Math.floor((lower + upper) / 2), effort);
    if (upper === Infinity && this.matching) await this.approach();
    return this.settled || this.lower > lower || this.upper < upper;
  }

  private raiseByCounting(): void {
    while (!this.settled) {
      const certificate = countedCertificate(atTolerance(this.merged, this.lower));
      if (!certificate) return;
      this.raise(this.lower, { places: certificate.places, certificate });
    }
  }

  private async probe(tolerance: number, effort: Effort): Promise<void> {
    const decision =
      this.open.get(tolerance) ?? new Decision(atTolerance(this.merged, tolerance), this.conductor, this.matching);
    await decision.pursue(effort);
    if (decision.refutation) this.raise(tolerance, decision.refutation);
    else if (decision.matching) this.adopt(decision.matching);
    else this.open.set(tolerance, decision);
  }

  private adopt(matching: Matching): void {
    const { problem, sharesTolerance } = this.merged;
    const counts = cellCounts(problem, matching);
    const gapOf = (place: number): number => problem.measure.gap(counts, place * problem.groupCount);
    this.upper = sharesTolerance.reduce((most, shares, place) => (shares ? Math.max(most, gapOf(place)) : most), 0);
    this.matching = matching;
    this.onChange();
  }

  private raise(refuted: number, refutation: Refutation): void {
    const { merged } = this;
    const { certificate, prices } = refutation;
    const counted = certificate ? toleranceBound(merged, certificate) : 0;
    if (counted === Infinity || refuted >= merged.headcount || !merged.sharesTolerance.includes(1)) {
      this.hopeless = refutation;
      return;
    }
    this.lower = Math.max(refuted + 1, counted);
    if (prices) {
      const escapes = (tolerance: number): boolean => !pricesRefute(atTolerance(merged, tolerance), prices);
      this.lower = firstPassing(this.lower, Math.min(this.upper, merged.headcount) - 1, escapes);
    }
    this.onChange();
  }
}
