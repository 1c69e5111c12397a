import { Loads } from "./loads.js";
import type { Merged } from "./merge.js";
import { cellCounts, isFair, type Matching } from "./problem.js";

/** A cohort is seated in batches that halve, so that this stays quick at any size. */
const BATCH = 2;
/** One who is seated can make room for another group. With huge cohorts that could go on for one person at a time. */
const MOST_PASSES = 64;

/**
 * Seats those of the unplaced who fit in somewhere with nobody else moved, each at their cheapest such place. An
 * allocation that is not proven to leave out the fewest then at least wastes no seat. Nothing if nobody fits.
 */
export function seatWhoFits({ problem, realPlaces, costs }: Merged, given: Matching): Matching | undefined {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace, minSize, capacity } = problem;
  if (minSize.every((least, place) => place < realPlaces || least === capacity[place])) return undefined;
  const matching = given.slice();
  const counts = cellCounts(problem, matching);
  const loads = new Loads(problem, counts);

  const move = (row: number, from: number, to: number, people: number): void => {
    matching[from] -= people;
    matching[to] += people;
    counts[pairPlace[from] * groupCount + rowGroup[row]] -= people;
    counts[pairPlace[to] * groupCount + rowGroup[row]] += people;
    loads.add(pairPlace[to], people);
  };
  const trySeating = (row: number, from: number, to: number, people: number): boolean => {
    const place = pairPlace[to];
    move(row, from, to, people);
    if (isFair(problem, place, counts) && loads.allow(place)) return true;
    move(row, from, to, -people);
    return false;
  };

  let anySeated = false;
  for (let pass = 0, again = true; again && pass < MOST_PASSES; pass++) {
    again = false;
    for (let row = 0; row < rowCount; row++) {
      const nowhere = rowStart[row + 1] - 1;
      if (pairPlace[nowhere] < realPlaces || matching[nowhere] === 0) continue;
      const pairs = Array.from({ length: nowhere - rowStart[row] }, (_, index) => rowStart[row] + index);
      if (costs) pairs.sort((a, b) => costs.pairCost[a] - costs.pairCost[b]);
      for (const pair of pairs) {
        for (let people = matching[nowhere]; people > 0; people = Math.min(people, matching[nowhere])) {
          if (trySeating(row, nowhere, pair, people)) again = true;
          else people = Math.floor(people / BATCH);
        }
      }
    }
    anySeated ||= again;
  }
  return anySeated ? matching : undefined;
}
