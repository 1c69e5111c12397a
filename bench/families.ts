/** Families of made-up instances. The same family, size and seed always give the same instance. */
import type { PlacedInstance } from "../shared/instance/schema.js";
import { city } from "./families/city.js";
import { type Draft, plainPlaces, publish } from "./families/draft.js";
import { corridor, fewPlaces, nearTree, sparse, tight, twins } from "./families/planted.js";
import { type Random, seededRandom } from "./families/random.js";
import { lateChanges, oversubscribed, projects } from "./families/rosters.js";

const withoutCosts = (draft: Draft): Draft => ({
  ...draft,
  people: draft.people.map(({ group, eligible }) => ({ group, eligible })),
});
const withoutCapacities = (draft: Draft): Draft => ({ ...draft, places: plainPlaces(draft.places.length) });

const DRAFTS = {
  "near-tree": nearTree,
  corridor,
  "few-places": fewPlaces,
  twins,
  "two-groups": (random, size) => withoutCapacities(city(random, size, 2, 12)),
  sparse,
  city: (random, size) => withoutCosts(city(random, size, 4, 20)),
  "city-cost": (random, size) => city(random, size, 4, 20),
  "city-fairest": (random, size) => withoutCosts(city(random, size, 4, "min")),
  tight,
} satisfies Record<string, (random: Random, size: number) => Draft>;

const ROSTERS = {
  oversubscribed: (random: Random, size: number, seed: number): PlacedInstance =>
    oversubscribed(random, generate("city-cost", size, seed)),
  projects,
  "late-changes": lateChanges,
};

export type PlainFamily = keyof typeof DRAFTS;
export type RosterFamily = keyof typeof ROSTERS;
export type Family = PlainFamily | RosterFamily;
export const PLAIN_FAMILIES = Object.keys(DRAFTS) as PlainFamily[];
export const ROSTER_FAMILIES = Object.keys(ROSTERS) as RosterFamily[];

export const isRoster = (family: Family): family is RosterFamily => family in ROSTERS;

/** An instance of about `size` people. */
export function generate(family: Family, size: number, seed = 1): PlacedInstance {
  // A stream of its own, as a roster may build on the plain family of the same seed.
  if (isRoster(family)) return ROSTERS[family](seededRandom(seed + 1), size, seed);
  const random = seededRandom(seed);
  return publish(random, DRAFTS[family](random, size));
}
