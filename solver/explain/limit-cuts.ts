import { Seating } from "../flow/seating.js";
import type { Problem } from "../problem/problem.js";
import type { Spend } from "../work.js";
import type { Certificate } from "./certificate.js";
import { headcountsOf, Tally } from "./tally.js";

/** How many stuck sets are counted. Each takes a pass over the pairs. */
const MOST_SETS = 6;

/** A certificate under pooled limits: where a flow that keeps all sizes and limits gets stuck, the tally counts again. */
export function limitCertificate(problem: Problem, spend: Spend): Certificate | undefined {
  if (problem.limits.length === 0 || problem.minSize.some((least, place) => least > problem.capacity[place]))
    return undefined;
  const sizesOnly = { ...problem, cellMin: problem.cellMin.map(() => 0), cellMax: problem.cellMax.map(() => Infinity) };
  const seating = new Seating(problem, sizesOnly, spend);
  if (seating.route() === 0) return undefined;
  const tally = new Tally(problem);
  for (const places of seating.stuckPlaces(MOST_SETS).sort((a, b) => a.length - b.length)) {
    spend(problem.pairPlace.length);
    tally.load(places, headcountsOf(problem, places));
    const found =
      tally.certificate({ kind: "limit-maximum", group: 0 }) ?? tally.certificate({ kind: "limit-minimum", group: 0 });
    if (found) return found;
  }
  return undefined;
}
