import type { Limit, PlacedInstance } from "../../shared/instance/schema.js";
import type { Load, PlaceBalance } from "../../shared/result.js";
import type { Faults } from "./faults.js";
import { type Roster, text } from "./roster.js";
import type { Whereabouts } from "./whereabouts.js";
import { keyOf, matcherOf, selectsSome, type Who } from "./who.js";

/** Checks every limit, and returns the loads of the pooled ones. A closed place is exempt from the others. */
export function checkLimits(
  instance: PlacedInstance,
  roster: Roster,
  whereabouts: Whereabouts,
  places: PlaceBalance[],
  faults: Faults,
): Load[] {
  const loads: Load[] = [];
  const sizesOf = sizesByWho(instance, whereabouts);
  for (const [index, limit] of (instance.limits ?? []).entries()) {
    const { id, who, min, max, pooled } = limit;
    const selected = selectsSome(who) ? sizesOf(who) : undefined;
    const sizeAt = (place: number): number => selected?.[place] ?? places[place].size;
    const whom = selectsSome(who)
      ? ` with ${Object.entries(who)
          .map((pair) => pair.join(" "))
          .join(" and ")}`
      : "";
    const name = id === undefined ? `limits[${index}]` : `the limit ${id}`;
    const covered = limit.places?.map((place) => roster.placeNumber.get(text(place)) as number) ?? [...places.keys()];
    if (!pooled) {
      for (const place of covered) {
        const breach = !places[place].closed && breachOf(limit, sizeAt(place));
        if (breach) faults.add(`${places[place].id}, under ${name}, has ${sizeAt(place)}${whom}, ${breach}`);
      }
      continue;
    }
    const size = covered.reduce((sum, place) => sum + sizeAt(place), 0);
    const breach = breachOf(limit, size);
    if (breach) faults.add(`the places of ${name} together have ${size}${whom}, ${breach}`);
    loads.push({
      limit: index,
      ...(id !== undefined && { id: text(id) }),
      ...(selectsSome(who) && { who }),
      size,
      ...(min !== undefined && { min }),
      ...(max !== undefined && { max }),
    });
  }
  return loads;
}

function breachOf({ min = 0, max = Infinity, orNone }: Limit, size: number): string | false {
  if (size > max) return `over the maximum of ${max}`;
  return size < min && !(orNone && size === 0) && `under the minimum of ${min}`;
}

/** Per place, how many match. Each different `who` is counted once. */
function sizesByWho({ people, places }: PlacedInstance, whereabouts: Whereabouts): (who: Who) => Float64Array {
  const matching = matcherOf(people);
  const known = new Map<string, Float64Array>();
  const counted = (who: Who): Float64Array => {
    const sizes = new Float64Array(places.length);
    for (const person of matching(who)) {
      whereabouts.forEachSeat(person, (place, count) => {
        sizes[place] += count;
      });
    }
    known.set(keyOf(who), sizes);
    return sizes;
  };
  return (who) => known.get(keyOf(who)) ?? counted(who);
}
