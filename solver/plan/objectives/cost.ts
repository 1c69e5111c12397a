import { gapToClose } from "../../costs/gap.js";
import { trueCost } from "../../costs/scale.js";
import type { RowCosts } from "../../problem/merge.js";
import { LeastSum } from "../least-sum.js";
import { LeastSumWithin } from "../least-sum-within.js";
import { matchingIn, type Rows } from "../terms.js";
import type { Objective } from "./objective.js";

/** `cost`: the sum of everyone's costs, to within `relativeGap`. It comes last, so nothing holds it. */
export function leastCost(rows: Rows, costs: RowCosts, relativeGap: number): Objective {
  const gap = gapToClose(relativeGap, costs.areWhole);
  return {
    name: "cost",
    isSum: true,
    valueOf: (allocation) => trueCost(costs, matchingIn(rows, "priced", allocation)),
    shown: (cost) => cost / costs.multiplier,
    pursue(brief) {
      const { heldSum } = brief.terms;
      const view = brief.terms.view("priced");
      const own = view.costs as RowCosts;
      return heldSum ? new LeastSumWithin(view, own, heldSum, gap, brief) : new LeastSum(view, own, gap, brief);
    },
    hold: (terms) => terms,
  };
}
