import type { ObjectiveName } from "../../../shared/result.js";
import { firstPassing } from "../../arithmetic.js";
import { rankOf } from "../../ranking.js";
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
  /** Whether `hold` binds no less for the first allocation than for the other. By default their values say so. */
  isAsGood?(allocation: A, other: A): boolean;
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

/** What a threshold's steps stand for. */
export type Steps = Pick<Objective, "shown" | "level">;

export function levelOf({ level }: Pick<Steps, "level">, value: number): number {
  return level?.(value) ?? value;
}

/** The last step, up to `last`, that is no looser than a bound in the user's units. */
export function stepOfBound(
  name: ObjectiveName,
  { shown, level = shown }: Steps,
  last: number,
  bound?: number,
): number {
  return bound === undefined ? 0 : firstPassing(1, last, (step) => level(step) > rankOf(name, bound)) - 1;
}

/** The objective of keeping the least step of a threshold. */
export function leastStep(name: ObjectiveName, threshold: Threshold, steps: Steps = { shown: asItIs }): Objective {
  return {
    name,
    valueOf: threshold.stepOf,
    ...steps,
    pursue: (brief) => new LeastThreshold(threshold, brief, stepOfBound(name, steps, threshold.last, brief.knownBound)),
    hold: (terms, { value }) => terms.narrowed((merged) => threshold.narrow(merged, value)),
  };
}
