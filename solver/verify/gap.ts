import type { MeasureName } from "../../shared/instance/schema.js";

/** A place's gap, straight from the definitions. The algorithms have their own version, and must not use this one. */
export function gapOf(measure: MeasureName, counts: number[], totals: number[]): number {
  if (measure !== "proportional") {
    const sorted = counts.toSorted((a, b) => b - a);
    return (sorted[0] ?? 0) - ((measure === "max-min" ? sorted.at(-1) : sorted[1]) ?? 0);
  }
  const sum = (values: number[]): bigint => BigInt(values.reduce((a, b) => a + b, 0));
  const size = sum(counts);
  const everyone = sum(totals);
  if (everyone === 0n) return 0;
  return counts.reduce((gap, count, group) => {
    const difference = BigInt(count) * everyone - size * BigInt(totals[group]);
    const distance = difference < 0n ? -difference : difference;
    return Math.max(gap, Number((distance + everyone - 1n) / everyone));
  }, 0);
}
