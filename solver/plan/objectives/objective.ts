import type { ObjectiveName } from "../../../shared/result.js";
import { LeastThreshold, type Threshold } from "../least-threshold.js";
import type { Brief, Pursuit } from "../pursuit.js";
import type { Allocation, Terms } from "../terms.js";

/** One thing to make as small as can be. Values are in the objective's own units. */
export interface Objective {
  /** Absent if results do not list it. */
  name?: ObjectiveName;
  valueOf(allocation: Allocation): number;
  /** A value or a bound, in the user's units. */
  shown(value: number): number;
  pursue(brief: Brief): Pursuit;
  /** The terms for the objectives that follow, which may give up nothing of `value`. */
  hold(terms: Terms, value: number): Terms;
  /** Whether its pursuit needs an allocation to start from. */
  needsStart?: boolean;
}

/** The objective of keeping the least step of a threshold. */
export function leastStep(
  name: ObjectiveName,
  threshold: Threshold,
  shown = (step: number): number => step,
): Objective {
  return {
    name,
    valueOf: threshold.stepOf,
    shown,
    pursue: (brief) => new LeastThreshold(threshold, brief),
    hold: (terms, step) => terms.narrowed((merged) => threshold.narrow(merged, step)),
  };
}
