/** Numbers in [0, 1). */
export type Random = () => number;

/** A seeded generator: a Weyl sequence through MurmurHash3's finaliser. */
export function createRandom(seed: number): Random {
  const state = Int32Array.of(seed ^ Math.floor(seed / 2 ** 32));
  return () => {
    state[0] += 0x9e3779b9;
    let bits = Math.imul(state[0] ^ (state[0] >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
