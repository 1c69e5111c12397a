/** *Twins* are vertices with the same neighbours. Both sides' classes are found in time linear in the pairs. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import { RowTable } from "../problem/row-table.js";
import type { Graph } from "./graph.js";

/** The graph with one row for each set of places, whatever the groups and costs are. */
export function mergeTwinPeople(compact: CompactInstance): Graph {
  const rows = new RowTable({
    ...compact,
    groupCount: 1,
    group: new Int32Array(compact.personCount),
    pairCost: undefined,
  });
  rows.addAll();
  return rows.graph;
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
