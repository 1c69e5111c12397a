import type { CompactInstance } from "../../shared/instance/compact.js";

/**
 * About how much of the cost is that of seats, beside what so many `unplaced` people must cost in any case. Priorities can
 * make that so large that a gap relative to the total would hide all choices of seat, and of who is left out.
 */
export function seatsShare(
  { personCount, count, start, pairCost, unplacedCost, mustBePlaced }: CompactInstance,
  unplaced: number,
): number {
  if (!pairCost || !unplacedCost) return 1;
  let unavoidable = 0;
  let left = unplaced;
  for (const person of Int32Array.from(count.keys()).sort((a, b) => unplacedCost[a] - unplacedCost[b])) {
    if (left === 0) break;
    if (mustBePlaced?.[person]) continue;
    const people = Math.min(left, count[person]);
    unavoidable += people * unplacedCost[person];
    left -= people;
  }
  let seats = 0;
  for (let person = 0; person < personCount; person++) {
    let dearest = 0;
    for (let pair = start[person]; pair < start[person + 1]; pair++)
      dearest = Math.max(dearest, Math.abs(pairCost[pair]));
    seats += count[person] * dearest;
  }
  return unavoidable === 0 ? 1 : seats / (seats + Math.abs(unavoidable));
}
