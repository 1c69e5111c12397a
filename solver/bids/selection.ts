import { incidenceOf } from "../problem/incidence.js";
import { keepsLimit, type PooledLimit } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import type { Boxes } from "./boxes.js";

/** A longer list is sorted afresh, a shorter one from its last order. */
const SHORT_LIST = 48;
const NO_BOX = -1;

/** Whether a place is free to close, or is to be open or closed. */
export const FREE = 0;
export const OPEN = 1;
export const CLOSED = 2;

/** Each place's choice of people: the fair set with the greatest gain, whoever else may choose the same people. */
export class Selection {
  /** Per pair: what a person gains the place, and how many it takes. */
  readonly gain: Float64Array;
  readonly taken: Float64Array;
  /** Per place. */
  readonly state: Uint8Array;
  /** Per limit, 1 if its places choose together and keep it, so that it needs no toll. */
  readonly isKept: Uint8Array;
  /** That of one `choose`. */
  readonly work: number;
  private readonly problem: Problem;
  private readonly boxes: Boxes;
  private readonly lonePlaces: Int32Array;
  /** Place p's pairs, best first, are at `pairStart[p]` and on. */
  private readonly order: Int32Array;
  private readonly pairStart: Int32Array;
  private readonly pairGroup: Int32Array;
  private readonly pairPeople: Float64Array;
  private readonly left: Float64Array;
  /** Per place of a limit and load so far: the greatest gain, and the place's box in it. */
  private readonly most: Float64Array;
  private readonly via: Int32Array;

  constructor(problem: Problem, boxes: Boxes) {
    const { placeCount, groupCount, rowGroup, rowSize, limits } = problem;
    const { cellStart, pairs, pairRow } = incidenceOf(problem);
    const kept = boxes.exactLimits.map((limit) => limits[limit]);
    const together = new Set(kept.flatMap(({ places }) => [...places]));
    this.problem = problem;
    this.boxes = boxes;
    this.state = boxes.mayClose.map((mayClose) => (mayClose ? FREE : OPEN));
    this.isKept = new Uint8Array(limits.length);
    for (const limit of boxes.exactLimits) this.isKept[limit] = 1;
    this.lonePlaces = Int32Array.from(this.state.keys()).filter((place) => !together.has(place));
    this.order = pairs;
    this.pairStart = new Int32Array(placeCount + 1).map((_, place) => cellStart[place * groupCount]);
    this.pairGroup = pairRow.map((row) => rowGroup[row]);
    this.pairPeople = Float64Array.from(pairRow, (row) => rowSize[row]);
    this.gain = new Float64Array(pairs.length);
    this.taken = new Float64Array(pairs.length);
    this.left = new Float64Array(2 * groupCount);
    this.most = new Float64Array(
      kept.reduce((size, { places, max }) => Math.max(size, (places.length + 1) * (max + 1)), 0),
    );
    this.via = new Int32Array(this.most.length);
    this.work = 6 * pairs.length + (boxes.entries.length / boxes.width) * (10 + pairs.length / placeCount);
  }

  /**
   * Sets `taken`, and returns the gain of all places after each one's `toll` per person: -Infinity if no choice is
   * fair.
   */
  choose(toll: Float64Array): number {
    const { lonePlaces, boxes } = this;
    this.taken.fill(0);
    let total = 0;
    for (let index = 0; index < lonePlaces.length; index++)
      total += this.chooseAlone(lonePlaces[index], toll[lonePlaces[index]]);
    for (const limit of boxes.exactLimits) total += this.chooseTogether(this.problem.limits[limit], toll);
    return total;
  }

  private chooseAlone(place: number, toll: number): number {
    const { start, width } = this.boxes;
    if (this.state[place] === CLOSED) return 0;
    this.sort(place);
    let best = this.state[place] === FREE ? 0 : -Infinity;
    let bestBox = NO_BOX;
    for (let box = start[place]; box < start[place + 1]; box += width) {
      const value = this.fill(place, box, toll, false);
      if (value <= best) continue;
      best = value;
      bestBox = box;
    }
    if (bestBox !== NO_BOX) this.fill(place, bestBox, toll, true);
    return best;
  }

  /** A knapsack over the places' sizes. */
  private chooseTogether(limit: PooledLimit, toll: Float64Array): number {
    const { most, via, state } = this;
    const { start, width, entries } = this.boxes;
    const { places, max } = limit;
    most[0] = 0;
    for (let load = 1; load <= max; load++) most[load] = -Infinity;
    let row = 0;
    for (let index = 0; index < places.length; index++, row += max + 1) {
      const place = places[index];
      const next = row + max + 1;
      for (let load = 0; load <= max; load++) {
        most[next + load] = state[place] === OPEN ? -Infinity : most[row + load];
        via[next + load] = NO_BOX;
      }
      if (state[place] === CLOSED) continue;
      this.sort(place);
      for (let box = start[place]; box < start[place + 1]; box += width) {
        const value = this.fill(place, box, toll[place], false);
        for (let before = row, after = next + (entries[box + width - 1] | 0); after <= next + max; before++, after++) {
          if (most[before] + value <= most[after]) continue;
          most[after] = most[before] + value;
          via[after] = box;
        }
      }
    }

    let best = -Infinity;
    let load = 0;
    for (let tried = 0; tried <= max; tried++) {
      if (most[row + tried] <= best || !keepsLimit(limit, tried)) continue;
      best = most[row + tried];
      load = tried;
    }
    for (let index = places.length - 1; index >= 0 && best > -Infinity; index--, row -= max + 1) {
      const box = via[row + load];
      if (box === NO_BOX) continue;
      this.fill(places[index], box, toll[places[index]], true);
      load -= entries[box + width - 1];
    }
    return best;
  }

  private sort(place: number): void {
    const { order, gain } = this;
    const first = this.pairStart[place];
    const end = this.pairStart[place + 1];
    if (end - first > SHORT_LIST) order.subarray(first, end).sort((a, b) => gain[b] - gain[a]);
    for (let index = first + 1; index < end; index++) {
      const pair = order[index];
      let to = index;
      for (; to > first && gain[order[to - 1]] < gain[pair]; to--) order[to] = order[to - 1];
      order[to] = pair;
    }
  }

  /** Greedy, which is exact: each group's best fill its least count, and the best of the rest are added while that pays. */
  private fill(place: number, box: number, toll: number, takes: boolean): number {
    const { order, gain, left, pairGroup, pairPeople, pairStart } = this;
    const { entries } = this.boxes;
    let owed = 0;
    for (let entry = 0; entry < left.length; entry += 2) {
      left[entry] = entries[box + entry];
      left[entry + 1] = entries[box + entry + 1];
      owed += left[entry];
    }
    let wanted = entries[box + left.length];
    let room = entries[box + left.length + 1];
    let value = 0;
    for (let index = pairStart[place]; index < pairStart[place + 1]; index++) {
      const pair = order[index];
      const net = gain[pair] - toll;
      const more = net > 0 ? room : wanted;
      if (owed === 0 && more <= 0) break;
      const at = 2 * pairGroup[pair];
      const people = pairPeople[pair];
      const needed = Math.min(people, left[at]);
      const added = Math.max(0, Math.min(people - needed, left[at + 1], more));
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
