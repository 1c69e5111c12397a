import { gapToClose } from "../../costs/gap.js";
import { trueCost } from "../../costs/scale.js";
import type { Merged, RowCosts } from "../../problem/merge.js";
import { LeastSum } from "../least-sum.js";
import { matchingIn } from "../terms.js";
import type { Objective } from "./objective.js";

/** `cost`: the sum of everyone's costs, to within `relativeGap`. It comes last, so nothing holds it. */
export function leastCost(priced: Merged, costs: RowCosts, relativeGap: number): Objective {
  return {
    name: "cost",
    needsStart: true,
    valueOf: (allocation) => trueCost(costs, matchingIn(priced, allocation)),
    shown: (cost) => cost / costs.multiplier,
    pursue: (brief) => new LeastSum(brief.terms.view("priced"), costs, gapToClose(relativeGap, costs.areWhole), brief),
    hold: (terms) => terms,
  };
}
