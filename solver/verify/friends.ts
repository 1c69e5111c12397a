import type { PlacedInstance } from "../../shared/instance/schema.js";
import { type Name, text } from "./roster.js";
import { NOWHERE, type Whereabouts } from "./whereabouts.js";

/** Those who are placed, name friends, and are with none of them. */
export function friendlessOf(
  { people }: PlacedInstance,
  whereabouts: Whereabouts,
  placeOf: (id: Name) => number,
): { person: string }[] {
  return people
    .filter(({ friends = [] }, person) => {
      const place = whereabouts.placeOf(person);
      return friends.length > 0 && place !== NOWHERE && !friends.some((friend) => placeOf(friend) === place);
    })
    .map(({ id }) => ({ person: text(id) }));
}
