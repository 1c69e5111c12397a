/**
 * The first half of the lottery. People, places and groups are renumbered in the order of their tickets before anything
 * is solved, so no algorithm ever sees the order of the input, and none can favour a name.
 */
import type { CheckedInstance } from "../../shared/instance/read.js";
import type { Certificate } from "../explain/certificate.js";
import { drawOrder } from "./tickets.js";

/** Each origin gives, for a drawn number, the number in the input. */
export interface Draw {
  seed: number;
  personOrigin: Int32Array;
  placeOrigin: Int32Array;
  groupOrigin: Int32Array;
}

export function drawLots({ instance: { people, places }, groups }: CheckedInstance, seed: number): Draw {
  return {
    seed,
    personOrigin: drawOrder(seed, "people", people.length, (person) => String(people[person].id)),
    placeOrigin: drawOrder(seed, "places", places.length, (place) => String(places[place].id)),
    groupOrigin: drawOrder(seed, "groups", groups.length, (group) => groups[group]),
  };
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
