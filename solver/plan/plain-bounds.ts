import { ExactSum } from "../../shared/exact-sum.js";
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ObjectiveName } from "../../shared/result.js";
import { openPairs } from "../problem/open-pairs.js";

/** What no allocation at all does better than, in the user's units. It stands in where nothing is proven yet. */
export function plainBound(compact: CompactInstance, name: ObjectiveName): number {
  if (name === "smallest-size") return compact.count.reduce((sum, people) => sum + people, 0);
  if (name === "worst-cost") return compact.pairCost?.reduce((least, cost) => Math.min(least, cost), 0) ?? 0;
  return name === "cost" ? withAllAtCheapest(compact) : 0;
}

function withAllAtCheapest(compact: CompactInstance): number {
  const { start, anywhere, pairCost } = openPairs(compact);
  const total = new ExactSum();
  for (let person = 0; pairCost && person < compact.personCount; person++) {
    let least = anywhere[person] ? 0 : Infinity;
    for (let pair = start[person]; pair < start[person + 1]; pair++) least = Math.min(least, pairCost[pair]);
    total.add(least, compact.count[person]);
  }
  return total.value;
}
