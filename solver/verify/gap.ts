import type { MeasureName } from "../../shared/instance/schema.js";

/** Up to here, products are exact, and no quotient is rounded to a whole number. */
const EXACT_IN_DOUBLES = 2 ** 52;

/** A place's gap, straight from the definitions. The algorithms have their own version, and must not use this one. */
export function gapOf(measure: MeasureName, counts: number[], totals: number[]): number {
  if (measure !== "proportional") {
    const sorted = counts.toSorted((a, b) => b - a);
    return (sorted[0] ?? 0) - ((measure === "max-min" ? sorted.at(-1) : sorted[1]) ?? 0);
  }
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const [size, everyone] = [sum(counts), sum(totals)];
  if (everyone === 0) return 0;
  const fromShare = (count: number, total: number): number => {
    if (size * everyone <= EXACT_IN_DOUBLES) return Math.ceil(Math.abs(count * everyone - size * total) / everyone);
    const difference = BigInt(count) * BigInt(everyone) - BigInt(size) * BigInt(total);
    return Number(((difference < 0n ? -difference : difference) + BigInt(everyone - 1)) / BigInt(everyone));
  };
  return counts.reduce((gap, count, group) => Math.max(gap, fromShare(count, totals[group])), 0);
}
