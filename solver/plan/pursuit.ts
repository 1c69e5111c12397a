import type { Conductor } from "./conductor.js";
import type { Refutation } from "./decide.js";
import type { Allocation, Terms } from "./terms.js";

/** The search for one objective's best value under fixed terms. */
export interface Pursuit<A = Allocation> {
  /** Asking changes nothing, since the clock decides when findings are sent. */
  standing(): Standing<A>;
  /** Set once no allocation keeps the terms. */
  readonly refutation?: Refutation;
  /** All that quick attempts can do. */
  approach(): Promise<void>;
  /** One thorough attempt, which may take all the time there is. Returns whether another may gain more. */
  advance(): Promise<boolean>;
}

export interface Standing<A = Allocation> {
  best: A | undefined;
  /** No allocation that keeps the terms has a smaller value. */
  bound: number;
  isSettled: boolean;
}

/** What a pursuit starts from. */
export interface Brief<T = Terms, A = Allocation> {
  terms: T;
  /** It keeps the terms. Only the first pursuit may have none. */
  start: A | undefined;
  /** What an earlier solve has proven under these terms, in the user's units. Only thresholds have use for it. */
  knownBound?: number;
  conductor: Conductor;
  /** To be called when the standing has changed. */
  onChange(change: Change): void;
}

export interface Change {
  /** It is the allocation that has improved, and not only the bound. */
  isBetter?: boolean;
  /** The next checkpoint may come after the deadline, so the standing is to be sent at once. */
  isUrgent?: boolean;
}
