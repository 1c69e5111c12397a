import type { Board } from "../board.js";
import { Reach } from "../reach.js";
import { rulesOn } from "../rules/index.js";
import { Walker } from "../search/walker.js";
import type { Terms } from "../terms.js";

/** Seats those of the unplaced who fit in somewhere with nobody else moved, each at their cheapest such place. */
export function withWhoFits(given: Board, held: Terms): Board {
  const { crowd } = given;
  const { placeCount, unitKind, costs } = crowd;
  if (!given.place.includes(placeCount)) return given;
  const terms = { ...held, friendless: Infinity, moves: Infinity };
  const board = given.copy();
  const reach = Reach.under(crowd, terms);
  const walker = new Walker(board, rulesOn(board, terms), reach, () => 0);
  const placesOf = (kind: number): number[] => {
    const places: number[] = [];
    reach.forEachPlace(kind, (place) => places.push(place));
    const costAt = (place: number): number => costs?.pairCost[reach.pairAt(kind, place)] ?? 0;
    return costs ? places.sort((a, b) => costAt(a) - costAt(b)) : places;
  };

  let anySeated = false;
  for (let again = true; again; ) {
    again = false;
    const refused = new Set<number>();
    for (const unit of [...walker.members[placeCount]]) {
      if (refused.has(unitKind[unit])) continue;
      if (placesOf(unitKind[unit]).some((place) => walker.send(unit, place) && !walker.breaksRule())) {
        walker.take(walker.step);
        [again, anySeated] = [true, true];
      } else refused.add(unitKind[unit]);
    }
  }
  return anySeated ? board : given;
}
