import { HASH_SALT } from "../../shared/hash-salt.js";
import { scramble } from "../random.js";

const GAIN = new Float64Array(1);
const GAIN_BITS = new Int32Array(GAIN.buffer);

/**
 * A set of moves from one market to another with a gain, kept as fingerprints of 62 bits. A false match could only
 * spoil a tie. A move without gain shares its entry with its reverse, and the lowest two bits say which were seen.
 */
export class Moves {
  private slots = new Int32Array(64);
  private size = 0;

  add(from: number, to: number, gain: number): void {
    const slot = this.slotOf(from, to, gain, true);
    this.slots[slot] |= 1;
  }

  has(from: number, to: number, gain: number): boolean {
    return this.slots[this.slotOf(from, to, gain, false)] !== 0;
  }

  /** Adds a move without gain, and says whether its reverse is there. */
  meet(from: number, to: number): boolean {
    const slot = this.slotOf(Math.min(from, to), Math.max(from, to), 0, true);
    this.slots[slot] |= from < to ? 1 : 2;
    return (this.slots[slot] & 3) === 3;
  }

  /** Whoever `claims` a slot must then set one of its lowest bits. */
  private slotOf(from: number, to: number, gain: number, claims: boolean): number {
    if (claims && 3 * this.size > this.slots.length) this.grow();
    GAIN[0] = gain;
    const low = scramble(scramble(from ^ GAIN_BITS[1]) + to) & ~3;
    const high = scramble(scramble(to ^ GAIN_BITS[0]) - from) ^ GAIN_BITS[1];
    const slot = probe(this.slots, low, high);
    if (claims && this.slots[slot] === 0) {
      this.slots[slot] = low;
      this.slots[slot + 1] = high;
      this.size++;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const slot = probe(this.slots, old[from] & ~3, old[from + 1]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}

/** The slot that holds the fingerprint, or else the empty one where it belongs. */
function probe(slots: Int32Array, low: number, high: number): number {
  const mask = slots.length - 2;
  let slot = (scramble(low ^ HASH_SALT) + high) & mask;
  while (slots[slot] !== 0 && ((slots[slot] & ~3) !== low || slots[slot + 1] !== high)) slot = (slot + 2) & mask;
  return slot;
}
