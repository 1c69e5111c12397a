/** Lists every way to fill a place that its rules allow. */
import type { Spend } from "../../work.js";
import type { Board } from "../board.js";
import { addProfile, type Crowd, sizeOf } from "../crowd/crowd.js";
import { NO_PAIR, type Reach } from "../reach.js";
import { rulesOn, sizesOf } from "../rules/index.js";
import { forProofs } from "../rules/mean.js";
import type { Pattern, Rule, Total } from "../rules/rule.js";
import type { Terms } from "../terms.js";
import { alikePlaces } from "./alike.js";

/** Counting the ways to fill a larger place takes long itself. */
const MOST_SIZE = 200;
/** Of looking at one way. */
const WORK = 10;

/** A pattern that is kept, with what it adds to each total. */
export interface Listed extends Pick<Pattern, "units" | "pairs"> {
  amounts: number[];
}

export interface Patterns {
  /** Nowhere comes last. It has a pattern for each kind, and may take any number of them. */
  classes: { places: number[]; patterns: Listed[] }[];
  totals: Total[];
}

/** A kind that can come to a place: one of its units, and how many there are. */
interface Comer {
  unit: number;
  pair: number;
  profile: number;
  size: number;
  count: number;
}

/** Nothing if there are more `ways` to look at, or more `patterns` among them. */
export function listPatterns(
  board: Board,
  terms: Terms,
  reach: Reach,
  most: { ways: number; patterns: number },
  spend: Spend,
): Patterns | undefined {
  const { crowd } = board;
  const { placeCount, headcount, kindCount } = crowd;
  if (Math.max(reach.optionPlace.length, kindCount) > most.patterns) return undefined;
  const sizes = sizesOf(crowd, terms);
  const spare = sizes.least.reduce((left, least) => left - least, headcount);
  const roomAt = (place: number): number => Math.min(sizes.most[place], sizes.least[place] + spare);
  const alike = alikePlaces(reach);
  const unitOf = new Int32Array(kindCount);
  for (let unit = 0; unit < crowd.unitCount; unit++) unitOf[crowd.unitKind[unit]] = unit;

  let ways = 0;
  for (const [place] of alike) {
    ways += kindCount + countWays(comersAt(place, reach, unitOf), roomAt(place));
    if (ways > most.ways) return undefined;
  }

  const rules: Rule[] = rulesOn(board, forProofs(crowd, terms));
  const totals = rules.flatMap((rule) => rule.totals?.() ?? []);
  let count = 0;
  const keep = (pattern: Pattern, patterns: Listed[]): void => {
    if (totals.some(({ of, max }) => of(pattern) > max)) return;
    count++;
    patterns.push({
      units: [...pattern.units],
      pairs: [...pattern.pairs],
      amounts: totals.map(({ of }) => of(pattern)),
    });
  };
  const classes = alike.map((places) => {
    const [place] = places;
    const patterns: Listed[] = [];
    forEachWay(crowd, place, comersAt(place, reach, unitOf), roomAt(place), (pattern, size) => {
      spend(WORK);
      if (size >= sizes.least[place] && rules.every((rule) => rule.admits?.(pattern) ?? true)) keep(pattern, patterns);
      return count <= most.patterns;
    });
    return { places, patterns };
  });
  const unplaced: Listed[] = [];
  for (const { unit, pair, profile } of comersAt(placeCount, reach, unitOf)) {
    const tallies = new Float64Array(crowd.tallyCount);
    addProfile(crowd, profile, 1, tallies, 0);
    keep({ place: placeCount, units: [unit], pairs: [pair], tallies }, unplaced);
  }
  return count > most.patterns
    ? undefined
    : { classes: [...classes, { places: [placeCount], patterns: unplaced }], totals };
}

function comersAt(place: number, reach: Reach, unitOf: Int32Array): Comer[] {
  const { crowd } = reach;
  const comers: Comer[] = [];
  for (let kind = 0; kind < crowd.kindCount; kind++) {
    const [pair, profile] = [reach.pairAt(kind, place), crowd.kindProfile[kind]];
    if (pair !== NO_PAIR)
      comers.push({ unit: unitOf[kind], pair, profile, size: sizeOf(crowd, profile), count: crowd.kindSize[kind] });
  }
  return comers;
}

/** Of taking at most `room` people. */
function countWays(comers: Comer[], room: number): number {
  const most = Math.min(
    room,
    comers.reduce((people, { size, count }) => people + size * count, 0),
  );
  if (most > MOST_SIZE) return Infinity;
  const bySize = new Float64Array(Math.max(0, most) + 1);
  bySize[0] = 1;
  for (const { size, count } of comers)
    for (let people = most; people > 0; people--)
      for (let taken = 1; taken <= count && taken * size <= people; taken++)
        bySize[people] += bySize[people - taken * size];
  return bySize.reduce((a, b) => a + b);
}

/** The empty one too. It ends when `visit` returns false. */
function forEachWay(
  crowd: Crowd,
  place: number,
  comers: Comer[],
  room: number,
  visit: (pattern: Pattern, size: number) => boolean,
): void {
  const pattern: Pattern = { place, units: [], pairs: [], tallies: new Float64Array(crowd.tallyCount) };
  /** Goes on with the comers from `first` on, of which that one has been taken `times`. */
  const extend = (size: number, first: number, times: number): boolean => {
    if (!visit(pattern, size)) return false;
    for (let index = first; index < comers.length && size < room; index++) {
      const comer = comers[index];
      const taken = index === first ? times : 0;
      if (taken === comer.count || size + comer.size > room) continue;
      pattern.units.push(comer.unit);
      pattern.pairs.push(comer.pair);
      addProfile(crowd, comer.profile, 1, pattern.tallies, 0);
      if (!extend(size + comer.size, index, taken + 1)) return false;
      addProfile(crowd, comer.profile, -1, pattern.tallies, 0);
      pattern.units.pop();
      pattern.pairs.pop();
    }
    return true;
  };
  extend(0, 0, 0);
}
