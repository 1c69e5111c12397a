import type { Merged } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";
import { splitByCosts } from "../problem/without-costs.js";

/** The instance is merged twice. Far more people are alike in `plain`, which sets costs aside. */
export type Detail = "plain" | "priced";
export type Rows = Record<Detail, Merged>;

/** A valid matching of one of the two merges. */
export interface Allocation {
  merged: Merged;
  matching: Matching;
}

/** A merged instance under some terms, and the way between its matchings and allocations. */
export interface View extends Merged {
  lift(matching: Matching): Allocation;
  lower(allocation: Allocation): Matching;
}

/** Tightens the rules. It keeps the rows. */
export type Narrowing = (merged: Merged) => Merged;

/** The rules of an instance, and all that the objectives so far have added to them. Never changed once made. */
export class Terms {
  readonly rows: Rows;
  private readonly narrowings: Narrowing[];
  private readonly views: Partial<Record<Detail, View>> = {};

  constructor(rows: Rows, narrowings: Narrowing[] = []) {
    this.rows = rows;
    this.narrowings = narrowings;
  }

  narrowed(narrowing: Narrowing): Terms {
    return new Terms(this.rows, [...this.narrowings, narrowing]);
  }

  view(detail: Detail): View {
    const merged = this.rows[detail];
    this.views[detail] ??= {
      ...this.narrowings.reduce((narrower, narrowing) => narrowing(narrower), merged),
      lift: (matching) => ({ merged, matching }),
      lower: (allocation) => matchingIn(merged, allocation),
    };
    return this.views[detail];
  }
}

export function matchingIn(merged: Merged, allocation: Allocation): Matching {
  if (allocation.merged === merged) return allocation.matching;
  return splitByCosts(allocation.merged, merged, allocation.matching);
}
