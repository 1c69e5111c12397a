import type { Placement } from "../../lottery/deal.js";
import { forEachSeat } from "../../lottery/placement.js";
import type { Board } from "../board.js";
import type { Crowd } from "../crowd/crowd.js";
import { listOf, listsBy } from "../lists.js";
import { Reach } from "../reach.js";

/** From people's places to a board. The units of a kind take its seats in order, so it does not show who had which. */
export function boardOf(crowd: Crowd, placement: Placement): Board {
  const { compact, personUnit, placeCount, unitCount, kindCount, unitKind } = crowd;
  const place = new Int32Array(unitCount);
  const nextUnit = personUnit.slice();
  forEachSeat(placement, compact.count, placeCount, (person, at, people) => {
    place.fill(at, nextUnit[person], nextUnit[person] + people);
    nextUnit[person] += people;
  });
  const kinds = listsBy(kindCount, unitKind);
  for (let kind = 0; kind < kindCount; kind++) {
    const units = listOf(kinds, kind);
    const seats = units.map((unit) => place[unit]).sort();
    for (let index = 0; index < units.length; index++) place[units[index]] = seats[index];
  }
  return new Reach(crowd, () => true).boardOf(place);
}
