/**
 * A *market* is a set of seats that anyone who is eligible could take over from their holders without breaking a rule.
 * Usually that is one cell, and has its number.
 */
import { isFair, type Problem } from "../problem/problem.js";

/** Asking whether a cell has room looks at every group. Beyond this much in all, none is taken to have any. */
const MOST_WORK = 2e8;

/** The one market of all seats that nobody competes for. It comes after the cells. */
export function elsewhere({ placeCount, groupCount }: Problem): number {
  return placeCount * groupCount;
}

/** Per pair. A place that is fair with any mix of groups at its present size is one market. */
export function marketsOf(problem: Problem, counts: Float64Array): Int32Array {
  const { placeCount, groupCount, cellMin, cellMax, tolerance } = problem;
  const cellMarket = new Int32Array(counts.length);
  for (let place = 0, first = 0; place < placeCount; place++, first += groupCount) {
    let size = 0;
    for (let cell = first; cell < first + groupCount; cell++) size += counts[cell];
    let isBlind = tolerance[place] >= size;
    for (let cell = first; cell < first + groupCount; cell++) isBlind &&= cellMin[cell] === 0 && cellMax[cell] >= size;
    for (let cell = first; cell < first + groupCount; cell++) cellMarket[cell] = isBlind ? first : cell;
  }
  const { rowCount, rowGroup, rowStart, pairPlace } = problem;
  const pairMarket = new Int32Array(pairPlace.length);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      pairMarket[pair] = cellMarket[pairPlace[pair] * groupCount + rowGroup[row]];
  }
  return pairMarket;
}

/**
 * Per cell, 1 if nobody competes for it: it could do without any one of its people, and has room for another or is
 * not `envied`.
 */
export function uncontestedCells(problem: Problem, counts: Float64Array, envied: Uint8Array): Uint8Array {
  const { groupCount } = problem;
  const uncontested = new Uint8Array(counts.length);
  if (counts.length * groupCount > MOST_WORK) return uncontested;
  const allows = (cell: number, change: number): boolean => {
    counts[cell] += change;
    const fair = isFair(problem, Math.floor(cell / groupCount), counts);
    counts[cell] -= change;
    return fair;
  };
  for (let cell = 0; cell < counts.length; cell++) {
    const isFree = counts[cell] === 0 ? allows(cell, 1) : allows(cell, -1) && (!envied[cell] || allows(cell, 1));
    if (isFree) uncontested[cell] = 1;
  }
  return uncontested;
}
