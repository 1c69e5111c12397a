import type { CompactInstance } from "../../../shared/instance/compact.js";
import { AnyAllocation } from "../any-allocation.js";
import type { Rows } from "../terms.js";
import { leastCost } from "./cost.js";
import type { Objective } from "./objective.js";
import { smallestTolerance } from "./tolerance.js";

const anyAllocation: Objective = {
  valueOf: () => 0,
  shown: () => 0,
  pursue: (brief) => new AnyAllocation(brief),
  hold: (terms) => terms,
};

/** What the instance asks for, in the order in which it is settled. */
export function objectivesOf(compact: CompactInstance, { plain, priced }: Rows, relativeGap: number): Objective[] {
  const asked = [
    compact.tolerance === "min" && smallestTolerance(plain),
    priced.costs && leastCost(priced, priced.costs, relativeGap),
  ].filter((objective) => !!objective);
  return asked.length === 0 || asked[0].needsStart ? [anyAllocation, ...asked] : asked;
}
