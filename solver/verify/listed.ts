/** Whether what a result lists beside its assignments follows from them. */
import type { AttributeBalance, Load, PlaceBalance } from "../../shared/result.js";
import type { AllocationCheck } from "./allocation.js";
import type { Claims } from "./claims.js";
import { Faults } from "./faults.js";
import { type Name, text } from "./roster.js";
import { isPrinted } from "./total.js";

export function listFaults(
  claims: Claims,
  { places, unplaced = [], moved = [], friendless = [], loads = [] }: AllocationCheck,
): string[] {
  const faults = new Faults();
  if (claims.places) checkBalances(claims.places, places, faults);
  if (claims.unplaced) checkPeople(claims.unplaced, unplaced, ({ person }) => `${person} as unplaced`, faults);
  const move = ({ person, from, to }: { person: Name; from: Name; to?: Name }): string =>
    `${person} as moved from ${from} to ${to ?? "no place"}`;
  if (claims.moved) checkPeople(claims.moved, moved, move, faults);
  if (claims.friendless) checkPeople(claims.friendless, friendless, ({ person }) => `${person} as friendless`, faults);
  if (claims.loads) checkLoads(claims.loads, loads, faults);
  return faults.list();
}

function checkPeople<Row extends { person: Name; count?: number }>(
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

/** `size` is that of the numbers that a fraction comes from. Without it, the two must be equal. */
type Compare = (what: string, given: number | undefined, found: number | undefined, size?: number) => void;

function checkBalances(claimed: NonNullable<Claims["places"]>, places: PlaceBalance[], faults: Faults): void {
  const byId = new Map(places.map((place) => [place.id, place]));
  for (const { id, size, gap, counts, closed, balance = {} } of claimed) {
    const place = byId.get(text(id));
    if (!place) {
      faults.add(`the result lists ${id}, which is not a place`);
      continue;
    }
    const compare: Compare = (what, given, found, size = 0) => {
      if (given !== undefined && (found === undefined || !isPrinted(given, found, size))) {
        faults.add(
          `the result gives ${what} at ${id} as ${given}, but ${found === undefined ? "there is none" : `it is ${found}`}`,
        );
      }
    };
    compare("the size", size, place.size);
    compare("the gap", gap, place.gap);
    compareCounts("", counts, place.counts, compare);
    for (const [attribute, given] of Object.entries(balance)) {
      // zod passes over the key "__proto__", which may so hold anything.
      if (place.balance && Object.hasOwn(place.balance, attribute))
        compareAttribute(attribute, given ?? {}, place.balance[attribute], compare);
      else faults.add(`the result gives a balance of ${attribute} at ${id}, which the instance does not ask for`);
    }
    if (closed && !place.closed) faults.add(`the result says that ${id} is closed, but it is not`);
  }
}

function compareAttribute(
  name: string,
  given: Partial<AttributeBalance>,
  found: AttributeBalance,
  compare: Compare,
): void {
  const size = found.mean === undefined ? 0 : Math.abs(found.mean) + found.gap;
  compareCounts(`${name} `, given.counts, found.counts, compare);
  compare(`the mean of ${name}`, given.mean, found.mean, size);
  compare(`the gap in ${name}`, given.gap, found.gap, size);
  compare(`the tolerance of ${name}`, given.tolerance, found.tolerance, found.tolerance);
}

type Counts = AttributeBalance["counts"];

function compareCounts(prefix: string, given: Counts, found: Counts, compare: Compare): void {
  for (const [name, count] of Object.entries(given ?? {}))
    compare(`the count of ${prefix}${name}`, count, found && (Object.hasOwn(found, name) ? found[name] : 0));
}
