import type { Explanation } from "../../shared/result.js";
import { isTieKind, type TieKind } from "../../shared/tie-kinds.js";

/** An explanation in numbers instead of names. Plain data, so that it can cross threads. */
export interface Certificate {
  kind: Explanation["kind"];
  places: number[];
  groups: number[];
  people?: number[];
  /** A counted certificate shows `required > available + allowance`. */
  required?: number;
  available?: number;
  allowance?: number;
  /** The people that a group's share is taken of. */
  size?: number;
  /** Whether quotas, and not eligibility alone, give one of these numbers. */
  usesQuotas?: boolean;
  /** With `limit-maximum` and `limit-minimum`: whether the places' own sizes, and not the people, give the other number. */
  usesSizes?: boolean;
  limits?: number[];
  balance?: number[];
  together?: number[];
  apart?: number[];
  rules?: Explanation["rules"];
  /** The count is of one entry of `balance` alone, whose values are its `groups`; or of one selection alone. */
  attribute?: number;
  selection?: number;
  /** With `exhaustive-search`: the conflict is in the entries that are listed, wherever they apply. */
  listsRules?: boolean;
  /** With `crowding`: the room at any tolerance, where even that is too little. */
  mostRoom?: number;
}

/** Those that count the people of a set of places. */
export type CountedKind = Exclude<Certificate["kind"], "no-place" | "exhaustive-search" | TieKind>;

/** An inequality that every set of places must keep. `group` means nothing where the kind is about sizes. */
export interface Rule {
  kind: CountedKind;
  group: number;
}

/** Nothing for a kind that is no count of places. */
export function ruleOf({ kind, groups }: Certificate): Rule | undefined {
  return kind === "no-place" || kind === "exhaustive-search" || isTieKind(kind)
    ? undefined
    : { kind, group: groups[0] ?? 0 };
}

/**
 * Which of two findings to tell. A quota that cannot be kept also spoils every count that takes it in, so it is first.
 * Then come sizes, which no tolerance would mend, the plain sums first; then a lack of balance, and crowding, which is
 * the most work to check. The greater number comes first.
 */
export function precedence(kind: CountedKind): number {
  if (kind === "quota-maximum" || kind === "quota-minimum") return 3;
  if (kind.startsWith("limit") || kind === "open-places") return 1.5;
  return kind === "crowding" ? 0 : dependsOnTolerance(kind) ? 1 : 2;
}

export function dependsOnTolerance(kind: Certificate["kind"]): boolean {
  return kind === "crowding" || kind === "imbalance" || kind === "above-share" || kind === "below-share";
}

export function isAboutSizes(kind: CountedKind): boolean {
  return !dependsOnTolerance(kind) && kind !== "quota-maximum" && kind !== "quota-minimum";
}
