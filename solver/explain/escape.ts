import { firstPassing } from "../arithmetic.js";
import type { Problem } from "../problem/problem.js";
import { type Certificate, ruleOf } from "./certificate.js";
import { type Headcounts, headcountsOf, Tally } from "./tally.js";

/**
 * Of ever looser problems, numbered `first` to `last`, the first that the certificate's places and groups do not rule
 * out; `last + 1` if they rule out all. A certificate with nothing to count rules out none.
 */
export function firstEscape(
  certificate: Certificate,
  problemAt: (step: number) => Problem,
  first: number,
  last: number,
): number {
  const { places } = certificate;
  const rule = ruleOf(certificate);
  if (!rule) return first;
  let counted: { pairs: Int32Array; headcounts: Headcounts } | undefined;
  const escapes = (step: number): boolean => {
    const problem = problemAt(step);
    if (counted?.pairs !== problem.pairPlace)
      counted = { pairs: problem.pairPlace, headcounts: headcountsOf(problem, places) };
    return new Tally(problem).load(places, counted.headcounts).excess(rule) <= 0;
  };
  // The answer is mostly near the first.
  let low = first;
  let high = first;
  for (let stride = 1; high <= last && !escapes(high); stride *= 2) [low, high] = [high + 1, high + stride];
  return firstPassing(low, Math.min(high - 1, last), escapes);
}
