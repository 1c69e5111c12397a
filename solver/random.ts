/** Numbers in [0, 1). */
export type Random = () => number;

/** MurmurHash3's finaliser: one to one on 32 bits, each of which changes about half of the result's. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A seeded generator: a Weyl sequence, scrambled. */
export function createRandom(seed: number): Random {
  const state = Int32Array.of(seed ^ Math.floor(seed / 2 ** 32));
  return () => {
    state[0] += 0x9e3779b9;
    return (scramble(state[0]) >>> 0) / 2 ** 32;
  };
}
