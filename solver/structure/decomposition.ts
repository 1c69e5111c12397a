/**
 * A tree decomposition, by elimination. To *eliminate* a vertex is to join its neighbours to each other and remove it.
 * Its *bag* is itself and those neighbours, and its parent in the tree is the first of them to be eliminated.
 *
 * 1. Peel off vertices with one neighbour. That is all of a forest, which so gets width 1.
 * 2. Eliminate the rows, but for *hubs*: a few people with many places.
 * 3. Eliminate a vertex of least degree, again and again. Among equals take the one touched last, so that a long strip
 *    is swept from one end.
 *
 * It gives up beyond `MOST_WIDTH`, so it takes O(pairs × MOST_WIDTH + vertices × MOST_WIDTH²).
 */
import { FillGraph } from "./fill-graph.js";
import { type Graph, placeDegrees } from "./graph.js";

const MOST_WIDTH = 12;
const MOST_EDGES_PER_VERTEX = 5;
const SPARE_EDGES = 2000;
const FEWEST_HUB_PLACES = 7;

/** Vertices are the places and then the rows. A *step* is a position in `order`. */
export interface Decomposition {
  width: number;
  order: Int32Array;
  /** Step s's neighbours are `neighbors[neighborStart[s]]` to `neighbors[neighborStart[s + 1] - 1]`. */
  neighborStart: Int32Array;
  neighbors: Int32Array;
  /** Per vertex, what it adds to a bag: a hub's size, else 1. Each person of another row has a bag of their own. */
  weight: Int32Array;
  /** The steps before this one peeled. */
  peeled: number;
}

/** Nothing if the width would exceed `MOST_WIDTH`, or come near it all over a large graph. */
export function decompose(graph: Graph): Decomposition | undefined {
  const elimination = new Elimination(graph);
  elimination.peel();
  return elimination.eliminateCore() ? elimination.result : undefined;
}

class Elimination {
  readonly result: Decomposition;
  private readonly graph: Graph;
  private readonly eliminated: Uint8Array;
  /** The neighbours of the vertex at hand. */
  private readonly around: number[] = [];
  private steps = 0;

  constructor(graph: Graph) {
    const vertexCount = graph.placeCount + graph.rowCount;
    this.graph = graph;
    this.eliminated = new Uint8Array(vertexCount);
    this.result = {
      width: 0,
      order: new Int32Array(vertexCount),
      neighborStart: new Int32Array(vertexCount + 1),
      neighbors: new Int32Array(2 * graph.pairPlace.length + MOST_WIDTH * graph.placeCount),
      weight: new Int32Array(vertexCount).fill(1),
      peeled: 0,
    };
  }

  /** Each vertex keeps the exclusive or of its neighbours, which names the last one. */
  peel(): void {
    const { placeCount, rowCount, rowSize, rowStart, pairPlace } = this.graph;
    const degree = new Float64Array(placeCount + rowCount);
    const others = new Int32Array(placeCount + rowCount);
    degree.set(placeDegrees(this.graph));
    for (let row = 0; row < rowCount; row++) {
      degree[placeCount + row] = rowStart[row + 1] - rowStart[row];
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        others[placeCount + row] ^= pairPlace[pair];
        others[pairPlace[pair]] ^= placeCount + row;
      }
    }
    for (let start = degree.length - 1; start >= 0; start--) {
      for (let vertex = start; degree[vertex] <= 1 && !this.eliminated[vertex]; vertex = others[vertex]) {
        this.around[0] = others[vertex];
        this.record(vertex, degree[vertex]);
        if (degree[vertex] === 0) break;
        degree[others[vertex]] -= vertex < placeCount ? 1 : rowSize[vertex - placeCount];
        others[others[vertex]] ^= vertex;
      }
    }
    this.result.peeled = this.steps;
  }

  /** Returns whether the width stayed small. */
  eliminateCore(): boolean {
    const { placeCount, pairPlace } = this.graph;
    if (this.steps === this.eliminated.length) return true;
    const fill = new FillGraph(this.result.weight, Math.min(pairPlace.length, mostEdges(placeCount)));
    return this.eliminateRows(fill) && this.eliminateByDegree(fill);
  }

  private eliminateRows(fill: FillGraph): boolean {
    const { placeCount, rowCount, rowSize, rowStart, pairPlace } = this.graph;
    const { around, eliminated } = this;
    let vertexCount = placeCount;
    for (let row = 0; row < rowCount; row++) {
      if (eliminated[placeCount + row]) continue;
      let count = 0;
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
        if (!eliminated[pairPlace[pair]]) around[count++] = pairPlace[pair];
      }
      if (Math.min(count, rowSize[row]) > MOST_WIDTH) return false;
      if (count >= FEWEST_HUB_PLACES && count > rowSize[row]) {
        this.result.weight[placeCount + row] = rowSize[row];
        for (let i = 0; i < count; i++) fill.addEdge(placeCount + row, around[i]);
        vertexCount++;
      } else {
        fill.addClique(around, count);
        this.record(placeCount + row, count);
      }
      if (fill.edgeCount > mostEdges(vertexCount)) return false;
    }
    return true;
  }

  /** Vertices wait in one stack per width. One whose width changes is pushed again, and its old entry skipped. */
  private eliminateByDegree(fill: FillGraph): boolean {
    const { around, eliminated } = this;
    const { weight } = this.result;
    const waiting: number[][] = [];
    const widthAt = (vertex: number): number => fill.degree[vertex] + weight[vertex] - 1;
    let least = 0;
    const enqueue = (vertex: number): void => {
      const width = widthAt(vertex);
      if (width > MOST_WIDTH) return;
      while (waiting.length <= width) waiting.push([]);
      waiting[width].push(vertex);
      least = Math.min(least, width);
    };
    for (let vertex = 0; vertex < eliminated.length; vertex++) if (!eliminated[vertex]) enqueue(vertex);
    while (least < waiting.length && fill.edgeCount <= mostEdges(eliminated.length - this.steps)) {
      const vertex = waiting[least].pop();
      if (vertex === undefined) least++;
      else if (!eliminated[vertex] && widthAt(vertex) === least) {
        const count = fill.remove(vertex, around);
        fill.addClique(around, count);
        this.record(vertex, count);
        for (let i = 0; i < count; i++) enqueue(around[i]);
      }
    }
    return this.steps === eliminated.length;
  }

  private record(vertex: number, neighborCount: number): void {
    const { result, around } = this;
    let end = result.neighborStart[this.steps];
    let bagSize = result.weight[vertex];
    for (let i = 0; i < neighborCount; i++) {
      result.neighbors[end++] = around[i];
      bagSize += result.weight[around[i]];
    }
    result.width = Math.max(result.width, bagSize - 1);
    result.order[this.steps++] = vertex;
    result.neighborStart[this.steps] = end;
    this.eliminated[vertex] = 1;
  }
}

/** A graph of treewidth w has at most w edges per vertex, so a large graph with more than these is too wide to use. */
function mostEdges(vertexCount: number): number {
  return Math.min(MOST_WIDTH * vertexCount, MOST_EDGES_PER_VERTEX * vertexCount + SPARE_EDGES);
}
