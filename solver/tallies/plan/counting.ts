/** What rules out some terms without a search: counts, and the rules one at a time as flows. */

import type { CompactInstance } from "../../../shared/instance/compact.js";
import { countedCertificate } from "../../explain/counted.js";
import { relaxationsOf } from "../../explain/relaxations.js";
import { seatsLacking } from "../../flow/seats-lacking.js";
import type { Conductor } from "../../plan/conductor.js";
import { Decision } from "../../plan/decide.js";
import { withoutTallies } from "../../problem/alone.js";
import { merge, withTolerance } from "../../problem/merge.js";
import { withUnplaced } from "../../problem/nowhere.js";
import type { Problem } from "../../problem/problem.js";
import { propagate } from "../../problem/propagate.js";
import { Meter } from "../../work.js";
import { type Crowd, sizeOf } from "../crowd/crowd.js";
import { Reach } from "../reach.js";
import { placeRulesOf } from "../rules/index.js";
import { isWithin, type Terms } from "../terms.js";
import { unitsMissWindows } from "./windows.js";

/** No more rules are tried alone. Each takes a pass over all people. */
const MOST_ALONE = 32;

export class Counting {
  private readonly crowd: Crowd;
  /** Terms that the flows' counts did not rule out, so that none looser need be asked about. */
  private readonly passed: Terms[] = [];

  constructor(crowd: Crowd) {
    this.crowd = crowd;
  }

  /** By the places' sizes, and what single units bring to them. */
  plainlyRulesOut(terms: Terms): boolean {
    const { crowd } = this;
    const { placeCount, headcount } = crowd;
    const [sizes, ...rules] = placeRulesOf(crowd, terms);
    const room = { least: Infinity, most: 0, unplaced: terms.unplaced };
    let [needed, seats] = [0, terms.unplaced];
    for (let place = 0; place < placeCount; place++) {
      const most = sizes.leastIfAny[place] > Math.min(headcount, sizes.most[place]) ? 0 : sizes.most[place];
      if (sizes.least[place] > most) return true;
      needed += sizes.least[place];
      seats += most;
      room.least = Math.min(room.least, sizes.least[place]);
      room.most = Math.min(headcount, Math.max(room.most, most));
    }
    if (needed > headcount || seats < headcount) return true;
    if (crowd.kindProfile.some((profile) => sizeOf(crowd, profile) > Math.max(room.most, room.unplaced))) return true;
    const closesPairs = terms.worstCost < Infinity || crowd.compact.allowUnplaced;
    if (closesPairs && Reach.under(crowd, terms).strands) return true;
    if (placeCount === 0) return false;
    if (rules.some((rule) => rule.isHopeless?.(room))) return true;
    const windows = crowd.unitCount < headcount ? [sizes, ...rules].flatMap((rule) => rule.windows?.(room) ?? []) : [];
    return windows.length > 0 && unitsMissWindows(crowd, windows, terms.unplaced);
  }

  rulesOut(terms: Terms): boolean {
    if (this.passed.some((passed) => isWithin(passed, terms))) return false;
    if (this.plainlyRulesOut(terms)) return true;
    for (const problem of this.flowsUnder(terms))
      if (!problem || countedCertificate(problem) || "failedAt" in propagate(problem)) return true;
    this.passed.push(terms);
    return false;
  }

  /** Whether the quick methods refute one of the flows. */
  async flowsRuleOut(terms: Terms, conductor: Conductor): Promise<boolean> {
    for (const problem of this.flowsUnder(terms)) {
      const decision = problem && new Decision(problem, conductor);
      await conductor.aside(async () => decision?.pursue("quick"));
      if (!decision || decision.refutation) return true;
    }
    return false;
  }

  /** Those who find no seat under the bounds of places and groups alone. */
  fewestUnplaced(terms: Terms, conductor: Conductor): number {
    const compact = withoutTallies(this.instanceUnder(terms));
    return seatsLacking(withTolerance(merge(compact, "plain"), compact.tolerance), new Meter(conductor).spend).people;
  }

  /** Each is looser than the terms. Nothing stands for one in which somebody has no place. */
  private *flowsUnder(terms: Terms): Generator<Problem | undefined> {
    let left = MOST_ALONE;
    for (const { relaxed: alone } of relaxationsOf(this.instanceUnder(terms))) {
      const merged = withTolerance(merge(alone, "plain"), alone.tolerance);
      if (merged.personRow.includes(-1)) yield undefined;
      else yield (alone.allowUnplaced ? withUnplaced(merged, [0], [terms.unplaced]) : merged).problem;
      if (--left === 0) return;
    }
  }

  private instanceUnder({ unplaced, largest, smallest, tolerances, worstCost }: Terms): CompactInstance {
    const { compact, traits } = this.crowd;
    const given = (trait: number): number | "min" => (tolerances[trait] < Infinity ? tolerances[trait] : "min");
    const groups = traits.length - compact.balance.length;
    return {
      ...compact,
      allowUnplaced: unplaced > 0,
      tolerance: groups > 0 ? given(0) : "min",
      balance: compact.balance.map((rule, index) => ({ ...rule, tolerance: given(groups + index) })),
      minSize: compact.minSize.map((own) => Math.max(own, smallest)),
      capacity: compact.capacity.map((own) => Math.min(own, largest)),
      worstCost: compact.worstCost === "min" ? worstCost : compact.worstCost,
    };
  }
}
