/** Solves variants of an instance with rules on attributes or ties. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { isTieKind } from "../../../shared/tie-kinds.js";
import type { Certificate } from "../../explain/certificate.js";
import { type FoundInFull, foundIn } from "../../explain/found.js";
import { NO_LIMIT } from "../../problem/alone.js";
import { tryTallies } from "../../tallies/trial.js";
import type { Conductor } from "../conductor.js";
import type { Least, Means } from "./remedies.js";
import { type Answer, nextAmount, Trials } from "./trials.js";

/** Each person is seated on their own, which is as much work as so many pairs are to a flow. */
const PAIRS_PER_PERSON = 10;
/** A search that finds nothing takes many times as long as one that succeeds. */
const MOST_UNANSWERED = 3;

/** Ever looser variants of an instance, which is itself number 0. */
interface Ladder {
  /** Those before it are known to have no allocation. Default: 1. */
  first?: number;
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
    const ask = async (variant: CompactInstance): Promise<Answer<FoundInFull>> => {
      const answer = await tryTallies(variant, conductor);
      return typeof answer === "object" ? foundIn(variant, answer) : answer;
    };
    return new Trials(compact.pairPlace.length + PAIRS_PER_PERSON * headcount, conductor, ask, MOST_UNANSWERED);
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
    // The one entry more is 0, the cost of those who have no costs.
    const costs = new Float64Array(1 + (compact.pairCost?.length ?? 0));
    costs.set(compact.pairCost ?? []);
    const higher = costs.sort().filter((cost, index) => cost > given && cost !== costs[index - 1]);
    const least = await this.climb({
      last: higher.length,
      variantAt: (step) => ({ ...compact, worstCost: higher[step - 1] }),
      stepOf: ({ worstCost }) => higher.indexOf(worstCost) + 1,
    });
    return least && higher[least.value - 1];
  }

  /** A trial is content with any allocation, so one more limit says how many it must place. */
  async leftOut({ kind, people = [] }: Certificate): Promise<Least | undefined> {
    const { compact, headcount } = this;
    const everywhere = { ...NO_LIMIT, places: Int32Array.from(compact.capacity.keys()), pooled: true };
    return this.climb({
      // People who must be together, and cannot be, are all left out.
      first: isTieKind(kind) && kind !== "too-many-apart" ? people.length : 1,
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
  private async climb({ first = 1, last, variantAt, stepOf }: Ladder): Promise<Least | undefined> {
    const trials = this.trials();
    const loosest = last >= first && (await trials.attempt(variantAt(last)));
    if (typeof loosest !== "object") return undefined;
    let [tooFew, refuted, enough] = [first - 1, first - 1, stepOf(loosest)];
    while (enough - tooFew > 1 && !trials.isSpent) {
      const step = first - 1 + nextAmount(tooFew - first + 1, enough - first + 1);
      const answer = await trials.attempt(variantAt(step));
      if (typeof answer === "object") enough = stepOf(answer);
      else tooFew = step;
      if (answer === "infeasible") refuted = step;
    }
    return { value: enough, isProven: enough === refuted + 1 };
  }
}
