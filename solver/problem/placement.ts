import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Merged } from "./merge.js";
import type { Matching } from "./problem.js";

/** Assignments by number, in input order. */
export interface Placement {
  person: Int32Array;
  place: Int32Array;
  count: Float64Array;
}

/** Hands each row's seats out to its people, in order. */
export function placementOf(
  { personCount, count }: CompactInstance,
  { problem, personRow }: Merged,
  matching: Matching,
): Placement {
  const seats = matching.slice();
  const nextPair = problem.rowStart.slice();
  let most = personCount - problem.rowCount;
  for (let pair = 0; pair < seats.length; pair++) if (seats[pair] > 0) most++;
  const placement = { person: new Int32Array(most), place: new Int32Array(most), count: new Float64Array(most) };
  let length = 0;
  for (let person = 0; person < personCount; person++) {
    const row = personRow[person];
    for (let left = count[person]; left > 0; length++) {
      while (seats[nextPair[row]] === 0) nextPair[row]++;
      const taken = Math.min(left, seats[nextPair[row]]);
      seats[nextPair[row]] -= taken;
      left -= taken;
      placement.person[length] = person;
      placement.place[length] = problem.pairPlace[nextPair[row]];
      placement.count[length] = taken;
    }
  }
  return {
    person: placement.person.subarray(0, length),
    place: placement.place.subarray(0, length),
    count: placement.count.subarray(0, length),
  };
}
