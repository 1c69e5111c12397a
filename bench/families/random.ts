export interface Random {
  /** In [0, 1). */
  real(): number;
  /** In [0, bound). */
  int(bound: number): number;
  shuffle<Item>(list: Item[]): Item[];
}

/** Mulberry32. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const real = (): number => {
    state = (state + 0x6d2b79f5) >>> 0;
    let z = Math.imul(state ^ (state >>> 15), state | 1);
    z ^= z + Math.imul(z ^ (z >>> 7), z | 61);
    return ((z ^ (z >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (bound: number): number => Math.floor(real() * bound);
  const shuffle = <Item>(list: Item[]): Item[] => {
    for (let i = list.length - 1; i > 0; i--) {
      const j = int(i + 1);
      [list[i], list[j]] = [list[j], list[i]];
    }
    return list;
  };
  return { real, int, shuffle };
}

/** A standard normal number, by Box and Muller's method. */
export function normal({ real }: Random): number {
  return Math.sqrt(-2 * Math.log(1 - real())) * Math.cos(2 * Math.PI * real());
}

/** Draws positions in `weights`, each as often as its weight says. */
export function weighted(random: Random, weights: number[]): () => number {
  const running: number[] = [];
  for (const weight of weights) running.push((running.at(-1) ?? 0) + weight);
  return () => {
    const draw = random.real() * running[running.length - 1];
    let [low, high] = [0, running.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (running[middle] > draw) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** Adds draws to `first` until there are `length` different ones. */
export function distinct(length: number, draw: () => number, first: number[] = []): number[] {
  const found = new Set(first);
  while (found.size < length) found.add(draw());
  return [...found];
}
