/** Solves variants of an instance with rules on attributes or ties. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { type FoundInFull, foundIn } from "../../explain/found.js";
import { NO_LIMIT } from "../../problem/alone.js";
import { tryTallies } from "../../tallies/trial.js";
import type { Conductor } from "../conductor.js";
import type { Least, Means } from "./remedies.js";
import { nextAmount, Trials } from "./trials.js";

/** Each person is seated on their own, which is as much work as so many pairs are to a flow. */
const PAIRS_PER_PERSON = 10;

/** Ever looser variants of an instance, which is itself number 0. */
interface Ladder {
  last: number;
  variantAt(step: number): CompactInstance;
  /** The first step at which the allocation is allowed. */
  stepOf(found: FoundInFull): number;
}

export class ByTallies implements Means {
  private readonly compact: CompactInstance;
  private readonly conductor: Conductor;
  private readonly headcount: number;

  constructor(compact: CompactInstance, conductor: Conductor) {
    this.compact = compact;
    this.conductor = conductor;
    this.headcount = compact.count.reduce((sum, count) => sum + count, 0);
  }

  trials(): Trials<FoundInFull> {
    const { compact, conductor, headcount } = this;
    return new Trials(compact.pairPlace.length + PAIRS_PER_PERSON * headcount, conductor, async (variant) => {
      const answer = await tryTallies(variant, conductor);
      return typeof answer === "object" ? foundIn(variant, answer) : answer;
    });
  }

  /** Of the groups, at the places that have none of their own. */
  async widerTolerance(): Promise<Least | undefined> {
    const { compact, headcount } = this;
    const given = compact.tolerance;
    if (given === "min") return undefined;
    const least = await this.climb({
      last: headcount - given,
      variantAt: (step) => ({ ...compact, tolerance: given + step }),
      stepOf: ({ tolerance }) => tolerance - given,
    });
    return least && { ...least, value: given + least.value };
  }

  async higherWorstCost(): Promise<number | undefined> {
    const { compact } = this;
    const given = compact.worstCost as number;
    const higher = [...new Set(compact.pairCost).add(0)].filter((cost) => cost > given).sort((a, b) => a - b);
    const least = await this.climb({
      last: higher.length,
      variantAt: (step) => ({ ...compact, worstCost: higher[step - 1] }),
      stepOf: ({ worstCost }) => higher.indexOf(worstCost) + 1,
    });
    return least && higher[least.value - 1];
  }

  /** A trial is content with any allocation, so one more limit says how many it must place. */
  async leftOut(): Promise<Least | undefined> {
    const { compact, headcount } = this;
    const everywhere = { ...NO_LIMIT, places: Int32Array.from(compact.capacity.keys()), pooled: true };
    return this.climb({
      last: compact.placeCount > 0 ? headcount - 1 : 0,
      variantAt: (step) => ({
        ...compact,
        allowUnplaced: true,
        limits: [...compact.limits, { ...everywhere, min: headcount - step }],
      }),
      stepOf: ({ unplaced }) => unplaced,
    });
  }

  /** The first step that is found to have an allocation. */
  private async climb({ last, variantAt, stepOf }: Ladder): Promise<Least | undefined> {
    const trials = this.trials();
    const loosest = last > 0 && (await trials.attempt(variantAt(last)));
    if (typeof loosest !== "object") return undefined;
    let [tooFew, refuted, enough] = [0, 0, stepOf(loosest)];
    while (enough - tooFew > 1 && !trials.isSpent) {
      const step = nextAmount(tooFew, enough);
      const answer = await trials.attempt(variantAt(step));
      if (typeof answer === "object") enough = stepOf(answer);
      else tooFew = step;
      if (answer === "infeasible") refuted = step;
    }
    return { value: enough, isProven: enough === refuted + 1 };
  }
}
