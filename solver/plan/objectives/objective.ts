import type { ObjectiveName } from "../../../shared/result.js";
import { LeastThreshold, type Threshold } from "../least-threshold.js";
import type { Brief, Pursuit } from "../pursuit.js";
import type { Allocation, Terms } from "../terms.js";

/** One thing to make as small as can be. Values are in the objective's own units. */
export interface Objective<T = Terms, A = Allocation> {
  /** Absent if results do not list it. */
  name?: ObjectiveName;
  valueOf(allocation: A): number;
  /** A value or a bound, in the user's units. */
  shown(value: number): number;
  /** For a threshold whose steps differ between parts of an instance: what a step stands for, rising with it. */
  level?(value: number): number;
  pursue(brief: Brief<T, A>): Pursuit<A>;
  /** The terms for the objectives that follow, which may give up nothing of the value. */
  hold(terms: T, reached: Reached<A>): T;
  /** A sum's pursuit needs an allocation to start from, and improves it bit by bit. */
  isSum?: boolean;
  /** Whether `hold` makes use of `isProven`. Those that follow then start again on the proof. */
  gainsByProof?: boolean;
}

export interface Reached<A = Allocation> {
  best: A;
  value: number;
  isProven: boolean;
}

export const asItIs = (value: number): number => value;

/** The objective of keeping the least step of a threshold. */
export function leastStep(name: ObjectiveName, threshold: Threshold, shown = asItIs): Objective {
  return {
    name,
    valueOf: threshold.stepOf,
    shown,
    pursue: (brief) => new LeastThreshold(threshold, brief),
    hold: (terms, { value }) => terms.narrowed((merged) => threshold.narrow(merged, value)),
  };
}
