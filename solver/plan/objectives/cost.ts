import type { CompactInstance } from "../../../shared/instance/compact.js";
import { gapToClose } from "../../costs/gap.js";
import { trueCost } from "../../costs/scale.js";
import { seatsShare } from "../../costs/seats-share.js";
import type { RowCosts } from "../../problem/merge.js";
import { unplacedAt } from "../../problem/nowhere.js";
import { LeastSum } from "../least-sum.js";
import { LeastSumWithin } from "../least-sum-within.js";
import { type Allocation, matchingIn, type Rows } from "../terms.js";
import type { Objective } from "./objective.js";

/** `cost`: the sum of everyone's costs, to within `relativeGap`. It comes last, so nothing holds it. */
export function leastCost(compact: CompactInstance, rows: Rows, costs: RowCosts, relativeGap: number): Objective {
  return {
    name: "cost",
    isSum: true,
    valueOf: (allocation) => trueCost(costs, matchingIn(rows, "priced", allocation)),
    shown: (cost) => cost / costs.multiplier,
    pursue(brief) {
      const { heldSum } = brief.terms;
      const { detail, matching } = brief.start as Allocation;
      const share = compact.unplacedCost ? seatsShare(compact, unplacedAt(rows[detail], matching)[0]) : 1;
      const gap = gapToClose(share * relativeGap, costs.areWhole);
      const view = brief.terms.view("priced");
      const own = view.costs as RowCosts;
      return heldSum ? new LeastSumWithin(view, own, heldSum, gap, brief) : new LeastSum(view, own, gap, brief);
    },
    hold: (terms) => terms,
  };
}
