import type { CompactInstance } from "../../../shared/instance/compact.js";
import { AnyAllocation } from "../any-allocation.js";
import type { Rows } from "../terms.js";
import { leastCost } from "./cost.js";
import { fewestMoves } from "./moves.js";
import { asItIs, type Objective } from "./objective.js";
import { greatestSmallestSize, leastLargestSize } from "./sizes.js";
import { smallestTolerance } from "./tolerance.js";
import { fewestUnplaced } from "./unplaced.js";
import { leastWorstCost } from "./worst-cost.js";

export const anyAllocation: Objective = {
  valueOf: () => 0,
  shown: asItIs,
  pursue: (brief) => new AnyAllocation(brief),
  hold: (terms) => terms,
};

/** What the instance asks for, in the order in which it is settled. */
export function objectivesOf(compact: CompactInstance, rows: Rows, relativeGap: number): Objective[] {
  const { costs } = rows.priced;
  const asked = [
    compact.allowUnplaced && fewestUnplaced(rows),
    compact.evenSizes && leastLargestSize(rows),
    compact.evenSizes && greatestSmallestSize(rows),
    compact.hasGroups && compact.tolerance === "min" && smallestTolerance(rows),
    compact.worstCost === "min" && leastWorstCost(rows),
    compact.previous && fewestMoves(rows),
    costs && leastCost(compact, rows, costs, relativeGap),
  ].filter((objective) => !!objective);
  return asked.length === 0 || asked[0].isSum ? [anyAllocation, ...asked] : asked;
}
