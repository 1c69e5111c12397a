import { firstPassing } from "../arithmetic.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import { type Certificate, ruleOf } from "./certificate.js";
import { headcountsOf, Tally } from "./tally.js";

/**
 * The least instance-wide tolerance that the certificate's places and groups do not rule out: `Infinity` if raising it
 * cannot help, and 0 for `exhaustive-search`, which has nothing to count.
 */
export function toleranceBound(merged: Merged, certificate: Certificate): number {
  const { kind, places } = certificate;
  const rule = ruleOf(certificate);
  if (!rule) return kind === "no-place" ? Infinity : 0;
  const headcounts = headcountsOf(merged.problem, places);
  const isKept = (tolerance: number): boolean =>
    new Tally(atTolerance(merged, tolerance)).load(places, headcounts).excess(rule) <= 0;
  if (!isKept(merged.headcount)) return Infinity;
  // The bound is mostly far below the headcount.
  let above = 1;
  while (!isKept(above)) above *= 2;
  return firstPassing(0, above, isKept);
}
