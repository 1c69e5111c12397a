import type { Problem } from "../problem/problem.js";

/** Who may go where: the bipartite graph of people and places. A row stands for `rowSize` vertices, all twins. */
export type Graph = Pick<Problem, "placeCount" | "rowCount" | "rowSize" | "rowStart" | "pairPlace">;

/** Per place, the people who may go there. */
export function placeDegrees({ placeCount, rowCount, rowSize, rowStart, pairPlace }: Graph): Float64Array {
  const degree = new Float64Array(placeCount);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) degree[pairPlace[pair]] += rowSize[row];
  }
  return degree;
}
