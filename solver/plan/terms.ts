import { joinRows, splitRows } from "../problem/detail.js";
import { gather } from "../problem/gather.js";
import type { Detail, Merged } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";

/** The instance in drawn order, in both of its merges. They are one where there is no detail to set aside. */
export type Rows = Record<Detail, Merged>;

/** A valid matching of one of the two merges, as it was before any terms. */
export interface Allocation {
  detail: Detail;
  matching: Matching;
}

/** A merged instance under some terms, and the way between its matchings and allocations. */
export interface View extends Merged {
  lift(matching: Matching): Allocation;
  /** The matching is short of people if the allocation uses a pair that the terms have dropped. */
  lower(allocation: Allocation): Matching;
}

/** Tightens the rules, and may drop pairs. It keeps the rows. */
export type Narrowing = (merged: Merged) => Merged;

/** A bound on the people who use certain pairs, which no rule of places can state. */
export interface HeldSum {
  /** Per pair, 1 if it counts and else 0. */
  weightsOf(merged: Merged): Float64Array;
  most: number;
}

/** The rules of an instance, and all that the objectives so far have added to them. Never changed once made. */
export class Terms {
  readonly rows: Rows;
  /** No view keeps it: see `LeastSumWithin`. */
  readonly heldSum: HeldSum | undefined;
  private readonly base: { terms: Terms; narrowing: Narrowing } | undefined;
  private readonly views = new Map<Merged, Merged>();

  constructor(rows: Rows, base?: Terms["base"], heldSum?: HeldSum) {
    this.rows = rows;
    this.base = base;
    this.heldSum = heldSum;
  }

  narrowed(narrowing: Narrowing): Terms {
    return new Terms(this.rows, { terms: this, narrowing }, this.heldSum);
  }

  holding(heldSum: HeldSum): Terms {
    return new Terms(this.rows, { terms: this, narrowing: (merged) => merged }, heldSum);
  }

  view(detail: Detail): View {
    const { rows } = this;
    const narrow = this.applyTo(rows[detail]);
    const { pairOrigin } = narrow;
    return {
      ...narrow,
      lift(matching: Matching): Allocation {
        if (!pairOrigin) return { detail, matching };
        const whole = new Float64Array(rows[detail].problem.pairPlace.length);
        for (let pair = 0; pair < pairOrigin.length; pair++) whole[pairOrigin[pair]] = matching[pair];
        return { detail, matching: whole };
      },
      lower(allocation: Allocation): Matching {
        const whole = matchingIn(rows, detail, allocation);
        return pairOrigin ? gather(whole, pairOrigin) : whole;
      },
    };
  }

  private applyTo(merged: Merged): Merged {
    const { base, views } = this;
    const narrow = views.get(merged) ?? (base ? base.narrowing(base.terms.applyTo(merged)) : merged);
    views.set(merged, narrow);
    return narrow;
  }
}

const converted = new WeakMap<Allocation, Matching>();

/** The allocation as a matching of `rows[detail]`. */
export function matchingIn({ plain, priced }: Rows, detail: Detail, allocation: Allocation): Matching {
  if (allocation.detail === detail || plain === priced) return allocation.matching;
  const matching =
    converted.get(allocation) ?? (detail === "priced" ? splitRows : joinRows)(plain, priced, allocation.matching);
  converted.set(allocation, matching);
  return matching;
}
