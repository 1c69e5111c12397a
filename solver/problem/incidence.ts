import type { Problem } from "./problem.js";

/** The pairs seen from the places' side. A place's cells are adjacent, so its pairs are too. */
export interface Incidence {
  /** Cell c's pairs are `pairs[cellStart[c]]` to `pairs[cellStart[c + 1] - 1]`. */
  cellStart: Int32Array;
  pairs: Int32Array;
  pairRow: Int32Array;
}

export function incidenceOf(problem: Problem): Incidence {
  const { groupCount, rowCount, rowGroup, rowStart, pairPlace } = problem;
  const cellStart = new Int32Array(problem.placeCount * groupCount + 1);
  const pairRow = new Int32Array(pairPlace.length);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      pairRow[pair] = row;
      cellStart[pairPlace[pair] * groupCount + rowGroup[row]]++;
    }
  }
  for (let cell = 1; cell < cellStart.length; cell++) cellStart[cell] += cellStart[cell - 1];
  const pairs = new Int32Array(pairPlace.length);
  for (let pair = pairPlace.length - 1; pair >= 0; pair--) {
    pairs[--cellStart[pairPlace[pair] * groupCount + rowGroup[pairRow[pair]]]] = pair;
  }
  return { cellStart, pairs, pairRow };
}

/** Per cell, the people who are pinned to it and the people who can reach it. */
export function pinnedAndReach(problem: Problem): { pinned: Float64Array; reach: Float64Array } {
  const { groupCount, rowCount, rowGroup, rowSize, rowStart, pairPlace } = problem;
  const pinned = new Float64Array(problem.placeCount * groupCount);
  const reach = new Float64Array(pinned.length);
  for (let row = 0; row < rowCount; row++) {
    const first = rowStart[row];
    const end = rowStart[row + 1];
    if (end - first === 1) pinned[pairPlace[first] * groupCount + rowGroup[row]] += rowSize[row];
    for (let pair = first; pair < end; pair++) reach[pairPlace[pair] * groupCount + rowGroup[row]] += rowSize[row];
  }
  return { pinned, reach };
}

/** The rows that can go to any of `places`. */
export function rowsAt(
  { groupCount }: Problem,
  { cellStart, pairs, pairRow }: Incidence,
  places: number[],
): Set<number> {
  const rows = new Set<number>();
  for (const place of places) {
    for (let index = cellStart[place * groupCount]; index < cellStart[(place + 1) * groupCount]; index++)
      rows.add(pairRow[pairs[index]]);
  }
  return rows;
}

/** Up to `most` places: `seeds`, then those that share people with them, breadth first. */
export function placesAround(problem: Problem, incidence: Incidence, seeds: number[], most: number): number[] {
  const { rowStart, pairPlace } = problem;
  const found = new Set(seeds.slice(0, most));
  for (const place of found) {
    for (const row of rowsAt(problem, incidence, [place])) {
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        if (found.size === most) return [...found];
        found.add(pairPlace[pair]);
      }
    }
  }
  return [...found];
}
