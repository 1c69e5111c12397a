import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Structure } from "../../shared/result.js";
import { labelComponents } from "../problem/components.js";
import { decompose } from "./decomposition.js";
import { type Graph, placeDegrees } from "./graph.js";
import { treeDepthBound } from "./tree-depth.js";
import { mergeTwinPeople, twinPlaces } from "./twins.js";

/** Describes the graph of all people and places, in near-linear time. A row counts as many people as its size. */
export function measureStructure(compact: CompactInstance): Structure {
  const graph = mergeTwinPeople(compact);
  const headcount = compact.count.reduce((sum, people) => sum + people, 0);
  const placeDegree = placeDegrees(graph);
  let eligiblePairs = 0;
  let maxPersonDegree = 0;
  let placeless = headcount;
  for (let row = 0; row < graph.rowCount; row++) {
    const degree = graph.rowStart[row + 1] - graph.rowStart[row];
    eligiblePairs += degree * graph.rowSize[row];
    maxPersonDegree = Math.max(maxPersonDegree, degree);
    placeless -= graph.rowSize[row];
  }
  const components = labelComponents(graph).componentCount + placeless;
  const decomposition = decompose(graph);
  return {
    people: headcount,
    places: compact.placeCount,
    groups: compact.hasGroups ? compact.groupCount : 0,
    eligiblePairs,
    components,
    feedbackEdgeNumber: eligiblePairs - (headcount + compact.placeCount) + components,
    neighborhoodDiversity: diversityOf(graph, placeDegree, placeless > 0),
    maxPersonDegree,
    maxPlaceDegree: placeDegree.reduce((most, degree) => Math.max(most, degree), 0),
    ...(decomposition && {
      treewidth: decomposition.width,
      treeDepth: Math.max(treeDepthBound(decomposition), Math.min(1, placeless)),
    }),
  };
}

/** People and places share a class in two cases: all without a neighbour, and two who have only each other. */
function diversityOf(graph: Graph, placeDegree: Float64Array, anyPlaceless: boolean): number {
  const { rowCount, rowStart, pairPlace } = graph;
  let diversity = rowCount + twinPlaces(graph).classCount;
  if (anyPlaceless && !placeDegree.includes(0)) diversity++;
  for (let row = 0; row < rowCount; row++) {
    if (rowStart[row + 1] - rowStart[row] === 1 && placeDegree[pairPlace[rowStart[row]]] === 1) diversity--;
  }
  return diversity;
}
