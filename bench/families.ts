/** Ten families of made-up instances. The same family, size and seed always give the same instance. */
import type { Instance } from "../shared/instance/schema.js";
import { city } from "./families/city.js";
import { type Draft, plainPlaces, publish } from "./families/draft.js";
import { corridor, fewPlaces, nearTree, sparse, tight, twins } from "./families/planted.js";
import { type Random, seededRandom } from "./families/random.js";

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

export type Family = keyof typeof DRAFTS;
export const FAMILIES = Object.keys(DRAFTS) as Family[];

/** An instance of about `size` people. */
export function generate(family: Family, size: number, seed = 1): Instance {
  const random = seededRandom(seed);
  return publish(random, DRAFTS[family](random, size));
}
