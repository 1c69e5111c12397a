/**
 * The unplaced sit at *nowhere*: a place after the instance's own that has no rules. It is the last pair of every row
 * whose people may be left out.
 */
import { labelComponents } from "./components.js";
import { keepPairs } from "./keep-pairs.js";
import type { Merged } from "./merge.js";
import { withFreePlaces } from "./place-rules.js";
import type { Matching } from "./problem.js";

/** How many sit at each nowhere. `merged` has lost no pairs, here and in `allUnplaced`. */
export function unplacedAt({ problem, realPlaces }: Merged, matching: Matching): Float64Array {
  const { placeCount, rowCount, rowStart, pairPlace } = problem;
  const unplaced = new Float64Array(placeCount - realPlaces);
  for (let row = 0; row < rowCount; row++) {
    const last = rowStart[row + 1] - 1;
    if (pairPlace[last] >= realPlaces) unplaced[pairPlace[last] - realPlaces] += matching[last];
  }
  return unplaced;
}

/** Valid unless there are minimums, or people who must be placed. Nothing if there is no nowhere. */
export function allUnplaced({ problem, realPlaces }: Merged): Matching | undefined {
  const { placeCount, rowCount, rowSize, rowStart, pairPlace } = problem;
  if (placeCount === realPlaces) return undefined;
  const matching = new Float64Array(pairPlace.length);
  for (let row = 0; row < rowCount; row++) matching[rowStart[row + 1] - 1] = rowSize[row];
  return matching;
}

/** From `least` to `most` people at each nowhere. One that must stay empty loses its pairs. */
export function withUnplaced(merged: Merged, least: ArrayLike<number>, most = least): Merged {
  const { problem, realPlaces } = merged;
  const minSize = problem.minSize.slice();
  const capacity = problem.capacity.slice();
  minSize.set(least, realPlaces);
  capacity.set(most, realPlaces);
  const { pairPlace } = problem;
  const bounded = { ...merged, problem: { ...problem, minSize, capacity } };
  if (!capacity.includes(0, realPlaces)) return bounded;
  return keepPairs(bounded, (pair) => pairPlace[pair] < realPlaces || capacity[pairPlace[pair]] > 0);
}

/** Gives each component of the real places its own nowhere, so that they stay apart. `merged` has lost no pairs. */
export function withOwnNowheres(merged: Merged): Merged {
  const { problem, realPlaces, headcount } = merged;
  const { rowCount, rowStart } = problem;
  const pairPlace = problem.pairPlace.slice();
  const rows = new Int32Array(rowCount)
    .map((_, row) => row)
    .filter((row) => pairPlace[rowStart[row + 1] - 1] >= realPlaces);
  for (const row of rows) pairPlace[rowStart[row + 1] - 1] = pairPlace[rowStart[row]];
  const { placeComponent, componentCount } = labelComponents({ ...problem, pairPlace });
  for (const row of rows) pairPlace[rowStart[row + 1] - 1] = realPlaces + placeComponent[pairPlace[rowStart[row]]];
  return { ...merged, problem: { ...problem, ...withFreePlaces(problem, componentCount - 1, headcount), pairPlace } };
}

/** So many people find no seat, since some places are full. */
export interface Shortage {
  people: number;
  /** Per place. */
  isFull: Uint8Array;
}

/** Whether the shortage is just those who can go only to the full places, less their seats. `merged` has lost no pairs. */
export function isOfSeatsAlone(merged: Merged, { people, isFull }: Shortage): boolean {
  const { problem, realPlaces } = merged;
  let lacking = 0;
  for (let row = 0; row < problem.rowCount; row++) if (isConfined(merged, row, isFull)) lacking += problem.rowSize[row];
  for (let place = 0; place < realPlaces; place++) if (isFull[place]) lacking -= problem.capacity[place];
  return lacking === people;
}

/**
 * Holds the unplaced to a shortage of seats alone, with no bound on nowhere: the full places stay full, with people who
 * can go to no other, and everyone else has a place. Each place then answers for its own seats, so searches stay local.
 */
export function withShortage(merged: Merged, { isFull }: Shortage): Merged {
  const { problem, realPlaces } = merged;
  const { rowCount, rowStart, pairPlace, capacity } = problem;
  const keeps = new Uint8Array(pairPlace.length).fill(1);
  for (let row = 0; row < rowCount; row++) {
    if (isConfined(merged, row, isFull)) continue;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (pairPlace[pair] >= realPlaces || isFull[pairPlace[pair]]) keeps[pair] = 0;
  }
  const minSize = problem.minSize.map((own, place) => (place < realPlaces && isFull[place] ? capacity[place] : own));
  return keepPairs({ ...merged, problem: { ...problem, minSize } }, (pair) => keeps[pair] === 1);
}

function isConfined(
  { problem: { rowStart, pairPlace }, realPlaces }: Merged,
  row: number,
  places: Uint8Array,
): boolean {
  for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
    if (pairPlace[pair] < realPlaces && !places[pairPlace[pair]]) return false;
  return true;
}
