/** The unplaced sit at *nowhere*: a place after the instance's own that has no rules, and is every row's last pair. */
import { labelComponents } from "./components.js";
import { keepPairs } from "./keep-pairs.js";
import type { Merged } from "./merge.js";
import { withFreePlaces } from "./place-rules.js";
import type { Matching } from "./problem.js";

/** How many sit at each nowhere. `merged` has lost no pairs, here and in `allUnplaced`. */
export function unplacedAt({ problem, realPlaces }: Merged, matching: Matching): Float64Array {
  const { placeCount, rowCount, rowStart, pairPlace } = problem;
  const unplaced = new Float64Array(placeCount - realPlaces);
  for (let row = 1; row <= rowCount; row++)
    unplaced[pairPlace[rowStart[row] - 1] - realPlaces] += matching[rowStart[row] - 1];
  return unplaced;
}

/** Valid unless there are minimums. Nothing if there is no nowhere. */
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
  for (let row = 0; row < rowCount; row++) pairPlace[rowStart[row + 1] - 1] = pairPlace[rowStart[row]];
  const { placeComponent, componentCount } = labelComponents({ ...problem, pairPlace });
  for (let row = 0; row < rowCount; row++)
    pairPlace[rowStart[row + 1] - 1] = realPlaces + placeComponent[pairPlace[rowStart[row]]];
  return { ...merged, problem: { ...problem, ...withFreePlaces(problem, componentCount - 1, headcount), pairPlace } };
}
