import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { Faults } from "./faults.js";
import type { Name } from "./roster.js";
import { NOWHERE } from "./whereabouts.js";

export function checkApart(
  { apart = [], places }: PlacedInstance,
  placeOf: (id: Name) => number,
  faults: Faults,
): void {
  for (const set of apart) {
    const taken = new Map<number, Name>();
    for (const id of set) {
      const place = placeOf(id);
      if (taken.has(place))
        faults.add(`${taken.get(place)} and ${id} must be apart, but both are at ${places[place].id}`);
      else if (place !== NOWHERE) taken.set(place, id);
    }
  }
}
