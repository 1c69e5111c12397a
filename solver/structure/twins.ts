/** *Twins* are vertices with the same neighbours. Both sides' classes are found in time linear in the pairs. */
import { HASH_SALT } from "../../shared/hash-salt.js";
import type { Graph } from "./graph.js";

/** The same graph with one row for each set of places, whatever the groups and costs were. */
export function mergeTwinPeople(graph: Graph): Graph {
  const rowSize = new Float64Array(graph.rowCount);
  const rowStart = new Int32Array(graph.rowCount + 1);
  const pairPlace = new Int32Array(graph.pairPlace.length);
  const bits = 32 - Math.clz32(1.5 * graph.rowCount + 1);
  const slots = new Int32Array(2 ** bits);
  const isSame = (row: number, from: number, to: number): boolean => {
    if (rowStart[row + 1] - rowStart[row] !== to - from) return false;
    for (let i = 0; i < to - from; i++) if (pairPlace[rowStart[row] + i] !== graph.pairPlace[from + i]) return false;
    return true;
  };
  let rowCount = 0;
  for (let row = 0; row < graph.rowCount; row++) {
    const from = graph.rowStart[row];
    const to = graph.rowStart[row + 1];
    let slot = hashOf(graph.pairPlace, from, to) >>> (32 - bits);
    while (slots[slot] !== 0 && !isSame(slots[slot] - 1, from, to)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === 0) {
      let end = rowStart[rowCount];
      for (let pair = from; pair < to; pair++) pairPlace[end++] = graph.pairPlace[pair];
      slots[slot] = ++rowCount;
      rowStart[rowCount] = end;
    }
    rowSize[slots[slot] - 1] += graph.rowSize[row];
  }
  return {
    placeCount: graph.placeCount,
    rowCount,
    rowSize: rowSize.subarray(0, rowCount),
    rowStart: rowStart.subarray(0, rowCount + 1),
    pairPlace: pairPlace.subarray(0, rowStart[rowCount]),
  };
}

function hashOf(values: Int32Array, from: number, to: number): number {
  let hash = HASH_SALT;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ values[i], 0x9e3779b1);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}

export interface TwinPlaces {
  /** Classes are numbered in order of their first place. */
  placeClass: Int32Array;
  classCount: number;
}

/** By partition refinement: each row splits every class into the places that it reaches and the others. */
export function twinPlaces({ placeCount, rowCount, rowStart, pairPlace }: Graph): TwinPlaces {
  const placeClass = new Int32Array(placeCount);
  const size = new Int32Array(placeCount + 1);
  const reached = new Int32Array(placeCount + 1);
  const movesTo = new Int32Array(placeCount + 1);
  size[0] = placeCount;
  let classCount = Math.min(1, placeCount);
  for (let row = 0; row < rowCount && classCount < placeCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) reached[placeClass[pairPlace[pair]]]++;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      const old = placeClass[pairPlace[pair]];
      if (reached[old] > 0) {
        movesTo[old] = reached[old] === size[old] ? old : classCount++;
        size[old] -= reached[old];
        size[movesTo[old]] += reached[old];
        reached[old] = 0;
      }
      placeClass[pairPlace[pair]] = movesTo[old];
    }
  }
  const renamed = movesTo.fill(-1);
  for (let place = 0, next = 0; place < placeCount; place++) {
    if (renamed[placeClass[place]] < 0) renamed[placeClass[place]] = next++;
    placeClass[place] = renamed[placeClass[place]];
  }
  return { placeClass, classCount };
}
