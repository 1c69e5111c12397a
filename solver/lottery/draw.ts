/**
 * The first half of the lottery. People, places and groups are renumbered in the order of their tickets before anything
 * is solved, so no algorithm ever sees the order of the input, and none can favour a name.
 */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { CheckedInstance } from "../../shared/instance/read.js";
import { drawOrder } from "./tickets.js";

/** Each origin gives, for a drawn number, the number in the input. */
export interface Draw {
  seed: number;
  personOrigin: Int32Array;
  placeOrigin: Int32Array;
  groupOrigin: Int32Array;
}

export function drawLots({ instance: { people, places }, groups, compact }: CheckedInstance, seed: number): Draw {
  return {
    seed,
    personOrigin: drawOrder(seed, "people", people.length, (person) => String(people[person].id)),
    placeOrigin: drawOrder(seed, "places", places.length, (place) => String(places[place].id)),
    groupOrigin: drawOrder(seed, "groups", compact.groupCount, (group) => groups[group] ?? ""),
  };
}

/** For each drawn cell, its number in the input. */
export function cellOriginOf({ placeOrigin, groupOrigin }: Draw): Int32Array {
  const cellOrigin = new Int32Array(placeOrigin.length * groupOrigin.length);
  for (let place = 0, cell = 0; place < placeOrigin.length; place++)
    for (let group = 0; group < groupOrigin.length; group++)
      cellOrigin[cell++] = placeOrigin[place] * groupOrigin.length + groupOrigin[group];
  return cellOrigin;
}

/** The draw that leaves an instance in its own order. */
export function asListed({ personCount, placeCount, groupCount }: CompactInstance, seed: number): Draw {
  const upTo = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);
  return { seed, personOrigin: upTo(personCount), placeOrigin: upTo(placeCount), groupOrigin: upTo(groupCount) };
}
