import { seatsLacking } from "../../flow/seats-lacking.js";
import {
  isOfSeatsAlone,
  type Shortage,
  unplacedAt,
  withOwnNowheres,
  withShortage,
  withUnplaced,
} from "../../problem/nowhere.js";
import { Meter } from "../../work.js";
import { Decision } from "../decide.js";
import { fewestOn, type LeastSum } from "../least-sum.js";
import type { Brief, Pursuit, Standing } from "../pursuit.js";
import { type Allocation, matchingIn, type Rows } from "../terms.js";
import { asItIs, type Objective } from "./objective.js";

/**
 * `unplaced`: the people at nowhere. Once their number is proven, so is each component's, and the components stay
 * apart.
 */
export function fewestUnplaced(rows: Rows): Objective {
  const count = ({ detail, matching }: Allocation): number => unplacedAt(rows[detail], matching)[0];
  let pursuit: FewestUnplaced | undefined;
  return {
    name: "unplaced",
    isSum: true,
    gainsByProof: true,
    valueOf: count,
    shown: asItIs,
    pursue(brief) {
      pursuit = new FewestUnplaced(brief, count);
      return pursuit;
    },
    hold(terms, { best, value, isProven }) {
      const shortage = pursuit?.shortage;
      if (isProven && shortage?.people === value)
        return terms.narrowed((merged) => withShortage(withOwnNowheres(merged), shortage));
      if (!isProven) return terms.narrowed((merged) => withUnplaced(merged, [0], [value]));
      const unplaced = unplacedAt(withOwnNowheres(rows.plain), matchingIn(rows, "plain", best));
      return terms.narrowed((merged) => withUnplaced(withOwnNowheres(merged), unplaced));
    },
  };
}

/** Mostly it is seats that are lacking, and not balance. So the count that a flow gives is tried before any other. */
class FewestUnplaced implements Pursuit {
  /** Set if it is of seats alone. */
  shortage: Shortage | undefined;
  private readonly brief: Brief;
  private readonly count: Objective["valueOf"];
  private best: Allocation;
  private least = 0;
  private sum: LeastSum | undefined;

  constructor(brief: Brief, count: Objective["valueOf"]) {
    this.brief = brief;
    this.count = count;
    this.best = brief.start as Allocation;
  }

  standing(): Standing {
    const { best = this.best, bound = 0 } = this.sum?.standing() ?? {};
    const least = Math.max(bound, this.least);
    return { best, bound: least, isSettled: this.count(best) <= least };
  }

  async approach(): Promise<void> {
    const { terms, conductor, onChange } = this.brief;
    const shortage = seatsLacking(terms.view("plain"), new Meter(conductor).spend);
    this.least = shortage.people;
    if (isOfSeatsAlone(terms.rows.plain, shortage)) this.shortage = shortage;
    onChange({});
    if (this.standing().isSettled) return;

    const full = terms
      .narrowed((merged) => (this.shortage ? withShortage(merged, shortage) : withUnplaced(merged, [this.least])))
      .view("plain");
    const decision = new Decision(full.problem, conductor);
    await decision.pursue("quick");
    if (decision.matching) this.best = full.lift(decision.matching);
    else if (decision.refutation) this.least++;
    onChange({ isBetter: decision.matching !== undefined, isUrgent: true });
    if (this.standing().isSettled) return;

    const view = terms.narrowed(withOwnNowheres).view("plain");
    const isNowhere = Float64Array.from(view.problem.pairPlace, (place) => (place < view.realPlaces ? 0 : 1));
    this.sum = fewestOn(view, isNowhere, this.brief);
    await this.sum.approach();
  }

  async advance(): Promise<boolean> {
    return (await this.sum?.advance()) ?? false;
  }
}
