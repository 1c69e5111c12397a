import { readInstance } from "../../shared/instance/read.js";
import type { Instance } from "../../shared/instance/schema.js";
import type { PlaceBalance } from "../../shared/result.js";
import { checkAllocation } from "./allocation.js";
import { checkCertificate } from "./certificate.js";
import { type Claims, readClaims } from "./claims.js";
import { Faults } from "./faults.js";
import { text } from "./roster.js";

export interface Verification {
  /** The allocation keeps every rule, or the certificate proves that none can. Optimality is not checked. */
  valid: boolean;
  faults: string[];
  cost?: number;
  /** The largest gap among places on the instance-wide tolerance. */
  tolerance?: number;
  places?: PlaceBalance[];
}

/** Another tool may add up costs in another order, or print fewer digits. */
const COST_PRECISION = 1e-9;

/**
 * Checks an allocation (at least `{ assignments }`), or the certificate of an infeasible result.
 * Throws an `InputError` if the instance is invalid or the result malformed.
 */
export function verify(instance: Instance, result: unknown): Verification {
  readInstance(instance);
  const claims = readClaims(result);
  const findings = claims.assignments
    ? allocationFindings(instance, claims)
    : { faults: proofFaults(instance, claims) };
  return { valid: findings.faults.length === 0, ...findings };
}

function proofFaults(instance: Instance, { explanation }: Claims): string[] {
  if (!explanation) return ["nothing can be checked: the result has neither assignments nor an explanation"];
  if (explanation.kind !== "exhaustive-search") return checkCertificate(instance, explanation);
  return ["nothing can be checked: the result rests on a complete search, which leaves no certificate to count"];
}

function allocationFindings(instance: Instance, claims: Claims): Omit<Verification, "valid"> {
  const assignments = (claims.assignments ?? []).map(({ person, place, count }) => ({
    person: text(person),
    place: text(place),
    count,
  }));
  const held = typeof instance.tolerance === "number" ? instance.tolerance : claims.tolerance;
  const { faults, cost, tolerance, places } = checkAllocation(instance, assignments, held);

  if (claims.status === "infeasible") faults.push("the result says infeasible, but has assignments");
  if (claims.tolerance !== undefined && claims.tolerance !== held && claims.tolerance < tolerance) {
    faults.push(`the result gives its tolerance as ${claims.tolerance}, but the largest gap is ${tolerance}`);
  }
  const trueCost = cost ?? 0;
  if (claims.cost !== undefined && Math.abs(claims.cost - trueCost) > COST_PRECISION * (1 + Math.abs(trueCost))) {
    faults.push(`the result gives its cost as ${claims.cost}, but it is ${trueCost}`);
  }
  if (claims.places) faults.push(...balanceFaults(claims.places, places));
  return { faults, ...(cost !== undefined && { cost }), tolerance, places };
}

function balanceFaults(claimed: NonNullable<Claims["places"]>, places: PlaceBalance[]): string[] {
  const byId = new Map(places.map((place) => [place.id, place]));
  const faults = new Faults();
  for (const { id, size, gap, counts = {} } of claimed) {
    const place = byId.get(text(id));
    if (!place) {
      faults.add(`the result lists ${id}, which is not a place`);
      continue;
    }
    const compare = (what: string, given: number | undefined, found: number): void => {
      if (given !== undefined && given !== found) {
        faults.add(`the result gives ${what} at ${id} as ${given}, but it is ${found}`);
      }
    };
    compare("the size", size, place.size);
    compare("the gap", gap, place.gap);
    for (const [group, count] of Object.entries(counts)) {
      compare(`the count of ${group}`, count, Object.hasOwn(place.counts, group) ? place.counts[group] : 0);
    }
  }
  return faults.list();
}
