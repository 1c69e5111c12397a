/** A bound on the moves from the places' sizes alone. It proves the swap that a pin needs, at any size. */
import { type CompactInstance, mayBeLeftOut, NO_PREVIOUS } from "../../../shared/instance/compact.js";
import type { Terms } from "../terms.js";

/** The more of two counts: those who must leave their places, and those who must come to one and are not new. */
export function fewestMoves(
  compact: CompactInstance,
  { smallest, largest }: Pick<Terms, "smallest" | "largest">,
): number {
  const { personCount, placeCount, count, previous, anywhere, start, pairPlace, capacity, minSize, optional } = compact;
  const mayStay = new Float64Array(placeCount);
  const mustCome = new Float64Array(placeCount);
  let leaving = 0;
  let coming = 0;
  for (let person = 0; person < personCount; person++) {
    const was = previous?.[person] ?? NO_PREVIOUS;
    const places = pairPlace.subarray(start[person], start[person + 1]);
    if (was === NO_PREVIOUS) coming -= count[person];
    else if (was >= 0 && (anywhere[person] || places.includes(was))) mayStay[was] += count[person];
    else leaving += count[person];
    if (places.length === 1 && places[0] !== was && !mayBeLeftOut(compact, person))
      mustCome[places[0]] += count[person];
  }
  for (let place = 0; place < placeCount; place++) {
    const least = optional[place] ? 0 : Math.max(minSize[place], smallest);
    leaving += Math.max(0, mayStay[place] + mustCome[place] - Math.min(capacity[place], largest));
    coming += Math.max(mustCome[place], least - mayStay[place]);
  }
  return Math.max(leaving, coming);
}
