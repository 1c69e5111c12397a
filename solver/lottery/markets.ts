/**
 * A *market* is a set of seats that anyone who is eligible could take over from their holders without breaking a rule.
 * Usually that is one cell, and has its number.
 */
import { Loads } from "../problem/loads.js";
import { isFair, type Problem } from "../problem/problem.js";
import type { Seats } from "./seats.js";

/** Asking whether a cell has room looks at every group. Beyond this much in all, none is taken to have any. */
const MOST_WORK = 2e8;

/** The one market of all seats that nobody competes for. It comes after the cells. */
export function elsewhere({ placeCount, groupCount }: Problem): number {
  return placeCount * groupCount;
}

/** Per cell. A place that is fair with any mix of groups at its present size is one market. */
export function marketsOf(problem: Problem, counts: Float64Array): Int32Array {
  const { placeCount, groupCount, cellMin, cellMax, tolerance, ifOpen } = problem;
  const cellMarket = new Int32Array(counts.length);
  for (let place = 0, first = 0; place < placeCount; place++, first += groupCount) {
    let size = 0;
    for (let cell = first; cell < first + groupCount; cell++) size += counts[cell];
    let isBlind = tolerance[place] >= size;
    for (let cell = first; cell < first + groupCount; cell++)
      isBlind &&= cellMin[cell] === 0 && !ifOpen?.cellMin[cell] && cellMax[cell] >= size;
    for (let cell = first; cell < first + groupCount; cell++) cellMarket[cell] = isBlind ? first : cell;
  }
  return cellMarket;
}

/**
 * The same, but with `elsewhere` for each cell that nobody competes for: it could do without any one of its people, and
 * has room for another or is not envied. Nothing if that is every cell, or none.
 */
export function marketsWithElsewhere(seats: Seats, counts: Float64Array): Int32Array | undefined {
  const { problem } = seats;
  if (counts.length * problem.groupCount > MOST_WORK) return undefined;
  const envied = enviedCells(seats);
  const loads = new Loads(problem, counts);
  const allows = (cell: number, change: number): boolean => {
    counts[cell] += change;
    const place = Math.floor(cell / problem.groupCount);
    const fair = isFair(problem, place, counts) && loads.allow(place, change);
    counts[cell] -= change;
    return fair;
  };
  const cellMarket = marketsOf(problem, counts);
  let uncontested = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    if (!(counts[cell] === 0 ? allows(cell, 1) : allows(cell, -1) && (!envied[cell] || allows(cell, 1)))) continue;
    cellMarket[cell] = elsewhere(problem);
    uncontested++;
  }
  return uncontested > 0 && uncontested < counts.length ? cellMarket : undefined;
}

/** Per cell, 1 if somebody would rather be there. Without costs anybody might. */
function enviedCells({ problem, matching }: Seats): Uint8Array {
  const { placeCount, groupCount, rowCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
  const envied = new Uint8Array(placeCount * groupCount);
  if (!pairCost) return envied.fill(1);
  for (let row = 0; row < rowCount; row++) {
    let paid = -Infinity;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (matching[pair] > 0 && pairCost[pair] > paid) paid = pairCost[pair];
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      if (pairCost[pair] < paid) envied[pairPlace[pair] * groupCount + rowGroup[row]] = 1;
  }
  return envied;
}
