import type { Instance, Place, PlacedInstance } from "./schema.js";

export function teamCount({ count, size = 1 }: NonNullable<Instance["teams"]>, people: Instance["people"]): number {
  return count ?? Math.ceil(people.reduce((sum, person) => sum + (person.count ?? 1), 0) / size);
}

export function teamsNamed(count: number): Place[] {
  return Array.from({ length: count }, (_, team) => ({ id: `Team ${team + 1}` }));
}

/** A valid instance with the places that `teams` stands for. */
export function withPlaces(instance: Instance): PlacedInstance {
  const { places, teams = { count: 0 }, people } = instance;
  return { ...instance, places: places ?? teamsNamed(teamCount(teams, people)) };
}
