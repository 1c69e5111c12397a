/** The way back from people's places to seats, for an allocation that a solve is given. Who had which is forgotten. */
import { firstPassing } from "../arithmetic.js";
import type { Merged } from "../problem/merge.js";
import type { Matching } from "../problem/problem.js";
import { type Placement, UNPLACED } from "./deal.js";
import type { Draw } from "./draw.js";

/** The people of a draw, by its numbers. They are at none but its places. */
export function asDrawn({ place, splits }: Placement, { personOrigin, placeOrigin }: Draw): Placement {
  const drawnPlace = new Int32Array(placeOrigin.reduce((most, origin) => Math.max(most, origin + 1), 0));
  for (const [own, origin] of placeOrigin.entries()) drawnPlace[origin] = own;
  const drawn = (origin: number): number => (origin === UNPLACED ? origin : drawnPlace[origin]);
  const own: Placement = { place: personOrigin.map((origin) => drawn(place[origin])), splits: new Map() };
  for (let person = 0; splits.size > 0 && person < personOrigin.length; person++) {
    const split = splits.get(personOrigin[person]);
    if (split) own.splits.set(person, new Map([...split].map(([origin, people]) => [drawn(origin), people])));
  }
  return own;
}

/** Each of a person's places, with how many of their `count` are there. The unplaced are at `nowhere`. */
export function forEachSeat(
  { place, splits }: Placement,
  count: Float64Array,
  nowhere: number,
  visit: (person: number, place: number, people: number) => void,
): void {
  for (let person = 0; person < place.length; person++) {
    const split = count[person] > 1 ? splits.get(person) : undefined;
    if (!split) visit(person, place[person] === UNPLACED ? nowhere : place[person], count[person]);
    else for (const [at, people] of split) visit(person, at === UNPLACED ? nowhere : at, people);
  }
}

/** `placement` and `count` are by the numbers of `merged`, which has lost no pairs. */
export function matchingOf(merged: Merged, placement: Placement, count: Float64Array): Matching {
  const { rowStart, pairPlace } = merged.problem;
  const matching = new Float64Array(pairPlace.length);
  forEachSeat(placement, count, merged.realPlaces, (person, place, people) => {
    const row = merged.personRow[person];
    matching[firstPassing(rowStart[row], rowStart[row + 1] - 1, (pair) => pairPlace[pair] >= place)] += people;
  });
  return matching;
}
