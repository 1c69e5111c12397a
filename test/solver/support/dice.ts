import { createRandom } from "../../../solver/random.js";

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Seeded ways to draw. */
export function dice(seed) {
  const random = createRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const oneIn = (odds) => below(odds) === 0;
  const pick = (...options) => options[below(options.length)];
  const some = (items, count) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .slice(0, count)
      .map(([, item]) => item);
  return { below, oneIn, pick, some };
}
