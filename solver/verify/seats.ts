/** The sizes that a certificate counts with: the places' own, narrowed by the limits that it names. */
import type { Limit, Place } from "../../shared/instance/schema.js";
import { text } from "./roster.js";

export interface Seats {
  id: string;
  capacity: number;
  /** The fewest people that the place must have in any case, and if it has any. */
  minSize: number;
  minIfOpen: number;
}

export interface Pool {
  places: string[];
  min: number;
  max: number;
}

export const sum = <Item>(items: Item[], value: (item: Item) => number): number =>
  items.reduce((total, item) => total + value(item), 0);

/** `everywhere` are the ids of all places. A limit on several places together is returned as a pool. */
export function seatsAt(places: Place[], limits: Limit[], everywhere: string[]): { seats: Seats[]; pools: Pool[] } {
  const byId = new Map(
    places.map(({ id, capacity = Infinity, minSize = 0, optional }) => [
      text(id),
      { id: text(id), capacity, minSize: optional ? 0 : minSize, minIfOpen: minSize, optional },
    ]),
  );
  const pools: Pool[] = [];
  for (const { places: listed = everywhere, min = 0, max = Infinity, orNone, pooled } of limits) {
    if (pooled && listed.length > 1) {
      pools.push({ places: listed.map(text), min: orNone ? 0 : min, max });
      continue;
    }
    for (const own of listed.flatMap((id) => byId.get(text(id)) ?? [])) {
      own.capacity = Math.min(own.capacity, max);
      own.minIfOpen = Math.max(own.minIfOpen, min);
      if (!orNone && (pooled || !own.optional)) own.minSize = Math.max(own.minSize, min);
    }
  }
  return { seats: [...byId.values()], pools };
}

function outside(seats: Seats[], pools: Pool[]): Seats[] {
  const pooled = new Set(pools.flatMap(({ places }) => places));
  return seats.filter(({ id }) => !pooled.has(id));
}

export function mostSeated(seats: Seats[], pools: Pool[]): number {
  return sum(pools, ({ max }) => max) + sum(outside(seats, pools), ({ capacity }) => capacity);
}

/** Nothing unless the pools lie within the places, and share none. */
export function fewestSeated(seats: Seats[], pools: Pool[]): number | undefined {
  const rest = outside(seats, pools);
  if (sum(pools, ({ places }) => places.length) + rest.length !== seats.length) return undefined;
  return sum(pools, ({ min }) => min) + sum(rest, ({ minSize }) => minSize);
}

/** The minimum sizes of as few places as can seat `people`, the smallest taken first. */
export function fewestOnceOpen(seats: Seats[], people: number): number {
  const mayClose = ({ minSize, minIfOpen }: Seats): boolean => minIfOpen > Math.max(1, minSize);
  const others = seats.filter((place) => !mayClose(place));
  const largestFirst = seats.filter(mayClose).sort((a, b) => (a.capacity === b.capacity ? 0 : b.capacity - a.capacity));
  let opened = 0;
  for (let held = sum(others, ({ capacity }) => capacity); held < people && opened < largestFirst.length; )
    held += largestFirst[opened++].capacity;
  const smallestFirst = largestFirst.map(({ minIfOpen }) => minIfOpen).sort((a, b) => a - b);
  return sum(others, ({ minSize }) => minSize) + sum(smallestFirst.slice(0, opened), Number);
}
