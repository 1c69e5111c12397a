/**
 * An upper bound on the bytes of JSON in any result of an instance, in one pass over its people and their lists.
 * A result holds either an allocation or an explanation. Each entry is measured by a sample of its own shape.
 */
import type { CheckedInstance } from "../../shared/instance/read.js";
import { LIMITS } from "../../shared/limits.js";
import { OBJECTIVES } from "../../shared/result.js";

export interface ResultSize {
  bytes: number;
  /** What takes the most of them. */
  cause: string;
}

interface Sizes extends CheckedInstance {
  /** Of each place's id. */
  placeBytes: number[];
  headcount: number;
}

/** The head, the structure, the steps and all sentences, which shorten the names in them. */
export const PROSE_BYTES = 128 * 1024;
/** No number is longer in JSON. */
const ANY_NUMBER = -0.0000012345678901234567;
const PLAIN = /^[ !#-[\]-~]*$/;

/** With the comma after it. */
const entry = (sample: unknown): number => Buffer.byteLength(JSON.stringify(sample)) + 1;
/** Between its quotes. */
const nameBytes = (name: string | number): number =>
  typeof name === "string" && !PLAIN.test(name) ? entry(name) - 3 : String(name).length;
const digits = (whole: number): number => String(whole).length;
const sum = <Item>(items: Item[], of: (item: Item) => number): number =>
  items.reduce((total, item) => total + of(item), 0);

export const LEAST_PLACE_BYTES = entry({ id: "", size: 0, counts: {}, gap: 0, tolerance: 0 });
const ASSIGNMENT = entry({ person: "", place: "" });
const MOVE = entry({ person: "", from: "", to: "" });
const LISTED = entry({ person: "" });
const COUNT = ',"count":'.length;
const NAME = entry("");
const TALLY = '"":0,'.length;

export function estimateResultSize(checked: CheckedInstance): ResultSize {
  const sizes = sizesOf(checked);
  const allocation = [...peopleParts(sizes), ...placeParts(sizes), loadsPart(sizes), figuresPart(sizes)];
  const total = sum(allocation, ({ bytes }) => bytes);
  const explanation = explanationPart(sizes);
  if (explanation.bytes > total) return { ...explanation, bytes: PROSE_BYTES + explanation.bytes };
  const { cause } = allocation.reduce((largest, part) => (part.bytes > largest.bytes ? part : largest));
  return { bytes: PROSE_BYTES + total, cause };
}

/** Of the result of a question on the instance: everyone may have to move, and a cohort between any two of its places. */
export function estimateAnswerSize(checked: CheckedInstance): ResultSize {
  const sizes = sizesOf(checked);
  const { start, anywhere, placeCount, count } = checked.compact;
  const longestPlace = sizes.placeBytes.reduce((a, b) => Math.max(a, b), 0);
  let moves = 0;
  for (const [person, { id }] of checked.instance.people.entries()) {
    const ends = 1 + (anywhere[person] ? placeCount : start[person + 1] - start[person]);
    const own = nameBytes(id) + (count[person] > 1 ? COUNT + digits(count[person]) : 0);
    moves += Math.min(count[person], ends ** 2) * (MOVE + own + 2 * longestPlace);
  }
  const parts = [{ bytes: moves, cause: "the moves that the answer may list" }, explanationPart(sizes)];
  const { bytes, cause } = parts.reduce((larger, part) => (part.bytes > larger.bytes ? part : larger));
  return { bytes: PROSE_BYTES + figuresPart(sizes).bytes + bytes, cause };
}

function sizesOf(checked: CheckedInstance): Sizes {
  return {
    ...checked,
    placeBytes: checked.instance.places.map(({ id }) => nameBytes(id)),
    headcount: checked.compact.count.reduce((total, count) => total + count, 0),
  };
}

/** A row has an entry for each place that it may be split over, and each repeats its id and the place's. */
function peopleParts({ instance: { people }, compact, placeBytes }: Sizes): ResultSize[] {
  const { start, pairPlace, anywhere, placeCount, allowUnplaced } = compact;
  const longestPlace = placeBytes.reduce((a, b) => Math.max(a, b), 0);
  const allPlaces = sum(placeBytes, Number);
  const reachedBy = new Float64Array(placeCount);
  let [roaming, entries, placeNames, listed, moves] = [0, 0, 0, 0, 0];
  for (let person = 0; person < people.length; person++) {
    const { id, count = 1, previous, friends } = people[person];
    let [choices, longest, all] = anywhere[person] ? [placeCount, longestPlace, allPlaces] : [0, 0, 0];
    roaming += anywhere[person];
    for (let pair = start[person]; pair < start[person + 1]; pair++, choices++) {
      reachedBy[pairPlace[pair]]++;
      longest = Math.max(longest, placeBytes[pairPlace[pair]]);
      all += placeBytes[pairPlace[pair]];
    }
    const seats = Math.min(count, choices);
    const names = Math.min(all, seats * longest);
    const own = nameBytes(id) + (count > 1 ? COUNT + digits(count) : 0);
    // Where there are no more people than seats, whoever is unplaced frees a longer entry.
    const unplaced = allowUnplaced && count > seats ? 1 : 0;
    entries += seats;
    placeNames += names;
    listed += seats * (ASSIGNMENT + own) + (unplaced + (friends?.length ? 1 : 0)) * (LISTED + own);
    if (previous !== undefined) moves += (seats + unplaced) * (MOVE + own + nameBytes(previous)) + names;
  }
  const roomAt = (place: number): number => Math.min(compact.capacity[place], roaming + reachedBy[place]);
  return [
    {
      bytes: listed + Math.min(placeNames, longestNamesFirst(placeBytes, roomAt, entries)),
      cause: `up to ${entries} assignments, each with the ids of its person and its place`,
    },
    { bytes: moves, cause: "the moves, each with the ids of its person and of both places" },
  ];
}

/** The most that places' ids take in so many entries, given how many entries each place has room for. */
function longestNamesFirst(placeBytes: number[], roomAt: (place: number) => number, entries: number): number {
  const roomByLength = new Map<number, number>();
  for (const [place, length] of placeBytes.entries()) {
    roomByLength.set(length, (roomByLength.get(length) ?? 0) + roomAt(place));
  }
  let [bytes, left] = [0, entries];
  for (const [length, room] of [...roomByLength].sort(([a], [b]) => b - a)) {
    bytes += length * Math.min(room, left);
    left -= Math.min(room, left);
  }
  return bytes;
}

/** Every place lists every group, and every value of each balanced attribute. */
function placeParts({ instance, compact, groups, values, placeBytes, headcount }: Sizes): ResultSize[] {
  const { placeCount, tolerance, balance } = compact;
  // Of numbers that add up to the headcount at most, each digit after the first takes ten people.
  const furtherDigits = (numbers: number): number =>
    Math.ceil(Math.min(numbers * (digits(headcount) - 1), headcount / 10));
  const tallies = (names: string[]): number =>
    placeCount * sum(names, (name) => TALLY + nameBytes(name)) + furtherDigits(placeCount * names.length);
  const sharedTolerance = tolerance === "min" ? headcount : tolerance;
  const figures = sum(
    instance.places,
    ({ tolerance: own = sharedTolerance, optional }) =>
      LEAST_PLACE_BYTES + digits(own) - 1 + (optional ? ',"closed":true'.length : 0),
  );
  const attributes = balance.map(({ attribute, measure, tolerance: given }, index) => {
    const own =
      measure === "mean"
        ? { mean: ANY_NUMBER, gap: ANY_NUMBER, tolerance: ANY_NUMBER }
        : { counts: {}, gap: headcount, tolerance: given === "min" ? headcount : given };
    return {
      bytes: placeCount * entry({ balance: { [attribute]: own } }) + tallies(values[index]),
      cause: `balance[${index}], whose name and ${values[index].length} values are listed at each of ${placeCount} places`,
    };
  });
  return [
    // The size and the gap.
    {
      bytes: figures + sum(placeBytes, Number) + 2 * furtherDigits(placeCount),
      cause: `the list of ${placeCount} places`,
    },
    { bytes: tallies(groups), cause: `the names of ${groups.length} groups, listed at each of ${placeCount} places` },
    ...attributes,
  ];
}

function loadsPart({ instance: { limits = [] }, headcount }: Sizes): ResultSize {
  const bytes = sum(limits, ({ id, who, min, max, pooled }) =>
    pooled ? entry({ limit: limits.length, id: id?.toString(), who, size: headcount, min, max }) : 0,
  );
  return { bytes, cause: "the loads of the pooled limits" };
}

/** The objectives and the choices, which each point of a trade-off repeats. */
function figuresPart({ compact: { balance, start, pairCost, personCount }, headcount }: Sizes): ResultSize {
  const names = [...OBJECTIVES, ...balance.map(({ attribute }) => `tolerance:${attribute}`)];
  const objectives = sum(names, (name) => entry({ name, value: ANY_NUMBER, bound: ANY_NUMBER }));
  let ranks = 0;
  for (let person = 0; pairCost && person < personCount; person++) {
    ranks = Math.max(ranks, start[person + 1] - start[person]);
  }
  const bytes = (1 + LIMITS.tradeoffPoints) * (objectives + ranks * entry(headcount));
  return { bytes, cause: "the objectives, and the count of each choice" };
}

/** It may name everybody and everything once, and its remedies may edit each bound that the instance has. */
function explanationPart({ instance, groups, values, placeBytes }: Sizes): ResultSize {
  const { places, people, limits = [], balance = [], together = [], apart = [] } = instance;
  const named = (names: string[]): number => sum(names, (name) => NAME + nameBytes(name));
  const edit = (...path: (string | number)[]): number => entry({ path, value: Number.MAX_SAFE_INTEGER });
  const [ofPlace, ofLimit] = [edit("places", places.length, "capacity"), edit("limits", limits.length, "min")];
  const ofQuota = edit("places", places.length, "quotas", "", "min");
  const placeEdits = sum(places, ({ capacity, minSize, quotas }) => {
    const bounds = Object.entries(quotas ?? {});
    // The last is that which makes it optional.
    const own =
      Number(capacity !== undefined) + Number(Boolean(minSize)) + Number(Boolean(minSize) || bounds.length > 0);
    return own * ofPlace + sum(bounds, ([group]) => 2 * (ofQuota + nameBytes(group)));
  });
  const largest = (all: number[]): number => all.reduce((a, b) => Math.max(a, b), 0);
  const bytes =
    sum(placeBytes, (own) => NAME + own) +
    sum(people, ({ id }) => NAME + nameBytes(id)) +
    largest([groups, ...values].map(named)) +
    largest(limits.map(({ who }) => (who ? entry(who) : 0))) +
    sum(
      balance,
      ({ attribute }) =>
        NAME + nameBytes(attribute) + entry({ path: ["balance", balance.length, "tolerance"], value: ANY_NUMBER }),
    ) +
    sum([limits, balance, together, apart], ({ length }) => length * entry(length)) +
    placeEdits +
    2 * limits.length * ofLimit;
  return { bytes, cause: "an explanation, whose remedies may edit every capacity, quota and limit" };
}
