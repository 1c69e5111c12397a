/** From a board to people's places. */
import { type Placement, UNPLACED } from "../../lottery/deal.js";
import { ticketMachine } from "../../lottery/tickets.js";
import { createRandom } from "../../random.js";
import type { Board } from "../board.js";
import { listsOf } from "../lists.js";
import { Reach } from "../reach.js";
import { rulesOn } from "../rules/index.js";
import { Walker } from "../search/walker.js";
import type { Terms } from "../terms.js";

/** Each kind's seats are laid around a wheel, which the seed spins. A cohort takes adjacent ones. */
export function placementOf({ crowd, place: given }: Board, seed: number): Placement {
  const { unitKind, kindCount, placeCount, personUnit, compact } = crowd;
  const random = createRandom(ticketMachine(seed, "seats")(""));
  const { start, items } = listsOf(kindCount, (add) => {
    for (let unit = 0; unit < unitKind.length; unit++) add(unitKind[unit], unit);
  });
  const place = given.map((own) => (own === placeCount ? UNPLACED : own));
  for (let kind = 0; kind < kindCount; kind++) {
    const count = start[kind + 1] - start[kind];
    if (count === 1) continue;
    const units = items.subarray(start[kind], start[kind + 1]);
    const seats = units.map((unit) => place[unit]).sort();
    for (let index = 0, spin = Math.floor(random() * count); index < count; index++)
      place[units[index]] = seats[(index + spin) % count];
  }

  const splits: Placement["splits"] = new Map();
  for (let person = 0; person < personUnit.length; person++) {
    if (compact.count[person] === 1) continue;
    const split = new Map<number, number>();
    for (const at of place.subarray(personUnit[person], personUnit[person] + compact.count[person]))
      split.set(at, (split.get(at) ?? 0) + 1);
    if (split.size > 1) splits.set(person, split);
  }
  return { place: personUnit.map((unit) => place[unit]), splits };
}

/** Seats those of the unplaced who fit in somewhere with nobody else moved, each at their cheapest such place. */
export function withWhoFits(given: Board, held: Terms): Board {
  const { crowd } = given;
  const { placeCount, anyPlace, unitKind, costs } = crowd;
  if (!given.place.includes(placeCount)) return given;
  const terms = { ...held, friendless: Infinity, moves: Infinity };
  const board = given.copy();
  const reach = Reach.under(crowd, terms);
  const walker = new Walker(board, rulesOn(board, terms), reach, () => 0);
  const everywhere = Array.from({ length: placeCount }, (_, place) => place);
  const placesOf = (kind: number): number[] => {
    const own = [...reach.optionPlace.subarray(reach.options.start[kind], reach.options.start[kind + 1])];
    if (own.includes(anyPlace)) return everywhere;
    const costAt = (place: number): number => costs?.pairCost[reach.pairAt(kind, place)] ?? 0;
    return own.sort((a, b) => costAt(a) - costAt(b));
  };

  let anySeated = false;
  for (let again = true; again; ) {
    again = false;
    const refused = new Set<number>();
    for (const unit of [...walker.members[placeCount]]) {
      if (refused.has(unitKind[unit])) continue;
      if (placesOf(unitKind[unit]).some((place) => walker.send(unit, place) && walker.change() <= 0)) {
        walker.take(walker.step);
        [again, anySeated] = [true, true];
      } else refused.add(unitKind[unit]);
    }
  }
  return anySeated ? board : given;
}
