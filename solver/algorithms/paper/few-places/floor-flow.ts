import { routeExcess, stuckSide } from "../../../flow/max-flow.js";
import { Network } from "../../../flow/network.js";
import type { Matching, Problem } from "../../../problem/problem.js";
import type { Spend } from "../../../work.js";

/**
 * Seats everyone within the given floors, or names sets of places whose Hall rows they break. Rows send people to cells,
 * which first ask for their floor and then for their tolerance more. More flow never takes anyone from a cell.
 */
export function seatOnFloors(
  problem: Problem,
  floors: Float64Array,
  spend: Spend,
): { matching: Matching } | { broken: Int32Array[] } {
  const { placeCount, groupCount, rowCount, rowGroup, rowSize, rowStart, pairPlace, tolerance } = problem;
  const cellCount = placeCount * groupCount;
  const network = new Network(cellCount + rowCount, pairPlace.length);
  const { excess } = network;
  spend(10 * (cellCount + pairPlace.length));
  for (let row = 0; row < rowCount; row++) {
    excess[cellCount + row] = rowSize[row];
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      network.addArc(cellCount + row, pairPlace[pair] * groupCount + rowGroup[row], 0, Infinity);
    }
  }
  network.seal();

  const broken: Int32Array[] = [];
  const askFor = (amounts: Float64Array, isStuck: (excess: number) => boolean): void => {
    for (let cell = 0; cell < cellCount; cell++) excess[cell] -= amounts[Math.floor(cell / groupCount)];
    routeExcess(network, spend);
    const covered = new Uint8Array(network.nodeCount);
    for (let start = 0; start < network.nodeCount; start++) {
      if (covered[start] || !isStuck(excess[start])) continue;
      const side = stuckSide(network, start);
      spend(50 * side.length);
      for (const node of side) covered[node] = 1;
      const cells = side.filter((node) => node < cellCount);
      broken.push(Int32Array.from(cells, (cell) => Math.floor(cell / groupCount)).sort());
    }
  };
  askFor(floors, (left) => left < 0);
  askFor(tolerance, (left) => left > 0);
  return broken.length > 0 ? { broken } : { matching: Float64Array.from(pairPlace, (_, pair) => network.flow(pair)) };
}
