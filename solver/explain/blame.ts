/** Which kinds of rule a certificate rests on, and problems that keep only some kinds. */
import type { Problem } from "../problem/problem.js";
import { type Certificate, type CountedKind, ruleOf } from "./certificate.js";
import { headcountsOf, Tally } from "./tally.js";

type Family = "tolerance" | "capacity" | "minimum-size" | "quota" | "limit";

const BLAMED: Record<CountedKind, Family[]> = {
  capacity: ["capacity"],
  "minimum-size": ["minimum-size"],
  "quota-maximum": ["quota"],
  "quota-minimum": ["quota"],
  "limit-maximum": ["limit"],
  "limit-minimum": ["limit"],
  "open-places": ["minimum-size"],
  crowding: ["tolerance", "capacity"],
  imbalance: ["tolerance"],
  "above-share": ["tolerance"],
  "below-share": ["tolerance"],
};

/** What a reader of the certificate would loosen, and all that its count takes in. */
export function familiesOf(certificate: Certificate): { blamed: Family[]; counted: Family[] } {
  const rule = ruleOf(certificate);
  const blamed = certificate.mostRoom !== undefined ? BLAMED.capacity : rule ? BLAMED[rule.kind] : [];
  return { blamed, counted: certificate.usesQuotas && !blamed.includes("quota") ? [...blamed, "quota"] : blamed };
}

/**
 * Without pooled limits or the minimums of optional places, which no count mixes with other kinds. `headcount` is a
 * tolerance that binds nothing.
 */
export function withOnly(problem: Problem, families: Family[], headcount: number): Problem {
  const unless = (family: Family, bounds: Float64Array, loose: number): Float64Array =>
    families.includes(family) ? bounds : new Float64Array(bounds.length).fill(loose);
  return {
    ...problem,
    tolerance: unless("tolerance", problem.tolerance, headcount),
    capacity: unless("capacity", problem.capacity, Infinity),
    minSize: unless("minimum-size", problem.minSize, 0),
    cellMin: unless("quota", problem.cellMin, 0),
    cellMax: unless("quota", problem.cellMax, Infinity),
    ifOpen: undefined,
    limits: [],
  };
}

/** A certificate of a looser problem, with the numbers of `problem`. */
export function recounted(problem: Problem, certificate: Certificate): Certificate | undefined {
  const { places } = certificate;
  const rule = ruleOf(certificate);
  return rule ? new Tally(problem).load(places, headcountsOf(problem, places)).certificate(rule) : certificate;
}
