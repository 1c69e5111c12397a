import type { Instance } from "../../shared/instance/schema.js";

/** A matching is found at once, and proving the least cost takes far longer than any test waits. */
export function slowInstance(): Instance {
  let seed = 1;
  const random = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const places = Array.from({ length: 300 }, (_, id) => ({ id }));
  const people = Array.from({ length: 3000 }, (_, id) => {
    const eligible = [...new Set([Math.floor(id / 10), ...Array.from({ length: 7 }, () => random(300))])];
    return { id, group: id % 10, eligible, costs: eligible.map(() => random(1000)) };
  });
  return { measure: "margin-of-victory", tolerance: 0, places, people };
}
