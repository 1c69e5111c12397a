/** The lists of a result as short tables of text, for the terminal and the console. */
import type { Load, Result } from "../result.js";
import { choiceName, NO_PLACE } from "./choices.js";
import { count, headcount, percent, plural } from "./numbers.js";
import { isProven, proofNote } from "./objectives.js";
import { tradeoffOf } from "./tradeoff.js";

const ROWS_LISTED = 20;

export interface Listing {
  title: string;
  headers: string[];
  /** An `l` or an `r` for each column. */
  alignment: string;
  rows: string[][];
  /** Counts what was left out, such as "and 12 more people". */
  more?: string;
}

/** Those that are not empty. Lists of people, places and limits are cut to `ROWS_LISTED`. */
export function listingsOf(result: Result): Listing[] {
  return [
    unplacedListing(result),
    moveListing(result),
    closedListing(result),
    loadListing(result),
    tradeoffListing(result),
  ].filter(({ rows }) => rows.length > 0);
}

function andMore(hidden: number, one: string, many = `${one}s`): string | undefined {
  return hidden > 0 ? `and ${plural(hidden, `more ${one}`, `more ${many}`)}` : undefined;
}

function peopleListing<Row extends { person: string; count?: number }>(
  title: string,
  all: Row[],
  columns: Record<string, (row: Row) => string> = {},
): Listing {
  const shown = all.slice(0, ROWS_LISTED);
  const hasCounts = headcount(shown) > shown.length;
  const names = ["person", ...Object.keys(columns)];
  return {
    title,
    headers: hasCounts ? [...names, "count"] : names,
    alignment: "l".repeat(names.length) + (hasCounts ? "r" : ""),
    rows: shown.map((row) => [
      row.person,
      ...Object.values(columns).map((cell) => cell(row)),
      ...(hasCounts ? [count(row.count ?? 1)] : []),
    ]),
    more: andMore(headcount(all) - headcount(shown), "person", "people"),
  };
}

function unplacedListing({ unplaced = [] }: Result): Listing {
  return peopleListing("Unplaced", unplaced);
}

function moveListing({ moved = [] }: Result): Listing {
  return peopleListing("Moved", moved, { from: ({ from }) => from, to: ({ to }) => to ?? `(${NO_PLACE})` });
}

function closedListing({ places = [] }: Result): Listing {
  const closed = places.filter((place) => place.closed);
  return {
    title: "Closed",
    headers: ["place"],
    alignment: "l",
    rows: closed.slice(0, ROWS_LISTED).map(({ id }) => [id]),
    more: andMore(closed.length - ROWS_LISTED, "place"),
  };
}

/** A limit without an id goes by its path in the instance. */
export function limitName({ id, limit }: Load): string {
  return id ?? `limits[${limit}]`;
}

/** Of many limits, those with the least room left. */
function loadListing({ loads = [] }: Result): Listing {
  const room = ({ size, max = Number.MAX_SAFE_INTEGER }: Load): number => max - size;
  const shown = loads.length <= ROWS_LISTED ? loads : loads.toSorted((a, b) => room(a) - room(b)).slice(0, ROWS_LISTED);
  const more = andMore(loads.length - ROWS_LISTED, "limit");
  return {
    title: "Loads",
    headers: ["limit", "people", "allowed"],
    alignment: "lrl",
    rows: shown.map((load) => [limitName(load), count(load.size), allowed(load)]),
    more: more && `${more}, none with less room`,
  };
}

function allowed({ min, max }: Load): string {
  if (max === undefined) return min ? `at least ${count(min)}` : "any number";
  return min ? `${count(min)} to ${count(max)}` : `at most ${count(max)}`;
}

function tradeoffListing(result: Result): Listing {
  const { labels, ranks, points } = tradeoffOf(result);
  const figures = ["tolerance", ...labels, ...(ranks > 0 ? [choiceName(0)] : [])];
  const rows = points.map(({ tolerance, status, standings, choices }) => {
    const open = standings.find((standing) => standing && !isProven(standing));
    const doubt = status === "feasible" && open && proofNote(open);
    return [
      count(tolerance),
      ...standings.map((standing) => (standing?.value === undefined ? "–" : count(standing.value))),
      ...(ranks > 0 ? [choices ? percent(choices[0] ?? 0, result.structure.people) : "–"] : []),
      doubt ? `${status} (${open.label}: ${doubt})` : status,
    ];
  });
  return { title: "Trade-off", headers: [...figures, "status"], alignment: `${"r".repeat(figures.length)}l`, rows };
}
