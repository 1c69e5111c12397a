import type { Bounds } from "../measure/bounds.js";
import { FairCounts } from "../measure/fair-counts.js";
import { incidenceOf } from "../problem/incidence.js";
import type { Problem } from "../problem/problem.js";

/** A place with more boxes than this is large, and one person more or less means little to it. */
const MOST_BOXES = 16;
/** A longer list is sorted afresh, a shorter one from its last order. */
const SHORT_LIST = 48;

/** Whether a place that may close is still free to, or has been told to be open or closed. */
export const FREE = 0;
export const OPEN = 1;
export const CLOSED = 2;

/** Each place's choice of people: the fair set with the greatest gain, whoever else may choose the same people. */
export class Selection {
  /** Per pair: what a person gains the place, and how many it takes. */
  readonly gain: Float64Array;
  readonly taken: Float64Array;
  readonly pairRow: Int32Array;
  /** Per place. */
  readonly state: Uint8Array;
  /** The work of choosing at every place. */
  readonly work: number;
  private readonly problem: Problem;
  /** Place p's pairs, best first, are `order[pairStart[p]]` and on; its boxes are likewise at `boxStart[p]`. */
  private readonly order: Int32Array;
  private readonly pairStart: Int32Array;
  private readonly boxStart: Int32Array;
  /** Per box: each group's least count and its room above that; then the least and the most that may be added in all. */
  private readonly boxes: Float64Array;
  private readonly pairGroup: Int32Array;
  private readonly pairPeople: Float64Array;
  private readonly left: Float64Array;

  /** Nothing unless every place is small, or has no rule of balance. `bounds` come from propagation. */
  static of(problem: Problem, bounds: Bounds): Selection | undefined {
    const fair = new FairCounts(problem, bounds);
    const state = new Uint8Array(problem.placeCount);
    const boxStart = new Int32Array(problem.placeCount + 1);
    const boxes: number[] = [];
    for (let place = 0; place < problem.placeCount; place++) {
      fair.load(place);
      state[place] = fair.open() ? FREE : OPEN;
      if (!listBoxes(fair, boxes)) return undefined;
      boxStart[place + 1] = boxes.length;
    }
    return new Selection(problem, state, boxStart, Float64Array.from(boxes));
  }

  private constructor(problem: Problem, state: Uint8Array, boxStart: Int32Array, boxes: Float64Array) {
    const { placeCount, groupCount, rowGroup, rowSize } = problem;
    const { cellStart, pairs, pairRow } = incidenceOf(problem);
    this.problem = problem;
    this.state = state;
    this.boxStart = boxStart;
    this.boxes = boxes;
    this.order = pairs;
    this.pairRow = pairRow;
    this.pairStart = new Int32Array(placeCount + 1).map((_, place) => cellStart[place * groupCount]);
    this.pairGroup = pairRow.map((row) => rowGroup[row]);
    this.pairPeople = Float64Array.from(pairRow, (row) => rowSize[row]);
    this.gain = new Float64Array(pairs.length);
    this.taken = new Float64Array(pairs.length);
    this.left = new Float64Array(2 * groupCount);
    this.work = pairs.length * (3 + boxes.length / (2 * groupCount + 2) / placeCount) + 10 * placeCount;
  }

  /** Sets `taken` for the place's pairs, and returns their gain after `toll` for each person: -Infinity if no set is fair. */
  choose(place: number, toll: number): number {
    const { order, taken, state, boxStart } = this;
    const first = this.pairStart[place];
    const end = this.pairStart[place + 1];
    for (let index = first; index < end; index++) taken[order[index]] = 0;
    if (state[place] === CLOSED) return 0;
    this.sort(first, end);
    let best = state[place] === FREE ? 0 : -Infinity;
    let bestBox = -1;
    for (let box = boxStart[place]; box < boxStart[place + 1]; box += 2 * this.problem.groupCount + 2) {
      const value = this.fill(box, first, end, toll, false);
      if (value <= best) continue;
      best = value;
      bestBox = box;
    }
    if (bestBox >= 0) this.fill(bestBox, first, end, toll, true);
    return best;
  }

  private sort(first: number, end: number): void {
    const { order, gain } = this;
    if (end - first > SHORT_LIST) order.subarray(first, end).sort((a, b) => gain[b] - gain[a]);
    for (let index = first + 1; index < end; index++) {
      const pair = order[index];
      let to = index;
      for (; to > first && gain[order[to - 1]] < gain[pair]; to--) order[to] = order[to - 1];
      order[to] = pair;
    }
  }

  /** Greedy, which is exact: each group's best fill its least count, and the best of the rest are added while that pays. */
  private fill(box: number, first: number, end: number, toll: number, takes: boolean): number {
    const { boxes, order, gain, left, pairGroup, pairPeople } = this;
    const { groupCount } = this.problem;
    let owed = 0;
    for (let entry = 0; entry < 2 * groupCount; entry++) left[entry] = boxes[box + entry];
    for (let group = 0; group < groupCount; group++) owed += left[2 * group];
    let wanted = boxes[box + 2 * groupCount];
    let room = boxes[box + 2 * groupCount + 1];
    let value = 0;
    for (let index = first; index < end; index++) {
      const pair = order[index];
      const net = gain[pair] - toll;
      const more = net > 0 ? room : wanted;
      if (owed === 0 && more <= 0) break;
      const at = 2 * pairGroup[pair];
      const needed = Math.min(pairPeople[pair], left[at]);
      const added = Math.max(0, Math.min(pairPeople[pair] - needed, left[at + 1], more));
      left[at] -= needed;
      left[at + 1] -= added;
      owed -= needed;
      wanted -= added;
      room -= added;
      value += net * (needed + added);
      if (takes) this.taken[pair] = needed + added;
    }
    return owed > 0 || wanted > 0 ? -Infinity : value;
  }
}

/** Adds the loaded place's boxes, unless they are too many. */
function listBoxes(fair: FairCounts, boxes: number[]): boolean {
  const add = (min: Float64Array, max: Float64Array, minSize: number, capacity: number): void => {
    const least = min.reduce((sum, count) => sum + count, 0);
    for (const [group, count] of min.entries()) boxes.push(count, max[group] - count);
    boxes.push(minSize - least, capacity - least);
  };
  if (!fair.findAnchors()) return true;
  const most = Math.min(
    fair.capacity,
    fair.max.reduce((sum, count) => sum + count, 0),
  );
  if (fair.tolerance >= most || (fair.groupCount === 1 && !fair.measure.hasLeaders))
    add(fair.min, fair.max, fair.minSize, most);
  else if (fair.last - fair.first >= MOST_BOXES * fair.step) return false;
  else {
    for (let anchor = fair.first; anchor <= fair.last; anchor += fair.step)
      if (fair.box(anchor)) add(fair.boxMin, fair.boxMax, fair.boxMinSize, Math.min(most, fair.boxCapacity));
  }
  return true;
}
