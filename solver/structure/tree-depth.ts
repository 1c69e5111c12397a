/**
 * An upper bound on tree-depth from a tree decomposition, in linear time: the lesser of two.
 *
 * - The height of the decomposition's tree, in which every edge of the graph joins a vertex to an ancestor.
 * - *Rank* the tree's nodes so that between two of equal rank lies a higher one, with O(log n) ranks. Removing the bags
 *   rank by rank, from the highest, takes the graph apart, so the largest bags of all ranks add up to a bound.
 *   A peeled vertex or a leaf needs only itself removed.
 */
import type { Decomposition } from "./decomposition.js";

export function treeDepthBound({ order, neighborStart, neighbors, weight, peeled }: Decomposition): number {
  const stepOf = new Int32Array(order.length);
  for (let step = 0; step < order.length; step++) stepOf[order[step]] = step;
  // Per step, as bits: the ranks below it that no higher rank hides, and those that two children show.
  const visible = new Int32Array(order.length);
  const repeated = new Int32Array(order.length);
  const heightBelow = new Int32Array(order.length);
  const largestOfRank = new Int32Array(32);
  let height = 0;

  for (let step = 0; step < order.length; step++) {
    const own = weight[order[step]];
    let bagSize = own;
    let parent = order.length;
    for (let at = neighborStart[step]; at < neighborStart[step + 1]; at++) {
      bagSize += weight[neighbors[at]];
      parent = Math.min(parent, stepOf[neighbors[at]]);
    }
    let rank = 32 - Math.clz32(repeated[step]);
    while (visible[step] & (1 << rank)) rank++;
    largestOfRank[rank] = Math.max(largestOfRank[rank], step < peeled || visible[step] === 0 ? own : bagSize);
    height = Math.max(height, heightBelow[step] + own);
    if (parent === order.length) continue;

    const shown = ((visible[step] >> rank) | 1) << rank;
    repeated[parent] |= visible[parent] & shown;
    visible[parent] |= shown;
    heightBelow[parent] = Math.max(heightBelow[parent], heightBelow[step] + own);
  }
  const ranked = largestOfRank.reduce((sum, size) => sum + size, 0);
  return Math.min(height, ranked);
}
