import { ExactSum, lostInSum } from "../../shared/exact-sum.js";
import { HASH_SALT } from "../../shared/hash-salt.js";
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Problem } from "./problem.js";
import { sortPairs } from "./sort-pairs.js";

/** Someone who may go `anywhere` may have pairs too, at places from `placeCount` on. */
type Lists = Pick<
  CompactInstance,
  "personCount" | "groupCount" | "placeCount" | "group" | "count" | "start" | "anywhere" | "pairPlace" | "pairCost"
> & {
  /** Per person: those with different labels are never merged. */
  label?: Int32Array;
  /** Those who may go anywhere, numbered by all that tells them apart. By default that is their group. */
  kinds?: { kindCount: number; kindOf: Int32Array };
  /** Whether costs stay as they are, because their size matters and not only their differences. */
  keepsCosts?: boolean;
};

const FIRST_ROWS = 2 ** 17;

/** A hash table of rows. Each person is written after the last row, and stays there only if no row is the same. */
export class RowTable {
  count = 0;
  /** What was taken off the costs, for everyone together. */
  readonly costOffset = new ExactSum();
  readonly group: Int32Array;
  readonly label: Int32Array | undefined;
  readonly size: Float64Array;
  readonly start: Int32Array;
  readonly place: Int32Array;
  readonly cost: Float64Array | undefined;
  private readonly costBits: Int32Array | undefined;
  private readonly lists: Lists;
  /** Pairs of a hash and a row plus one. It starts small, since a million people often make few rows. */
  private slots: Int32Array;
  private readonly kindOf: Int32Array;
  private readonly anywhereRow: Int32Array;

  constructor(lists: Lists) {
    const { personCount, groupCount, placeCount } = lists;
    const { kindCount, kindOf } = lists.kinds ?? { kindCount: groupCount, kindOf: lists.group };
    const pairs = lists.pairPlace.length + (lists.anywhere.includes(1) ? kindCount * placeCount : 0);
    this.lists = lists;
    this.group = new Int32Array(personCount);
    this.label = lists.label && new Int32Array(personCount);
    this.size = new Float64Array(personCount);
    this.start = new Int32Array(personCount + 1);
    this.place = new Int32Array(pairs);
    this.cost = lists.pairCost && new Float64Array(pairs);
    this.costBits = this.cost && new Int32Array(this.cost.buffer);
    this.slots = slotsFor(Math.min(personCount, FIRST_ROWS));
    this.kindOf = kindOf;
    this.anywhereRow = new Int32Array(kindCount).fill(-1);
  }

  /** Adds everyone, and returns each person's row: -1 for one who has no place. */
  addAll(): Int32Array {
    const personRow = new Int32Array(this.lists.personCount);
    for (let person = 0; person < personRow.length; person++) personRow[person] = this.add(person);
    return personRow;
  }

  /** The rows, without their groups and costs. */
  get graph(): Pick<Problem, "placeCount" | "rowCount" | "rowSize" | "rowStart" | "pairPlace"> {
    const {
      count,
      lists: { placeCount },
    } = this;
    return {
      placeCount,
      rowCount: count,
      rowSize: this.size.subarray(0, count),
      rowStart: this.start.subarray(0, count + 1),
      pairPlace: this.place.subarray(0, this.start[count]),
    };
  }

  private add(person: number): number {
    const { anywhere, group, count, label } = this.lists;
    let row = anywhere[person] ? this.anywhereRow[this.kindOf[person]] : -1;
    if (row < 0) {
      const length = anywhere[person] ? this.writeEveryPlace(person) : this.writePairs(person);
      if (length === 0) return -1;
      row = this.find(group[person], label ? label[person] : 0, length);
      if (anywhere[person]) this.anywhereRow[this.kindOf[person]] = row;
    }
    this.size[row] += count[person];
    return row;
  }

  private writeEveryPlace(person: number): number {
    const at = this.start[this.count];
    const { placeCount, start, pairPlace, pairCost } = this.lists;
    for (let place = 0; place < placeCount; place++) this.place[at + place] = place;
    this.cost?.fill(0, at, at + placeCount);
    this.place.set(pairPlace.subarray(start[person], start[person + 1]), at + placeCount);
    if (pairCost) this.cost?.set(pairCost.subarray(start[person], start[person + 1]), at + placeCount);
    return placeCount + start[person + 1] - start[person];
  }

  /** Sorts by place, and takes the same amount off each of the person's costs. */
  private writePairs(person: number): number {
    const { start, pairPlace, pairCost, count, keepsCosts } = this.lists;
    const { place, cost } = this;
    const at = this.start[this.count];
    const from = start[person];
    const length = start[person + 1] - from;
    if (length === 0) return 0;
    const shift = pairCost && !keepsCosts ? exactShift(pairCost, from, from + length) : 0;
    if (shift !== 0) this.costOffset.add(shift, count[person]);

    for (let i = 0; i < length; i++) {
      place[at + i] = pairPlace[from + i];
      if (cost && pairCost) cost[at + i] = pairCost[from + i] - shift || 0;
    }
    sortPairs(place, cost, at, at + length);
    return length;
  }

  private find(group: number, label: number, length: number): number {
    const { slots, place, costBits, start } = this;
    const at = start[this.count];
    let hash = group ^ Math.imul(label, 0x9e3779b1) ^ HASH_SALT;
    for (let pair = at; pair < at + length; pair++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + place[pair];
      if (costBits) hash = Math.imul(hash ^ costBits[2 * pair], 0xc2b2ae35) ^ costBits[2 * pair + 1];
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x9e3779b1);
    const mask = slots.length / 2 - 1;
    let slot = (hash >>> 7) & mask;
    for (; slots[2 * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[2 * slot] === hash && this.isSame(slots[2 * slot + 1] - 1, group, label, at, length))
        return slots[2 * slot + 1] - 1;
    }
    slots[2 * slot] = hash;
    slots[2 * slot + 1] = this.count + 1;
    this.group[this.count] = group;
    if (this.label) this.label[this.count] = label;
    start[++this.count] = at + length;
    if (3 * this.count > slots.length) this.grow();
    return this.count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = slotsFor(this.lists.personCount);
    const mask = slots.length / 2 - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> 7) & mask;
      while (slots[2 * slot + 1] !== 0) slot = (slot + 1) & mask;
      slots[2 * slot] = old[from];
      slots[2 * slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }

  private isSame(row: number, group: number, label: number, at: number, length: number): boolean {
    const { place, cost } = this;
    const first = this.start[row];
    if (this.group[row] !== group || this.start[row + 1] - first !== length) return false;
    if (this.label && this.label[row] !== label) return false;
    for (let i = 0; i < length; i++) {
      if (place[first + i] !== place[at + i] || (cost && cost[first + i] !== cost[at + i])) return false;
    }
    return true;
  }
}

function slotsFor(rows: number): Int32Array {
  return new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * rows + 2)));
}

/** The least of the costs, or 0 if taking that off another would lose digits. */
function exactShift(pairCost: Float64Array, from: number, to: number): number {
  let least = Infinity;
  for (let pair = from; pair < to; pair++) if (pairCost[pair] < least) least = pairCost[pair];
  for (let pair = from; pair < to; pair++) if (lostInSum(pairCost[pair], -least) !== 0) return 0;
  return least;
}
