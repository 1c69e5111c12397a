import type { Instance } from "../../shared/instance/schema.js";

/** People in three groups, 30 to a place, each free to go to one of three places nearby. It balances exactly. */
export function neighbourhoods(people: number): Instance {
  const placeCount = Math.max(3, Math.ceil(people / 30));
  const place = (index: number): string => `v${index % placeCount}`;
  return {
    tolerance: 1,
    places: Array.from({ length: placeCount }, (_, index) => ({ id: place(index), capacity: 34 })),
    people: Array.from({ length: people }, (_, index) => {
      const first = Math.floor(index / 30) + placeCount - (index % 7 > 3 ? 1 : 0);
      return { id: `u${index}`, group: `g${index % 3}`, eligible: [first, first + 1, first + 2].map(place) };
    }),
  };
}
