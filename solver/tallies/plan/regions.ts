import type { Scope } from "../model/seats.js";
import { NO_PAIR } from "../reach.js";
import type { Walker } from "../search/walker.js";

/** A region has about so many seats, at least so many places, and at most so many of the unplaced. */
const REGION = { seats: 400, places: 3, unplaced: 40 };
/** Growing ends after so many moves were drawn, as it must in a small component. */
const MOST_TRIES = 20_000;

/** A few places with all who are there, grown from one at random along the moves that the walker can make. */
export function regionOf(walker: Walker): Scope {
  const { members, reach, board } = walker;
  const { placeCount, unitKind } = board.crowd;
  const { start } = reach.visitors;
  const places = [walker.below(placeCount)];
  let seats = 0;
  for (let tries = 0; tries < MOST_TRIES && (seats < REGION.seats || places.length < REGION.places); tries++) {
    const inside = places[walker.below(places.length)];
    if (!(walker.below(2) ? walker.takeFrom(inside) : walker.bringTo(inside))) continue;
    for (const place of [walker.step.from, walker.step.to]) {
      if (place === placeCount || places.includes(place)) continue;
      places.push(place);
      seats += start[place + 1] - start[place] + (reach.anyRoam ? members[place].length * places.length : 0);
    }
  }
  const unplaced = members[placeCount].filter((unit) =>
    places.some((place) => reach.pairAt(unitKind[unit], place) !== NO_PAIR),
  );
  const first = walker.below(Math.max(1, unplaced.length - REGION.unplaced));
  return {
    places: [...places, placeCount],
    units: [...places.flatMap((place) => members[place]), ...unplaced.slice(first, first + REGION.unplaced)],
  };
}
