/**
 * What each table is about, and which pairs are decided where. This depends on the graph alone.
 *
 * A row is first met at the earliest of its places. Until its own turn in the order it is *carried*, as one number in the
 * state. After that it is *spread*: all its remaining pairs are decided at once. So a state stays within its bag.
 */
import type { Problem } from "../../../problem/problem.js";
import type { Spend } from "../../../work.js";

/** The closing of one place. */
export interface Bag {
  /** The bags whose tables are joined here. */
  children: Bag[];
  /** The place to close, then the open places whose counts are in the state. */
  places: number[];
  /** The carried rows: first those that are carried on, then those that end here. */
  rows: number[];
  carriedOn: number;
  /** The pairs to decide, in order. A row's last pair never is: it takes the rest. */
  pairs: number[];
}

export interface Plan {
  /** Children first. The last is the root. */
  bags: Bag[];
  pairRow: Int32Array;
  /** Per row that has a choice, the pair whose place is closed first. */
  firstPair: Int32Array;
  /** The pair of the same row whose place is closed next, or -1. */
  nextPair: Int32Array;
}

/** `order` lists the vertices of a connected problem, as a decomposition does. */
export function planBags(problem: Problem, order: Int32Array, spend?: Spend): Plan {
  const planner = new Planner(problem, order);
  for (const bag of planner.plan.bags) {
    planner.complete(bag);
    spend?.(20 * (bag.pairs.length + bag.places.length + bag.rows.length));
  }
  return planner.plan;
}

class Planner {
  readonly plan: Plan;
  private readonly problem: Problem;
  /** Per vertex, how many places come before it: for a place, the number of its bag. */
  private readonly position: Int32Array;
  /** Per row, its first pair that is not yet decided; -1 once all are. */
  private readonly pending: Int32Array;
  /** The rows that are first met at a place, as linked lists. */
  private readonly firstRow: Int32Array;
  private readonly nextRow: Int32Array;
  /** Per place, the last bag that listed it. */
  private readonly listedBy: Int32Array;

  constructor(problem: Problem, order: Int32Array) {
    const { placeCount, rowCount, pairPlace } = problem;
    this.problem = problem;
    this.plan = {
      bags: [],
      pairRow: new Int32Array(pairPlace.length),
      firstPair: new Int32Array(rowCount),
      nextPair: new Int32Array(pairPlace.length),
    };
    this.position = new Int32Array(placeCount + rowCount);
    this.pending = new Int32Array(rowCount);
    this.firstRow = new Int32Array(placeCount).fill(-1);
    this.nextRow = new Int32Array(rowCount);
    this.listedBy = new Int32Array(placeCount).fill(-1);
    for (let step = 0; step < order.length; step++) {
      this.position[order[step]] = this.plan.bags.length;
      if (order[step] >= placeCount) continue;
      this.plan.bags.push({ children: [], places: [order[step]], rows: [], carriedOn: 0, pairs: [] });
    }
    for (let row = 0; row < rowCount; row++) this.linkPairs(row);
  }

  /** Fills in a bag whose children are known, and hands it to its parent. */
  complete(bag: Bag): void {
    const { rowGroup } = this.problem;
    const inherited: number[] = [];
    for (const child of bag.children) {
      for (let i = 1; i < child.places.length; i++) this.list(bag, child.places[i]);
      for (let i = 0; i < child.carriedOn; i++) inherited.push(child.rows[i]);
    }
    // Group by group, so that a group's count is final early, and narrows the others'.
    const rows: number[] = [];
    for (const row of inherited) rows.push(row);
    for (let row = this.firstRow[bag.places[0]]; row >= 0; row = this.nextRow[row]) rows.push(row);
    sortBy(rows, (row) => rowGroup[row]);
    for (const row of rows) this.decide(bag, row);
    bag.carriedOn = bag.rows.length;
    for (const row of inherited) if (this.pending[row] < 0) bag.rows.push(row);
    this.parentOf(bag)?.children.push(bag);
    // A list that was pushed to keeps room for 16 more. Its copy does not, and there is a bag for every place.
    bag.children = bag.children.slice();
    bag.places = bag.places.slice();
    bag.pairs = bag.pairs.slice();
  }

  private linkPairs(row: number): void {
    const { rowStart, pairPlace } = this.problem;
    const { position } = this;
    const { pairRow, nextPair } = this.plan;
    if (rowStart[row + 1] - rowStart[row] === 1) {
      pairRow[rowStart[row]] = row;
      nextPair[rowStart[row]] = -1;
      return;
    }
    const pairs: number[] = [];
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) pairs.push(pair);
    sortBy(pairs, (pair) => position[pairPlace[pair]]);
    let next = -1;
    for (let i = pairs.length - 1; i >= 0; i--) {
      const pair = pairs[i];
      pairRow[pair] = row;
      nextPair[pair] = next;
      next = pair;
    }
    this.plan.firstPair[row] = next;
    this.pending[row] = next;
    this.nextRow[row] = this.firstRow[pairPlace[next]];
    this.firstRow[pairPlace[next]] = row;
  }

  private decide(bag: Bag, row: number): void {
    const { placeCount, pairPlace } = this.problem;
    const { nextPair } = this.plan;
    const place = bag.places[0];
    let pair = this.pending[row];
    const spread = pairPlace[pair] === place && this.position[placeCount + row] <= this.position[place];
    for (; nextPair[pair] >= 0 && (spread || pairPlace[pair] === place); pair = nextPair[pair]) {
      this.list(bag, pairPlace[pair]);
      bag.pairs.push(pair);
    }
    if (nextPair[pair] >= 0) bag.rows.push(row);
    else this.list(bag, pairPlace[pair]);
    this.pending[row] = nextPair[pair] >= 0 ? pair : -1;
  }

  private list(bag: Bag, place: number): void {
    if (place === bag.places[0] || this.listedBy[place] === bag.places[0]) return;
    this.listedBy[place] = bag.places[0];
    bag.places.push(place);
  }

  /** The first later bag that this one's table concerns. */
  private parentOf({ places, rows, carriedOn }: Bag): Bag | undefined {
    const { position, pending, problem, plan } = this;
    let first = plan.bags.length;
    for (let i = 1; i < places.length; i++) first = Math.min(first, position[places[i]]);
    for (let i = 0; i < carriedOn; i++) first = Math.min(first, position[problem.pairPlace[pending[rows[i]]]]);
    return plan.bags.at(first);
  }
}

const SHORT_LIST = 16;

/** Most lists have two or three items, which `Array.sort` is slow to start on. */
function sortBy(items: number[], key: (item: number) => number): void {
  if (items.length > SHORT_LIST) {
    items.sort((a, b) => key(a) - key(b));
    return;
  }
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    let to = i;
    for (; to > 0 && key(items[to - 1]) > key(item); to--) items[to] = items[to - 1];
    items[to] = item;
  }
}
