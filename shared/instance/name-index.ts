import { HASH_SALT } from "../hash-salt.js";

/**
 * Numbers names in order of arrival. An open-addressing table sized once: for a million ids it takes a
 * fraction of the time and memory of a `Map`, which rehashes as it grows.
 */
export class NameIndex {
  readonly names: string[] = [];
  /** Pairs of a hash and a number plus one. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  constructor(mostNames: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * mostNames + 2));
    this.slots = new Int32Array(2 * size);
    this.mask = size - 1;
  }

  /** Numbers `name` and returns -1, or returns the number that it already has. */
  add(name: string): number {
    return this.lookUp(name, true);
  }

  /** The number of `name`, or -1. */
  find(name: string): number {
    return this.lookUp(name, false);
  }

  private lookUp(name: string, adds: boolean): number {
    let hash = HASH_SALT;
    for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193) ^ (hash >>> 15);
    const { slots, mask, names } = this;
    let slot = (Math.imul(hash, 0x9e3779b1) >>> 7) & mask;
    for (; slots[2 * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[2 * slot] === hash && names[slots[2 * slot + 1] - 1] === name) return slots[2 * slot + 1] - 1;
    }
    if (!adds) return -1;
    slots[2 * slot] = hash;
    slots[2 * slot + 1] = names.push(name);
    return -1;
  }
}
