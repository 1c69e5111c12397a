import type { Problem } from "../problem/problem.js";

/** Who may go where: the bipartite graph of people and places. A row stands for `rowSize` vertices, all twins. */
export type Graph = Pick<Problem, "placeCount" | "rowCount" | "rowSize" | "rowStart" | "pairPlace">;

/** Differs per process, so that no graph can be prepared to collide in a hash table. No result depends on it. */
export const HASH_SALT = (Math.random() * 2 ** 32) | 0;

/** Per place, the people who may go there. */
export function placeDegrees({ placeCount, rowCount, rowSize, rowStart, pairPlace }: Graph): Float64Array {
  const degree = new Float64Array(placeCount);
  for (let row = 0; row < rowCount; row++) {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) degree[pairPlace[pair]] += rowSize[row];
  }
  return degree;
}
