import type { Limit, PlacedInstance } from "../../shared/instance/schema.js";
import type { Load, PlaceBalance } from "../../shared/result.js";
import type { Faults } from "./faults.js";
import { type Roster, text } from "./roster.js";

/** Checks every limit, and returns the loads of the pooled ones. A closed place is exempt from the others. */
export function checkLimits(
  { limits = [] }: PlacedInstance,
  roster: Roster,
  places: PlaceBalance[],
  faults: Faults,
): Load[] {
  const loads: Load[] = [];
  for (const [index, limit] of limits.entries()) {
    const { id, min, max, pooled } = limit;
    const name = id === undefined ? `limits[${index}]` : `the limit ${id}`;
    const covered = limit.places?.map((place) => places[roster.placeNumber.get(text(place)) as number]) ?? places;
    if (!pooled) {
      for (const place of covered)
        if (!place.closed) keep(limit, place.size, `${place.id}, under ${name}, has`, faults);
      continue;
    }
    const size = covered.reduce((sum, place) => sum + place.size, 0);
    keep(limit, size, `the places of ${name} together have`, faults);
    loads.push({
      limit: index,
      ...(id !== undefined && { id: text(id) }),
      size,
      ...(min !== undefined && { min }),
      ...(max !== undefined && { max }),
    });
  }
  return loads;
}

function keep({ min = 0, max = Infinity, orNone }: Limit, size: number, subject: string, faults: Faults): void {
  if (size > max) faults.add(`${subject} ${size}, over the maximum of ${max}`);
  if (size < min && !(orNone && size === 0)) faults.add(`${subject} ${size}, under the minimum of ${min}`);
}
