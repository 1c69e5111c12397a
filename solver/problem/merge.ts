/** Turns people into rows: those with the same group, places and cost differences become one row with a size. */
import { HASH_SALT } from "../../shared/hash-salt.js";
import type { CompactInstance } from "../../shared/instance/compact.js";
import { createMeasure } from "../measure/measure.js";
import { toCostUnits } from "./cost-units.js";
import type { Problem } from "./problem.js";

/** The whole instance as a problem, and the way back. Its people who have no place at all are in no row. */
export interface Merged {
  /** Places without a tolerance of their own have `headcount` here, which binds nothing: see `atTolerance`. */
  problem: Problem;
  /** Per person, or -1. */
  personRow: Int32Array;
  /** Per place, 1 where the instance-wide tolerance applies. */
  sharesTolerance: Uint8Array;
  headcount: number;
  /** A matching's true cost is `costOffset + costUnit × costOf(problem, matching)`. */
  costOffset: number;
  costUnit: number;
}

export function merge(compact: CompactInstance): Merged {
  const { groupCount, placeCount, personCount, placeTolerance } = compact;
  const rows = new RowTable(compact);
  const personRow = new Int32Array(personCount);
  const totals = new Float64Array(groupCount);
  for (let person = 0; person < personCount; person++) {
    personRow[person] = rows.add(person);
    totals[compact.group[person]] += compact.count[person];
  }
  const headcount = totals.reduce((sum, total) => sum + total, 0);
  const pairCount = rows.start[rows.count];
  const { pairCost, wholeCosts, costUnit } = toCostUnits(rows.cost?.subarray(0, pairCount));
  const problem: Problem = {
    measure: createMeasure(compact.measure, totals),
    groupCount,
    placeCount,
    rowCount: rows.count,
    rowGroup: rows.group.subarray(0, rows.count),
    rowSize: rows.size.subarray(0, rows.count),
    rowStart: rows.start.subarray(0, rows.count + 1),
    pairPlace: rows.place.subarray(0, pairCount),
    pairCost,
    wholeCosts,
    tolerance: placeTolerance.map((own) => (own < 0 ? headcount : Math.min(own, headcount))),
    minSize: compact.minSize,
    capacity: compact.capacity,
    cellMin: compact.quotaMin,
    cellMax: compact.quotaMax,
  };
  const sharesTolerance = new Uint8Array(placeCount).map((_, place) => (placeTolerance[place] < 0 ? 1 : 0));
  return { problem, personRow, sharesTolerance, headcount, costOffset: rows.costOffset, costUnit };
}

/** The problem with `tolerance` at the places that have none of their own. */
export function atTolerance({ problem, sharesTolerance, headcount }: Merged, tolerance: number): Problem {
  const shared = Math.min(tolerance, headcount);
  return { ...problem, tolerance: problem.tolerance.map((own, place) => (sharesTolerance[place] ? shared : own)) };
}

const SHORT_LIST = 32;

/** A hash table of rows. Each person is written after the last row, and stays there only if no row is the same. */
class RowTable {
  count = 0;
  costOffset = 0;
  readonly group: Int32Array;
  readonly size: Float64Array;
  readonly start: Int32Array;
  readonly place: Int32Array;
  readonly cost: Float64Array | undefined;
  private readonly costBits: Int32Array | undefined;
  private readonly compact: CompactInstance;
  /** Pairs of a hash and a row plus one. */
  private readonly slots: Int32Array;
  private readonly anywhereRow: Int32Array;

  constructor(compact: CompactInstance) {
    const { personCount, groupCount, placeCount } = compact;
    const pairs = compact.pairPlace.length + (compact.anywhere.includes(1) ? groupCount * placeCount : 0);
    this.compact = compact;
    this.group = new Int32Array(personCount);
    this.size = new Float64Array(personCount);
    this.start = new Int32Array(personCount + 1);
    this.place = new Int32Array(pairs);
    this.cost = compact.pairCost && new Float64Array(pairs);
    this.costBits = this.cost && new Int32Array(this.cost.buffer);
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * personCount + 2)));
    this.anywhereRow = new Int32Array(groupCount).fill(-1);
  }

  add(person: number): number {
    const { anywhere, group, count } = this.compact;
    let row = anywhere[person] ? this.anywhereRow[group[person]] : -1;
    if (row < 0) {
      const length = anywhere[person] ? this.writeEveryPlace() : this.writePairs(person);
      if (length === 0) return -1;
      row = this.find(group[person], length);
      if (anywhere[person]) this.anywhereRow[group[person]] = row;
    }
    this.size[row] += count[person];
    return row;
  }

  private writeEveryPlace(): number {
    const at = this.start[this.count];
    const { placeCount } = this.compact;
    for (let place = 0; place < placeCount; place++) this.place[at + place] = place;
    this.cost?.fill(0, at, at + placeCount);
    return placeCount;
  }

  /** Sorts by place, and takes the person's least cost off each of theirs. */
  private writePairs(person: number): number {
    const { start, pairPlace, pairCost, count } = this.compact;
    const { place, cost } = this;
    const at = this.start[this.count];
    const from = start[person];
    const length = start[person + 1] - from;
    if (length === 0) return 0;
    let least = pairCost ? Infinity : 0;
    if (pairCost) for (let i = 0; i < length; i++) least = Math.min(least, pairCost[from + i]);
    this.costOffset += least * count[person];

    const order = length > SHORT_LIST ? sortedPairs(pairPlace, from, length) : undefined;
    for (let i = 0; i < length; i++) {
      const pair = order ? order[i] : from + i;
      const next = pairPlace[pair];
      let to = at + i;
      for (; to > at && place[to - 1] > next; to--) {
        place[to] = place[to - 1];
        if (cost) cost[to] = cost[to - 1];
      }
      place[to] = next;
      if (cost && pairCost) cost[to] = pairCost[pair] - least;
    }
    return length;
  }

  private find(group: number, length: number): number {
    const { slots, place, costBits, start } = this;
    const at = start[this.count];
    let hash = group ^ HASH_SALT;
    for (let pair = at; pair < at + length; pair++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + place[pair];
      if (costBits) hash = Math.imul(hash ^ costBits[2 * pair], 0xc2b2ae35) ^ costBits[2 * pair + 1];
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x9e3779b1);
    const mask = slots.length / 2 - 1;
    let slot = (hash >>> 7) & mask;
    for (; slots[2 * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[2 * slot] === hash && this.isSame(slots[2 * slot + 1] - 1, group, at, length))
        return slots[2 * slot + 1] - 1;
    }
    slots[2 * slot] = hash;
    slots[2 * slot + 1] = this.count + 1;
    this.group[this.count] = group;
    start[this.count + 1] = at + length;
    return this.count++;
  }

  private isSame(row: number, group: number, at: number, length: number): boolean {
    const { place, cost } = this;
    const first = this.start[row];
    if (this.group[row] !== group || this.start[row + 1] - first !== length) return false;
    for (let i = 0; i < length; i++) {
      if (place[first + i] !== place[at + i] || (cost && cost[first + i] !== cost[at + i])) return false;
    }
    return true;
  }
}

function sortedPairs(pairPlace: Int32Array, from: number, length: number): number[] {
  return Array.from({ length }, (_, i) => from + i).sort((a, b) => pairPlace[a] - pairPlace[b]);
}
