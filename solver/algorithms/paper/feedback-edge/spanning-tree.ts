import { type Incidence, incidenceOf } from "../../../problem/incidence.js";
import type { Problem } from "../../../problem/problem.js";

/** Vertices are the places and then the rows. Pinned rows are left out, as they have nothing to choose. */
export interface SpanningTree {
  incidence: Incidence;
  /** Parents first. */
  order: Int32Array;
  /** The pairs that are not in the tree. */
  feedback: number[];
}

/** By `rowStart`, which all views of one problem share. */
const trees = new WeakMap<Int32Array, SpanningTree>();

export function spanningTreeOf(problem: Problem): SpanningTree {
  const tree = trees.get(problem.rowStart) ?? breadthFirstTree(problem);
  trees.set(problem.rowStart, tree);
  return tree;
}

function breadthFirstTree(problem: Problem): SpanningTree {
  const { placeCount, groupCount, rowCount, rowStart, pairPlace } = problem;
  const incidence = incidenceOf(problem);
  const { cellStart, pairs, pairRow } = incidence;
  const order = new Int32Array(placeCount + rowCount);
  const reached = new Uint8Array(placeCount + rowCount);
  const feedback: number[] = [];
  reached[0] = 1;
  let length = 1;
  for (let index = 0; index < length; index++) {
    const place = order[index];
    if (place >= placeCount) continue;
    for (let at = cellStart[place * groupCount]; at < cellStart[(place + 1) * groupCount]; at++) {
      const row = pairRow[pairs[at]];
      if (reached[placeCount + row] || rowStart[row + 1] - rowStart[row] === 1) continue;
      reached[placeCount + row] = 1;
      order[length++] = placeCount + row;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        if (!reached[pairPlace[pair]]) order[length++] = pairPlace[pair];
        else if (pair !== pairs[at]) feedback.push(pair);
        reached[pairPlace[pair]] = 1;
      }
    }
  }
  return { incidence, order: order.subarray(0, length), feedback };
}
