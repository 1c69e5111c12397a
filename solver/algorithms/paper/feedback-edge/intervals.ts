import type { Matching, Problem } from "../../../problem/problem.js";
import { OutOfMemory, type Spend } from "../../../work.js";
import type { SpanningTree } from "./spanning-tree.js";

const GUESS = -1;
const WORK_PER_PAIR = 12;
const MOST_TRAIL = 2 ** 26;

/** How many people must and may come by each pair, narrowed by the rows and places, with a way back. */
export class Intervals {
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly problem: Problem;
  private readonly tree: SpanningTree;
  private readonly spend: Spend;
  /** Four numbers per narrowing: the pair, its interval before, and the vertex that did it (or `GUESS`). */
  private readonly trail: number[] = [];
  /** The vertices to revisit, first in, first out, in a ring. */
  private readonly queue: Int32Array;
  private readonly queued: Uint8Array;
  private first = 0;
  private waiting = 0;
  /** The vertices that a failure has rested on, in the order found. */
  private readonly atFault = new Set<number>();
  /** Per group, for the place at hand. */
  private readonly lowSum: Float64Array;
  private readonly highSum: Float64Array;

  constructor(problem: Problem, tree: SpanningTree, spend: Spend) {
    const { placeCount, groupCount, rowCount, rowSize, rowStart, pairPlace } = problem;
    this.problem = problem;
    this.tree = tree;
    this.spend = spend;
    this.low = new Float64Array(pairPlace.length);
    this.high = new Float64Array(pairPlace.length);
    this.queue = new Int32Array(tree.order.length);
    this.queued = new Uint8Array(placeCount + rowCount);
    this.lowSum = new Float64Array(groupCount);
    this.highSum = new Float64Array(groupCount);
    for (let row = 0; row < rowCount; row++) {
      for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) this.high[pair] = rowSize[row];
      if (rowStart[row + 1] - rowStart[row] === 1) this.low[rowStart[row]] = rowSize[row];
    }
  }

  /** A point to `undo` to. */
  get mark(): number {
    return this.trail.length;
  }

  /** The first pass, from the leaves up. Like `assume`, it returns whether a matching is still possible. */
  narrowAll(): boolean {
    const { order } = this.tree;
    for (let index = order.length - 1; index >= 0; index--) this.enqueue(order[index]);
    return this.settle();
  }

  assume(pair: number, low: number, high: number): boolean {
    this.narrow(pair, low, high, GUESS);
    return this.settle();
  }

  /** Goes back after a failure. Whoever narrowed a pair of a vertex at fault is at fault too. */
  undo(mark: number): void {
    const { trail, atFault, problem } = this;
    for (let at = trail.length - 4; at >= mark; at -= 4) {
      const pair = trail[at];
      this.low[pair] = trail[at + 1];
      this.high[pair] = trail[at + 2];
      const matters =
        atFault.has(problem.pairPlace[pair]) || atFault.has(problem.placeCount + this.tree.incidence.pairRow[pair]);
      if (matters && trail[at + 3] !== GUESS) atFault.add(trail[at + 3]);
    }
    trail.length = mark;
  }

  /** Once every guess has failed. Those nearest the failure come first. */
  placesAtFault(): Int32Array {
    this.undo(0);
    return Int32Array.from(this.atFault).filter((vertex) => vertex < this.problem.placeCount);
  }

  /** Once the feedback pairs are fixed: from the root down, each vertex takes the least that it needs of its children. */
  matching(): Matching {
    const { placeCount, groupCount, rowSize, rowStart } = this.problem;
    const { cellStart, pairs } = this.tree.incidence;
    const { low, high } = this;
    const fix = (pair: number, missing: number): number => {
      const taken = Math.min(missing, high[pair] - low[pair]);
      low[pair] += taken;
      high[pair] = low[pair];
      return missing - taken;
    };
    for (const vertex of this.tree.order) {
      if (vertex < placeCount) {
        const floor = this.addUp(vertex);
        for (let group = 0, cell = vertex * groupCount; group < groupCount; group++, cell++) {
          let missing = Math.max(0, floor - this.lowSum[group]);
          for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) missing = fix(pairs[at], missing);
        }
      } else {
        const row = vertex - placeCount;
        let missing = rowSize[row];
        for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) missing -= low[pair];
        for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) missing = fix(pair, missing);
      }
    }
    return low;
  }

  private settle(): boolean {
    const { placeCount } = this.problem;
    let holds = true;
    for (; this.waiting > 0; this.waiting--) {
      const vertex = this.queue[this.first];
      if (holds) {
        holds = vertex < placeCount ? this.revisitPlace(vertex) : this.revisitRow(vertex - placeCount);
        if (!holds) this.atFault.add(vertex);
      }
      this.queued[vertex] = 0;
      this.first = (this.first + 1) % this.queue.length;
    }
    return holds;
  }

  private revisitRow(row: number): boolean {
    const { placeCount, rowSize, rowStart } = this.problem;
    const { low, high } = this;
    this.spend(WORK_PER_PAIR * (rowStart[row + 1] - rowStart[row]));
    let room = rowSize[row];
    let surplus = -rowSize[row];
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      room -= low[pair];
      surplus += high[pair];
    }
    if (room < 0 || surplus < 0) return false;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) {
      this.narrow(pair, high[pair] - surplus, low[pair] + room, placeCount + row);
    }
    return true;
  }

  private revisitPlace(place: number): boolean {
    const { groupCount, tolerance } = this.problem;
    const { cellStart, pairs } = this.tree.incidence;
    const { low, high, lowSum, highSum } = this;
    this.spend(WORK_PER_PAIR * (groupCount + cellStart[(place + 1) * groupCount] - cellStart[place * groupCount]));
    const leastFloor = this.addUp(place);
    let mostFloor = Infinity;
    for (let group = 0; group < groupCount; group++) mostFloor = Math.min(mostFloor, highSum[group]);
    if (leastFloor > mostFloor) return false;
    for (let group = 0, cell = place * groupCount; group < groupCount; group++, cell++) {
      const room = mostFloor + tolerance[place] - lowSum[group];
      const surplus = highSum[group] - leastFloor;
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        this.narrow(pairs[at], high[pairs[at]] - surplus, low[pairs[at]] + room, place);
      }
    }
    return true;
  }

  /** Fills `lowSum` and `highSum`, and returns the least floor that the place can have. */
  private addUp(place: number): number {
    const { groupCount, tolerance } = this.problem;
    const { cellStart, pairs } = this.tree.incidence;
    let leastFloor = 0;
    for (let group = 0, cell = place * groupCount; group < groupCount; group++, cell++) {
      let must = 0;
      let may = 0;
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        must += this.low[pairs[at]];
        may += this.high[pairs[at]];
      }
      this.lowSum[group] = must;
      this.highSum[group] = may;
      leastFloor = Math.max(leastFloor, must - tolerance[place]);
    }
    return leastFloor;
  }

  private narrow(pair: number, least: number, most: number, vertex: number): void {
    const { low, high, problem } = this;
    if (least <= low[pair] && most >= high[pair]) return;
    if (this.trail.push(pair, low[pair], high[pair], vertex) > MOST_TRAIL) throw new OutOfMemory();
    low[pair] = Math.max(low[pair], least);
    high[pair] = Math.min(high[pair], most);
    this.enqueue(problem.pairPlace[pair]);
    this.enqueue(problem.placeCount + this.tree.incidence.pairRow[pair]);
  }

  /** The vertex at hand still counts as queued: its own narrowing leaves it nothing more to do. */
  private enqueue(vertex: number): void {
    if (this.queued[vertex]) return;
    this.queued[vertex] = 1;
    this.queue[(this.first + this.waiting++) % this.queue.length] = vertex;
  }
}
