/** The lists of a result as short tables of text, for the terminal and the console. */
import type { Load, Result } from "../result.js";
import type { Shift } from "../why-not.js";
import { type AttributePlace, type AttributeView, attributesOf, figureOf, viewOf } from "./attributes.js";
import { costsAreRanks, NO_PLACE } from "./choices.js";
import { averageRank } from "./figures.js";
import { count, fixed, headcount, percent, plural } from "./numbers.js";
import { verdictOf } from "./outcome.js";
import { peopleIn, seriesOf } from "./series.js";
import { tradeoffOf } from "./tradeoff.js";

const ROWS_LISTED = 20;
const VALUES_LISTED = 6;

export interface Listing {
  title: string;
  headers: string[];
  /** An `l` or an `r` for each column. */
  alignment: string;
  rows: string[][];
  /** Counts what was left out, such as "and 12 more people". */
  more?: string;
}

/** Those that are not empty. Lists of people, places, limits and attributes are cut to `ROWS_LISTED`. */
export function listingsOf(result: Result): Listing[] {
  return [
    unplacedListing(result),
    moveListing(result),
    friendlessListing(result),
    closedListing(result),
    loadListing(result),
    tradeoffListing(result),
    attributeListing(result),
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

export function shiftListing(shifts: Shift[]): Listing {
  const name = (place: string | undefined): string => place ?? `(${NO_PLACE})`;
  return peopleListing("Who else would move", shifts, { from: ({ from }) => name(from), to: ({ to }) => name(to) });
}

export function friendlessListing({ friendless = [] }: Pick<Result, "friendless">): Listing {
  return peopleListing("Without a friend", friendless);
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

/** Whom a limit counts, such as "gender = F and year = 2". */
export function whoOf({ who }: Load): string {
  return who
    ? Object.entries(who)
        .map((pair) => pair.join(" = "))
        .join(" and ")
    : "everyone";
}

/** Of many limits, those with the least room left. */
export function loadListing({ loads = [] }: Result): Listing {
  const room = ({ size, max = Number.MAX_SAFE_INTEGER }: Load): number => max - size;
  const shown = loads.length <= ROWS_LISTED ? loads : loads.toSorted((a, b) => room(a) - room(b)).slice(0, ROWS_LISTED);
  const more = andMore(loads.length - ROWS_LISTED, "limit");
  const selects = shown.some(({ who }) => who);
  return {
    title: "Loads",
    headers: ["limit", ...(selects ? ["who"] : []), "people", "allowed"],
    alignment: selects ? "llrl" : "lrl",
    rows: shown.map((load) => [limitName(load), ...(selects ? [whoOf(load)] : []), count(load.size), allowed(load)]),
    more: more && `${more}, none with less room`,
  };
}

function allowed({ min, max }: Load): string {
  if (max === undefined) return min ? `at least ${count(min)}` : "any number";
  return min ? `${count(min)} to ${count(max)}` : `at most ${count(max)}`;
}

/** The cost is left out where the average rank says as much. */
export function tradeoffListing(result: Result): Listing {
  const { labels, ranks, points } = tradeoffOf(result);
  const showsCost = points.some((point) => point.cost !== undefined && !costsAreRanks(point));
  const isShown = (_: unknown, column: number): boolean => showsCost || labels[column] !== "cost";
  const figures = ["tolerance", ...(ranks > 0 ? ["first choices", "average rank"] : []), ...labels.filter(isShown)];
  const rows = points.map((point) => {
    const { tolerance, standings, choices = [] } = point;
    const average = averageRank(choices);
    const ofChoices = average ? [percent(choices[0], result.structure.people), fixed(average, 2)] : ["–", "–"];
    return [
      count(tolerance),
      ...(ranks > 0 ? ofChoices : []),
      ...standings.filter(isShown).map((standing) => (standing?.value === undefined ? "–" : count(standing.value))),
      verdictOf(point),
    ];
  });
  return { title: "Trade-off", headers: [...figures, "result"], alignment: `${"r".repeat(figures.length)}l`, rows };
}

/** For each value, or the mean: the least and the most that a place has, closed places apart. */
export function attributeListing({ places = [] }: Pick<Result, "places">): Listing {
  const open = places.filter(({ closed }) => !closed);
  const attributes = attributesOf(open);
  return {
    title: "Balance by attribute",
    headers: ["attribute", "largest gap", "value", "per place"],
    alignment: "llll",
    rows: attributes.slice(0, ROWS_LISTED).flatMap((attribute) => attributeRows(viewOf(open, attribute))),
    more: andMore(attributes.length - ROWS_LISTED, "attribute"),
  };
}

function attributeRows(view: AttributeView): string[][] {
  const { attribute, isMean, tolerance, places } = view;
  const range = (of: (place: AttributePlace) => number | undefined): string => {
    const sorted = Float64Array.from(places.flatMap((place) => of(place) ?? [])).sort();
    return [...new Set([sorted.at(0), sorted.at(-1)].map((end) => figureOf(view, end)))].join(" to ");
  };
  const largestGap = places.reduce((most, { gap }) => Math.max(most, gap), 0);
  const head = [attribute, `${figureOf(view, largestGap)} of ${count(tolerance)}`];
  if (isMean) return [[...head, "mean", range(({ mean }) => mean)]];
  return seriesOf(places, VALUES_LISTED, "values").map((series, index) => [
    ...(index === 0 ? head : ["", ""]),
    series.name,
    range((place) => peopleIn(place, series)),
  ]);
}
