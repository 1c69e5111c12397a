/**
 * The first half of the lottery. People, places and groups are renumbered in the order of their tickets before anything
 * is solved, so no algorithm ever sees the order of the input, and none can favour a name.
 */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { CheckedInstance } from "../../shared/instance/read.js";
import { gather } from "../arrays.js";
import type { Certificate } from "../explain/certificate.js";
import { drawOrder } from "./tickets.js";

/** An instance in drawn order. Each origin gives, for a drawn number, the number in the input. */
export interface Draw {
  seed: number;
  compact: CompactInstance;
  personOrigin: Int32Array;
  placeOrigin: Int32Array;
  groupOrigin: Int32Array;
}

export function draw({ instance: { people, places }, compact: given, groups }: CheckedInstance, seed: number): Draw {
  const personOrigin = drawOrder(seed, "people", people.length, (person) => String(people[person].id));
  const placeOrigin = drawOrder(seed, "places", places.length, (place) => String(places[place].id));
  const groupOrigin = drawOrder(seed, "groups", groups.length, (group) => groups[group]);
  const cellOrigin = new Int32Array(given.quotaMin.length);
  for (let place = 0, cell = 0; place < places.length; place++)
    for (let group = 0; group < groups.length; group++)
      cellOrigin[cell++] = placeOrigin[place] * groups.length + groupOrigin[group];

  const compact: CompactInstance = {
    ...given,
    ...movePeople(given, inverse(personOrigin), inverse(placeOrigin), inverse(groupOrigin)),
    placeTolerance: gather(given.placeTolerance, placeOrigin),
    minSize: gather(given.minSize, placeOrigin),
    capacity: gather(given.capacity, placeOrigin),
    quotaMin: gather(given.quotaMin, cellOrigin),
    quotaMax: gather(given.quotaMax, cellOrigin),
  };
  return { seed, compact, personOrigin, placeOrigin, groupOrigin };
}

/** The certificate by the input's numbers, and in its order. The first group has a meaning of its own, and stays first. */
export function inInputOrder(certificate: Certificate, { personOrigin, placeOrigin, groupOrigin }: Draw): Certificate {
  const { places, groups, people } = certificate;
  const restore = (drawn: number[], origin: Int32Array): number[] =>
    drawn.map((number) => origin[number]).sort((a, b) => a - b);
  return {
    ...certificate,
    places: restore(places, placeOrigin),
    groups: [...restore(groups.slice(0, 1), groupOrigin), ...restore(groups.slice(1), groupOrigin)],
    ...(people && { people: restore(people, personOrigin) }),
  };
}

function inverse(origin: Int32Array): Int32Array {
  const drawn = new Int32Array(origin.length);
  for (let number = 0; number < origin.length; number++) drawn[origin[number]] = number;
  return drawn;
}

/** Reads in input order and writes all over, which memory forgives more readily than the reverse. */
function movePeople(
  given: CompactInstance,
  drawnPerson: Int32Array,
  drawnPlace: Int32Array,
  drawnGroup: Int32Array,
): Pick<CompactInstance, "group" | "count" | "anywhere" | "start" | "pairPlace" | "pairCost"> {
  const { personCount } = given;
  const group = new Int32Array(personCount);
  const count = new Float64Array(personCount).fill(1);
  const anywhere = new Uint8Array(personCount);
  const start = new Int32Array(personCount + 1);
  for (let person = 0; person < personCount; person++) {
    const to = drawnPerson[person];
    group[to] = drawnGroup[given.group[person]];
    start[to + 1] = given.start[person + 1] - given.start[person];
    if (given.count[person] !== 1) count[to] = given.count[person];
    if (given.anywhere[person]) anywhere[to] = 1;
  }
  for (let person = 0; person < personCount; person++) start[person + 1] += start[person];

  const pairPlace = new Int32Array(given.pairPlace.length);
  const pairCost = given.pairCost && new Float64Array(pairPlace.length);
  const firstPair = drawnPerson.map((to) => start[to]);
  for (let person = 0; person < personCount; person++) {
    for (let pair = given.start[person], to = firstPair[person]; pair < given.start[person + 1]; pair++, to++) {
      pairPlace[to] = drawnPlace[given.pairPlace[pair]];
      if (pairCost && given.pairCost) pairCost[to] = given.pairCost[pair];
    }
  }
  return { group, count, anywhere, start, pairPlace, pairCost };
}
