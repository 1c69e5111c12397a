import type { Instance } from "../../solver/index.js";
import { range } from "./draft.js";
import { distinct, seededRandom, weighted } from "./random.js";

const PEOPLE_PER_PLACE = 20;
const CHOICES = 5;

/** Each ranks five places, of which some are seven times as popular as others. */
export function ranked(size: number, capacity: number, groupCount = 0): Instance {
  const random = seededRandom(1);
  const places = range(Math.ceil(size / PEOPLE_PER_PLACE));
  const draw = weighted(
    random,
    places.map((place) => (1 + (place % 50)) ** -0.5),
  );
  return {
    places: places.map((place) => ({ id: `v${place}`, capacity })),
    people: range(size).map((person) => ({
      id: `u${person}`,
      group: groupCount > 0 ? random.int(groupCount) : undefined,
      eligible: distinct(CHOICES, draw).map((place) => `v${place}`),
      costs: range(CHOICES).map((rank) => rank + 1),
    })),
  };
}
