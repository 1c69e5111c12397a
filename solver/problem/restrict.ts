import type { Matching, Problem } from "./problem.js";

/** A problem with fewer pairs and the same places. */
export interface Restriction {
  problem: Problem;
  /** What those who were left no choice cost; the restricted problem does not count it. */
  fixedCost: number;
  /** From a matching of the restricted problem to one of the whole. */
  lift(matching: Matching): Matching;
  /** The other way. The result is short of people if `matching` uses a closed pair. */
  lower(matching: Matching): Matching;
}

/** Drops the `closed` pairs, of which no row has only such. Rows left with one pair merge into one pinned row per cell. */
export function restrict(whole: Problem, closed: Uint8Array | undefined): Restriction {
  if (!closed) return { problem: whole, fixedCost: 0, lift: (matching) => matching, lower: (matching) => matching };
  const { groupCount } = whole;
  const { choosing, chosenPairs, fixedPair, pinned } = sortRows(whole, closed);
  const pinnedCells = [...pinned.keys()].filter((cell) => pinned[cell] > 0);

  const rowCount = choosing.length + pinnedCells.length;
  const rowGroup = new Int32Array(rowCount);
  const rowSize = new Float64Array(rowCount);
  const rowStart = new Int32Array(rowCount + 1);
  const pairPlace = new Int32Array(chosenPairs + pinnedCells.length);
  const pairCost = whole.pairCost && new Float64Array(pairPlace.length);
  const pairOrigin = new Int32Array(chosenPairs);
  let next = 0;
  for (let row = 0; row < choosing.length; row++) {
    const origin = choosing[row];
    for (let pair = whole.rowStart[origin]; pair < whole.rowStart[origin + 1]; pair++) {
      if (closed[pair]) continue;
      if (pairCost && whole.pairCost) pairCost[next] = whole.pairCost[pair];
      pairPlace[next] = whole.pairPlace[pair];
      pairOrigin[next++] = pair;
    }
    rowGroup[row] = whole.rowGroup[origin];
    rowSize[row] = whole.rowSize[origin];
    rowStart[row + 1] = next;
  }
  for (const [index, cell] of pinnedCells.entries()) {
    rowGroup[choosing.length + index] = cell % groupCount;
    rowSize[choosing.length + index] = pinned[cell];
    pairPlace[next] = Math.floor(cell / groupCount);
    rowStart[choosing.length + index + 1] = ++next;
  }

  let fixedCost = 0;
  for (let row = 0; whole.pairCost && row < whole.rowCount; row++) {
    if (fixedPair[row] >= 0) fixedCost += whole.pairCost[fixedPair[row]] * whole.rowSize[row];
  }
  return {
    problem: { ...whole, rowCount, rowGroup, rowSize, rowStart, pairPlace, pairCost },
    fixedCost,
    lift(matching: Matching): Matching {
      const lifted = new Float64Array(closed.length);
      for (let row = 0; row < whole.rowCount; row++)
        if (fixedPair[row] >= 0) lifted[fixedPair[row]] = whole.rowSize[row];
      for (let pair = 0; pair < chosenPairs; pair++) lifted[pairOrigin[pair]] = matching[pair];
      return lifted;
    },
    lower(matching: Matching): Matching {
      const lowered = new Float64Array(pairPlace.length);
      for (let pair = 0; pair < chosenPairs; pair++) lowered[pair] = matching[pairOrigin[pair]];
      lowered.set(rowSize.subarray(choosing.length), chosenPairs);
      return lowered;
    },
  };
}

interface SortedRows {
  /** The rows that keep a choice, and how many pairs they keep. */
  choosing: Int32Array;
  chosenPairs: number;
  /** Per row, its only pair, or -1. */
  fixedPair: Int32Array;
  /** Per cell, the people of such rows. */
  pinned: Float64Array;
}

function sortRows(whole: Problem, closed: Uint8Array): SortedRows {
  const { groupCount, rowCount, rowGroup, rowSize, rowStart, pairPlace } = whole;
  const choosing = new Int32Array(rowCount);
  const fixedPair = new Int32Array(rowCount).fill(-1);
  const pinned = new Float64Array(whole.placeCount * groupCount);
  let choosingCount = 0;
  let chosenPairs = 0;
  for (let row = 0; row < rowCount; row++) {
    let open = 0;
    let last = -1;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      if (closed[pair]) continue;
      open++;
      last = pair;
    }
    if (open > 1) {
      choosing[choosingCount++] = row;
      chosenPairs += open;
    } else {
      fixedPair[row] = last;
      pinned[pairPlace[last] * groupCount + rowGroup[row]] += rowSize[row];
    }
  }
  return { choosing: choosing.subarray(0, choosingCount), chosenPairs, fixedPair, pinned };
}
