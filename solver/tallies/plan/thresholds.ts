/** The objectives that are settled by probes. */

import { firstPassing } from "../../arithmetic.js";
import { inUnits } from "../../measure/steps.js";
import { countingDown } from "../../plan/objectives/sizes.js";
import type { Board } from "../board.js";
import { type Crowd, sizeOf } from "../crowd/crowd.js";
import { SIZE } from "../crowd/profiles.js";
import { listOf } from "../lists.js";
import { Reach } from "../reach.js";
import { apartSetsOf } from "../rules/apart.js";
import { Friends, wishesOf } from "../rules/friends.js";
import { sizesOf, traitRule } from "../rules/index.js";
import type { Terms } from "../terms.js";
import type { Threshold } from "./probes.js";

/** With the way from a step to the user's units, and to a level: see `Objective`. */
export interface ShownThreshold extends Threshold {
  shown?(step: number): number;
  level?(step: number): number;
}

function overPlaces({ crowd }: Board, of: (at: number, place: number) => number): number {
  let most = 0;
  for (let place = 0; place < crowd.placeCount; place++) most = Math.max(most, of(place * crowd.tallyCount, place));
  return most;
}

export function largestSize({ headcount, placeCount }: Crowd): ShownThreshold {
  return {
    first: ({ unplaced }) => Math.ceil(Math.max(0, headcount - unplaced) / (placeCount || 1)),
    last: headcount,
    narrow: (terms, largest) => ({ ...terms, largest }),
    stepOf: (board) => overPlaces(board, (at) => board.tallies[at + SIZE]),
  };
}

/** Steps count down from above the headcount, where no place is open. */
export function smallestSize({ headcount, compact: { optional } }: Crowd): ShownThreshold {
  const top = headcount + 1;
  const mustOpen = optional.reduce((count, mayClose) => count + 1 - mayClose, 0);
  return {
    first: ({ largest }) => (mustOpen > 0 ? top - Math.min(largest, Math.floor(headcount / mustOpen)) : 0),
    last: top,
    narrow: (terms, step) => ({ ...terms, smallest: top - step }),
    stepOf: (board) =>
      overPlaces(board, (at, place) =>
        optional[place] && board.tallies[at + SIZE] === 0 ? 0 : top - board.tallies[at + SIZE],
      ),
    ...countingDown(top),
  };
}

/** The largest gap of a trait. A mean's is in steps, and at least one. */
export function tolerance(crowd: Crowd, trait: number): ShownThreshold {
  const { scale, isGroup } = crowd.traits[trait];
  const rule = traitRule(crowd, crowd.traits[trait], new Float64Array(0));
  const shares = (place: number): boolean => !isGroup || crowd.compact.placeTolerance[place] < 0;
  const first = scale ? 1 : 0;
  return {
    first: () => first,
    // Nobody is further from the mean than the root of the headcount, in deviations of under a hundred steps.
    last: scale ? 100 * Math.ceil(Math.sqrt(crowd.headcount + 1)) : crowd.headcount,
    narrow: (terms, step) => ({ ...terms, tolerances: terms.tolerances.with(trait, step) }),
    stepOf: (board) =>
      Math.max(
        first,
        overPlaces(board, (at, place) => (shares(place) ? rule.gap(board.tallies, at) : 0)),
      ),
    shown: (step) => (scale ? inUnits(step, scale.step) : step),
  };
}

export function friendless(crowd: Crowd): ShownThreshold {
  return {
    first: (terms) => hopelessWishes(crowd, terms),
    last: wishesOf(crowd).owner.length,
    narrow: (terms, friendless) => ({ ...terms, friendless }),
    stepOf: (board) => new Friends(board, 0).sites.brokenCount,
  };
}

/** The wishes of those who must be placed, and can share no place with any friend. */
function hopelessWishes(crowd: Crowd, terms: Terms): number {
  const { unitKind, unitProfile, placeCount, anyPlace } = crowd;
  const { owner, friends } = wishesOf(crowd);
  const reach = Reach.under(crowd, terms);
  const { most } = sizesOf(crowd, terms);
  const roomiest = most.subarray(0, placeCount).reduce((a, b) => Math.max(a, b), 0);
  const { setsOf } = apartSetsOf(crowd);

  const reaches = (unit: number, other: number, size: number): boolean =>
    reach.optionPlace
      .subarray(reach.options.start[unitKind[unit]], reach.options.start[unitKind[unit] + 1])
      .some((place) =>
        place === anyPlace
          ? size <= roomiest && reach.roams(unitKind[other])
          : place < placeCount && size <= most[place] && reach.pairAt(unitKind[other], place) >= 0,
      );
  const canMeet = (unit: number, other: number): boolean => {
    const size = sizeOf(crowd, unitProfile[unit]) + sizeOf(crowd, unitProfile[other]);
    const areApart = listOf(setsOf, unit).some((set) => listOf(setsOf, other).includes(set));
    return !areApart && (reaches(unit, other, size) || reaches(other, unit, size));
  };
  const hopeless = owner.filter((unit, wish) => !listOf(friends, wish).some((f) => canMeet(unit, f)));
  const mustBePlaced = hopeless.filter((unit) => reach.pairAt(unitKind[unit], placeCount) < 0);
  return Math.max(mustBePlaced.length, hopeless.length - terms.unplaced);
}

/** Each step admits the pairs of one more cost. At step 0 nobody is placed, which counts as a cost of 0. */
export function worstCost(pairWorst: Float64Array): ShownThreshold {
  const levels = Float64Array.from(new Set(pairWorst).add(-Infinity)).sort();
  return {
    first: () => 0,
    last: levels.length - 1,
    narrow: (terms, step) => ({ ...terms, worstCost: levels[step] }),
    stepOf({ pair }) {
      const worst = pair.reduce((most, own) => Math.max(most, pairWorst[own]), -Infinity);
      return firstPassing(0, levels.length - 1, (step) => levels[step] >= worst);
    },
    shown: (step) => (step > 0 ? levels[step] : 0),
    level: (step) => levels[step] ?? Infinity,
  };
}
