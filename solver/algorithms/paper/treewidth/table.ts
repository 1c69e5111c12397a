import { OutOfMemory } from "../../../work.js";

/** A state is its cost, its entry in the `Trace`, and from `VALUES` on the numbers that tell it from others. */
export const COST = 0;
export const TRACE = 1;
export const VALUES = 2;

/** Two working tables, the finished ones together, and the trace may each hold so many numbers: 1 GB in all. */
export const MOST_NUMBERS = 2 ** 25;

/** A copy of `numbers` with room for at least `needed`. */
export function enlarged(numbers: Float64Array, needed: number): Float64Array {
  if (needed > MOST_NUMBERS) throw new OutOfMemory();
  const larger = new Float64Array(Math.min(MOST_NUMBERS, 4 * needed));
  larger.set(numbers);
  return larger;
}

/** A set of states that keeps the cheapest of equal ones. Write a state at `draft()`, then `commit` it. */
export class Table {
  states: Float64Array = new Float64Array(0);
  /** Numbers per state. */
  stride = 0;
  /** Where the last state ends. */
  end = 0;
  /** A hash table of where states end. Only the first 2^`bits` slots are in use. */
  private slots = new Int32Array(16);
  private bits = 0;

  get size(): number {
    return this.end / this.stride;
  }

  /** Without `expectedSize`, the states to come are known to differ, and are not compared. */
  clear(stride: number, expectedSize?: number): void {
    this.stride = stride;
    this.end = 0;
    if (expectedSize === undefined) this.bits = 0;
    else this.resize(34 - Math.clz32(expectedSize));
  }

  /** May replace `states`. */
  draft(): number {
    if (this.end + this.stride > this.states.length) this.states = enlarged(this.states, this.end + this.stride + 64);
    return this.end;
  }

  /** Returns where the state now stands, for its trace to be written, or -1 if one as cheap was known. */
  commit(cost: number): number {
    const { states, stride, end } = this;
    if (this.bits === 0) {
      states[end + COST] = cost;
      this.end += stride;
      return end;
    }
    const slot = this.slotOf(end);
    const known = this.slots[slot] - stride;
    if (known >= 0) {
      if (states[known + COST] <= cost) return -1;
      states[known + COST] = cost;
      return known;
    }
    states[end + COST] = cost;
    this.end += stride;
    this.slots[slot] = this.end;
    if (2 * this.end > stride * (1 << this.bits)) this.resize(this.bits + 2);
    return end;
  }

  /** A plain array, because a typed one for each of a million small tables keeps the garbage collector busy. */
  toArray(): number[] {
    const copy = new Array<number>(this.end);
    for (let i = 0; i < this.end; i++) copy[i] = this.states[i];
    return copy;
  }

  private slotOf(at: number): number {
    const { states, stride, slots, bits } = this;
    let hash = 0;
    for (let i = VALUES; i < stride; i++) hash = Math.imul(hash + (states[at + i] | 0), 0x9e3779b1);
    for (let slot = hash >>> (32 - bits); ; slot = (slot + 1) & ((1 << bits) - 1)) {
      const other = slots[slot] - stride;
      if (other < 0) return slot;
      let i = VALUES;
      while (i < stride && states[other + i] === states[at + i]) i++;
      if (i === stride) return slot;
    }
  }

  private resize(bits: number): void {
    const count = 1 << bits;
    this.bits = bits;
    if (count > this.slots.length) this.slots = new Int32Array(count);
    const { slots } = this;
    for (let slot = 0; slot < count; slot++) slots[slot] = 0;
    for (let at = 0; at < this.end; at += this.stride) slots[this.slotOf(at)] = at + this.stride;
  }
}
