import { type CompactInstance, mayBeLeftOut } from "../../shared/instance/compact.js";

type Pairs = Pick<CompactInstance, "start" | "anywhere" | "pairPlace" | "pairCost">;

/**
 * What each person may really get: no place that costs more than `worstCost`; and if they may be left out, one place
 * more than the instance has, called *nowhere*. Those who may go anywhere then have that one pair.
 */
export function openPairs(compact: CompactInstance): Pairs {
  const { personCount, placeCount, allowUnplaced, unplacedCost, worstCost } = compact;
  const most = worstCost === "min" ? Infinity : worstCost;
  if (!allowUnplaced && most === Infinity) return compact;

  const start = new Int32Array(personCount + 1);
  const pairPlace = new Int32Array(compact.pairPlace.length + (allowUnplaced ? personCount : 0));
  const pairCost = compact.pairCost && new Float64Array(pairPlace.length);
  let next = 0;
  for (let person = 0; person < personCount; person++) {
    for (let pair = compact.start[person]; pair < compact.start[person + 1]; pair++) {
      const cost = compact.pairCost ? compact.pairCost[pair] : 0;
      if (cost > most) continue;
      if (pairCost) pairCost[next] = cost;
      pairPlace[next++] = compact.pairPlace[pair];
    }
    if (mayBeLeftOut(compact, person)) {
      if (pairCost && unplacedCost) pairCost[next] = unplacedCost[person];
      pairPlace[next++] = placeCount;
    }
    start[person + 1] = next;
  }
  const anywhere = most < 0 ? new Uint8Array(personCount) : compact.anywhere;
  return { start, anywhere, pairPlace: pairPlace.subarray(0, next), pairCost: pairCost?.subarray(0, next) };
}
