/** Whether what a result lists beside its assignments follows from them. */
import type { Load, PlaceBalance } from "../../shared/result.js";
import type { AllocationCheck } from "./allocation.js";
import type { Claims } from "./claims.js";
import { Faults } from "./faults.js";
import { text } from "./roster.js";

type Name = string | number;

export function listFaults(
  claims: Claims,
  { places, unplaced = [], moved = [], loads = [] }: AllocationCheck,
): string[] {
  const faults = new Faults();
  if (claims.places) checkBalances(claims.places, places, faults);
  if (claims.unplaced) checkPeople(claims.unplaced, unplaced, ({ person }) => `${person} as unplaced`, faults);
  const move = ({ person, from, to }: { person: Name; from: Name; to?: Name }): string =>
    `${person} as moved from ${from} to ${to ?? "no place"}`;
  if (claims.moved) checkPeople(claims.moved, moved, move, faults);
  if (claims.loads) checkLoads(claims.loads, loads, faults);
  return faults.list();
}

function checkPeople<Row extends { count?: number }>(
  claimed: Row[],
  found: Row[],
  describe: (row: Row) => string,
  faults: Faults,
): void {
  const surplus = new Map<string, number>();
  for (const [rows, sign] of [
    [claimed, 1],
    [found, -1],
  ] as const)
    for (const row of rows) surplus.set(describe(row), (surplus.get(describe(row)) ?? 0) + sign * (row.count ?? 1));
  for (const [what, people] of surplus)
    if (people !== 0) faults.add(`the result ${people > 0 ? "wrongly lists" : "does not list"} ${what}`);
}

function checkLoads(claimed: Pick<Load, "limit" | "size">[], loads: Load[], faults: Faults): void {
  const sizes = new Map(loads.map(({ limit, size }) => [limit, size]));
  for (const { limit, size } of claimed)
    if (sizes.get(limit) !== size)
      faults.add(
        `the result gives the load of limits[${limit}] as ${size}, but it is ${sizes.get(limit) ?? "no pooled limit"}`,
      );
}

function checkBalances(claimed: NonNullable<Claims["places"]>, places: PlaceBalance[], faults: Faults): void {
  const byId = new Map(places.map((place) => [place.id, place]));
  for (const { id, size, gap, counts = {}, closed } of claimed) {
    const place = byId.get(text(id));
    if (!place) {
      faults.add(`the result lists ${id}, which is not a place`);
      continue;
    }
    const compare = (what: string, given: number | undefined, found: number): void => {
      if (given !== undefined && given !== found) {
        faults.add(`the result gives ${what} at ${id} as ${given}, but it is ${found}`);
      }
    };
    compare("the size", size, place.size);
    compare("the gap", gap, place.gap);
    for (const [group, count] of Object.entries(counts)) {
      compare(`the count of ${group}`, count, Object.hasOwn(place.counts, group) ? place.counts[group] : 0);
    }
    if (closed && !place.closed) faults.add(`the result says that ${id} is closed, but it is not`);
  }
}
