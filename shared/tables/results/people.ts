/** The tables of a result that have a row per person. */
import type { Result } from "../../result.js";
import type { Cell } from "../sheet.js";

interface Counted {
  count?: number;
}

const hasCounts = (rows: Counted[]): boolean => rows.some(({ count = 1 }) => count !== 1);

/** Everyone: those who are placed, and then the unplaced with a blank place. */
export function assignmentRows({ assignments = [], unplaced = [], moved }: Result): Cell[][] {
  const everyone: (Counted & { person: string; place?: string })[] = [...assignments, ...unplaced];
  const counted = hasCounts(everyone);
  const previous = new Map<string, string>();
  for (const { person, from } of moved ?? []) previous.set(person, from);
  const rows = everyone.map(({ person, place, count = 1 }) => {
    const row = counted ? [person, place ?? "", count] : [person, place ?? ""];
    if (!moved) return row;
    const from = previous.get(person);
    // Of a cohort, some may have moved while others stay.
    return from === undefined || from === place ? [...row, "no", ""] : [...row, "yes", from];
  });
  return [["person", "place", ...(counted ? ["count"] : []), ...(moved ? ["moved", "moved from"] : [])], ...rows];
}

export function unplacedRows({ unplaced = [] }: Result): Cell[][] {
  return withCounts(["person"], unplaced, ({ person }) => [person]);
}

export function moveRows({ moved = [] }: Result): Cell[][] {
  return withCounts(["person", "from", "to"], moved, ({ person, from, to = "" }) => [person, from, to]);
}

export function friendlessRows({ friendless = [] }: Result): Cell[][] {
  return [["person"], ...friendless.map(({ person }) => [person])];
}

function withCounts<Row extends Counted>(header: string[], rows: Row[], cellsOf: (row: Row) => Cell[]): Cell[][] {
  if (!hasCounts(rows)) return [header, ...rows.map(cellsOf)];
  return [[...header, "count"], ...rows.map((row) => [...cellsOf(row), row.count ?? 1])];
}
