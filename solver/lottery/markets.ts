/**
 * A *market* is a set of seats that anyone who is eligible could take over from their holders without breaking a rule.
 * Usually that is one cell, and has its number.
 */
import type { Counts } from "./counts.js";
import type { Rows, Seats } from "./seats.js";

/** Asking whether a cell has room looks at its whole place. Beyond this much in all, none is taken to have any. */
const MOST_WORK = 2e8;

/** The one market of all seats that nobody competes for. It comes after the cells. */
export function elsewhere({ placeCount, groupCount }: Rows): number {
  return placeCount * groupCount;
}

/**
 * Each cell's market, but `elsewhere` for each cell that nobody competes for: it could do without any one of its people, and
 * has room for another or is not envied. Nothing if that is every cell, or none.
 */
export function marketsWithElsewhere(seats: Seats, counts: Counts): Int32Array | undefined {
  const { problem } = seats;
  const { people } = counts;
  if (people.length * counts.workOfAsking > MOST_WORK) return undefined;
  const envied = enviedCells(seats);
  const allows = (cell: number, change: number): boolean => {
    counts.add(cell, change);
    const isSound = counts.isSound(cell);
    counts.add(cell, -change);
    return isSound;
  };
  const cellMarket = counts.markets();
  let uncontested = 0;
  for (let cell = 0; cell < people.length; cell++) {
    if (!(people[cell] === 0 ? allows(cell, 1) : allows(cell, -1) && (!envied[cell] || allows(cell, 1)))) continue;
    cellMarket[cell] = elsewhere(problem);
    uncontested++;
  }
  return uncontested > 0 && uncontested < people.length ? cellMarket : undefined;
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
