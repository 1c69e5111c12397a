import type { Placement } from "../lottery/deal.js";
import type { Objective } from "./objectives/objective.js";

/** An instance in the form that one family of algorithms works on, with its own kinds of terms and of allocation. */
export interface Ground<T, A extends object> {
  /** A tolerance that binds nothing. */
  readonly loosest: number;
  /** The relative gap within which the cost counts as proven. */
  readonly gapToClose: number | undefined;
  /** The instance's own rules. They leave the groups' tolerance open. */
  readonly terms: T;
  withTolerance(terms: T, tolerance: number | "min"): T;
  /** What the instance asks for if its groups have this tolerance, in order. */
  objectivesAt(tolerance: number | "min"): Objective<T, A>[];
  /** The seats of a placement that keeps the instance's rules. It undoes `deal`, but for who has which of equal seats. */
  allocationOf(placement: Placement): A;
  /** The groups' largest gap. */
  gapOf(allocation: A): number;
  /**
   * Seats those of the unplaced who fit in, and deals the seats to people. `terms` hold all objectives. Unless `inFull`,
   * what only a last deal needs may be saved.
   */
  deal(terms: T, best: A, inFull: boolean): Dealt<A>;
}

export interface Dealt<A> {
  /** The one given, unless somebody was seated. */
  allocation: A;
  placement: Placement;
}
