/** A pin leaves a person one place, at the cost that it has among their choices. */
import type { Person, PlacedInstance } from "./schema.js";

export type Wishes = Pick<Person, "eligible" | "costs">;

/** A copy of a person who must be at the place. One that was not among their choices costs one more than the last. */
export function pinnedTo(person: Person, place: string, instance: PlacedInstance): Person {
  const { costs, ...rest } = person;
  const placeIds = costs && !person.eligible ? instance.places.map(({ id }) => String(id)) : [];
  const cost = costOfPin(person, place, placeIds);
  return {
    ...rest,
    eligible: [place],
    ...(cost !== undefined && { costs: [cost] }),
    ...(instance.allowUnplaced && { mustBePlaced: true }),
  };
}

/** Undefined for someone who has no costs. */
export function costOfPin(wishes: Wishes, place: string, placeIds: string[]): number | undefined {
  const { costs = [] } = wishes;
  if (costs.length === 0) return undefined;
  return costAt(wishes, place, placeIds) ?? costs.reduce((a, b) => Math.max(a, b)) + 1;
}

/** 1 for the cheapest; equal costs share a rank, as in a result's `choices`. Undefined without costs, or if it is not eligible. */
export function rankOf(wishes: Wishes, place: string, placeIds: string[]): number | undefined {
  const cost = costAt(wishes, place, placeIds);
  return cost === undefined ? undefined : new Set(wishes.costs?.filter((other) => other < cost)).size + 1;
}

/** What a place that was not among the choices counts as, in an average. */
export function rankAfterLast({ costs }: Wishes): number {
  return new Set(costs).size + 1;
}

function costAt({ eligible, costs }: Wishes, place: string, placeIds: string[]): number | undefined {
  return costs?.[(eligible ?? placeIds).findIndex((id) => String(id) === place)];
}
