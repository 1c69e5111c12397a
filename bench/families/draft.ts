import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { Random } from "./random.js";

/** An instance whose groups and places are still numbers. */
export interface Draft {
  groupCount: number;
  tolerance: number | "min";
  places: { capacity?: number }[];
  people: { group: number; eligible: number[]; costs?: number[] }[];
}

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
export const plainPlaces = (count: number): Draft["places"] => range(count).map(() => ({}));

/** Names and shuffles everything, so that no order gives a hidden solution away. */
export function publish(random: Random, { groupCount, tolerance, places, people }: Draft): PlacedInstance {
  const name = random.shuffle(range(places.length));
  return {
    groups: range(groupCount).map((group) => `g${group}`),
    tolerance,
    places: places.map((rules, place) => ({ id: `v${name[place]}`, ...rules })).sort((a, b) => (a.id < b.id ? -1 : 1)),
    people: random.shuffle(people).map(({ group, eligible, costs }, person) => {
      const order = random.shuffle(range(eligible.length));
      return {
        id: `u${person}`,
        group: `g${group}`,
        eligible: order.map((i) => `v${name[eligible[i]]}`),
        ...(costs && { costs: order.map((i) => costs[i]) }),
      };
    }),
  };
}
