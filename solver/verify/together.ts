import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { Faults } from "./faults.js";
import type { Name } from "./roster.js";
import { NOWHERE } from "./whereabouts.js";

export function checkTogether(
  { together = [], places }: PlacedInstance,
  placeOf: (id: Name) => number,
  faults: Faults,
): void {
  const where = (id: Name): string =>
    `${id} is ${placeOf(id) === NOWHERE ? "unplaced" : `at ${places[placeOf(id)].id}`}`;
  for (const set of together) {
    const stray = set.find((id) => placeOf(id) !== placeOf(set[0]));
    if (stray !== undefined)
      faults.add(`${set[0]} and ${stray} must be together, but ${where(set[0])} and ${where(stray)}`);
  }
}
