/** Boards to start from, which need keep no rule. */

import { compareLists, firstPassing } from "../../arithmetic.js";
import type { Board } from "../board.js";
import { type Crowd, sizeOf } from "../crowd/crowd.js";
import { SIZE } from "../crowd/profiles.js";
import { NO_PAIR, type Reach } from "../reach.js";

/** Places are numbered below this, so that a place and its turn fit into one number to sort by. */
const PLACE_SPAN = 2 ** 24;

/** A copy of the board, in which whoever sits out of reach has their first option. */
export function within(given: Board, reach: Reach): Board {
  const board = given.copy();
  const { unitKind, anyPlace } = board.crowd;
  for (let unit = 0; unit < unitKind.length; unit++) {
    if (reach.pairAt(unitKind[unit], board.place[unit]) === board.pair[unit]) continue;
    const option = reach.options.start[unitKind[unit]];
    const place = reach.optionPlace[option] === anyPlace ? unit % board.crowd.placeCount : reach.optionPlace[option];
    board.move(unit, place, reach.pairAt(unitKind[unit], place));
  }
  return board;
}

/**
 * Those who have a list or a previous place take the emptiest of those of their places that weigh least. The others are sorted
 * by profile, large units first, and dealt out like cards, so that each place gets its share of each sort.
 */
export function deal(reach: Reach, sizes: { least: Float64Array; most: Float64Array }, weights?: Float64Array): Board {
  const { crowd, options, optionPlace } = reach;
  const { unitCount, unitKind, unitProfile, placeCount, anyPlace } = crowd;
  const room = evenRoom(crowd, sizes);
  const place = new Int32Array(unitCount);
  const seat = (unit: number, at: number): void => {
    place[unit] = at;
    room[at] -= sizeOf(crowd, unitProfile[unit]);
  };
  const roomOf = (option: number): number => (optionPlace[option] === anyPlace ? 0.5 : room[optionPlace[option]]);
  const isBetter = (option: number, other: number): boolean => {
    const isOut = Number(optionPlace[option] === placeCount) - Number(optionPlace[other] === placeCount);
    const more = weights ? weights[options.items[option]] - weights[options.items[other]] : 0;
    return (isOut || more || roomOf(other) - roomOf(option)) < 0;
  };

  const roamers: number[] = [];
  for (let unit = 0; unit < unitCount; unit++) {
    let best = options.start[unitKind[unit]];
    const end = options.start[unitKind[unit] + 1];
    for (let option = best + 1; option < end; option++) if (isBetter(option, best)) best = option;
    if (optionPlace[best] === anyPlace) roamers.push(unit);
    else seat(unit, optionPlace[best]);
  }

  const rank = profileRanks(crowd);
  const turns = turnsOf(room.subarray(0, placeCount));
  const ahead = new Float64Array(placeCount);
  let turn = 0;
  for (const unit of roamers.sort((a, b) => rank[unitProfile[a]] - rank[unitProfile[b]])) {
    while (turn < turns.length && ahead[turns[turn]] > 0) ahead[turns[turn++]]--;
    if (turn < turns.length) ahead[turns[turn]] += sizeOf(crowd, unitProfile[unit]) - 1;
    const spare = reach.pairAt(unitKind[unit], placeCount) === NO_PAIR ? unit % placeCount : placeCount;
    place[unit] = turns[turn++] ?? spare;
  }
  return reach.boardOf(place);
}

/** Sizes within the bounds that are as even as can be, and seat everyone if they can. Nowhere has none. */
function evenRoom({ placeCount, headcount }: Crowd, { least, most }: Parameters<typeof deal>[1]): Float64Array {
  const at = (level: number): Float64Array =>
    least.map((own, place) => (place < placeCount ? Math.min(most[place], Math.max(own, level)) : 0));
  const total = (sizes: Float64Array): number => sizes.reduce((a, b) => a + b);
  const level = firstPassing(0, headcount, (level) => total(at(level)) >= headcount);
  const [room, lower] = [at(level), at(level - 1)];
  for (let place = 0, spare = total(room) - headcount; place < placeCount && spare > 0; place++) {
    spare -= room[place] - lower[place];
    room[place] = lower[place];
  }
  return room;
}

/** Each place as often as it has room, spread evenly. Places alike come there and back again. */
function turnsOf(room: Float64Array): Int32Array {
  const keys: number[] = [];
  for (let place = 0; place < room.length; place++) {
    for (let seat = 0; seat < room[place]; seat++) {
      const time = 2 * Math.floor(((seat + 0.5) / room[place]) * PLACE_SPAN) + (seat % 2);
      keys.push(time * PLACE_SPAN + (seat % 2 ? PLACE_SPAN - 1 - place : place));
    }
  }
  return Int32Array.from(Float64Array.from(keys).sort(), (key) =>
    Math.floor(key / PLACE_SPAN) % 2 ? PLACE_SPAN - 1 - (key % PLACE_SPAN) : key % PLACE_SPAN,
  );
}

/** By size, then by the values that are counted, and last by those whose mean is taken. */
function profileRanks({ entryStart, entryTally, entryAmount, isSum }: Crowd): Int32Array {
  const keys = Array.from({ length: entryStart.length - 1 }, (_, profile) => {
    const [counted, summed]: number[][] = [[-entryAmount[entryStart[profile] + SIZE]], []];
    for (let entry = entryStart[profile]; entry < entryStart[profile + 1]; entry++) {
      if (isSum[entryTally[entry]]) summed.push(entryAmount[entry]);
      else counted.push(entryTally[entry]);
    }
    return [...counted, -1, ...summed];
  });
  const rank = new Int32Array(keys.length);
  for (const [position, profile] of [...keys.keys()].sort((a, b) => compareLists(keys[a], keys[b])).entries())
    rank[profile] = position;
  return rank;
}
