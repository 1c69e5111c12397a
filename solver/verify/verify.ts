import { readInstance } from "../../shared/instance/read.js";
import type { Instance, PlacedInstance } from "../../shared/instance/schema.js";
import type { PlaceBalance } from "../../shared/result.js";
import { checkAllocation } from "./allocation.js";
import { checkCertificate } from "./certificate.js";
import { type Claims, readClaims } from "./claims.js";
import { listFaults } from "./listed.js";
import type { Attained } from "./objectives.js";
import { text } from "./roster.js";
import { statusFaults } from "./status.js";

export interface Verification {
  /**
   * The allocation keeps every rule, or the certificate proves that none can; and the status, the cost and the bounds
   * agree with it and with each other. A bound is not proved again.
   */
  valid: boolean;
  faults: string[];
  cost?: number;
  /** The largest gap among places on the instance-wide tolerance. */
  tolerance?: number;
  places?: PlaceBalance[];
  /** Where anyone has `friends`: those who are placed with none of theirs. */
  friendless?: { person: string }[];
  /** What the allocation attains of all that the instance asks for, in order. */
  objectives?: Attained[];
}

/**
 * Checks an allocation (at least `{ assignments }`), or the certificate of an infeasible result.
 * Throws an `InputError` if the instance is invalid or the result malformed.
 */
export function verify(given: Instance, result: unknown): Verification {
  return verifyClaims(readInstance(given).instance, readClaims(result));
}

/** `instance` must be valid. */
export function verifyClaims(instance: PlacedInstance, claims: Claims): Verification {
  const { measure = "max-min" } = instance;
  const findings = claims.assignments
    ? allocationFindings(instance, claims)
    : { faults: proofFaults(instance, claims) };
  if (claims.measure !== undefined && claims.measure !== measure)
    findings.faults.unshift(`the result is for the measure ${claims.measure}, but the instance's is ${measure}`);
  return { valid: findings.faults.length === 0, ...findings };
}

function proofFaults(instance: PlacedInstance, { status, explanation }: Claims): string[] {
  if (!explanation) return ["nothing can be checked: the result has neither assignments nor an explanation"];
  if (status === "optimal" || status === "feasible") return [`the result says ${status}, but has no assignments`];
  if (explanation.kind !== "exhaustive-search") return checkCertificate(instance, explanation);
  return ["nothing can be checked: the result rests on a complete search, which leaves no certificate to count"];
}

function allocationFindings(instance: PlacedInstance, claims: Claims): Omit<Verification, "valid"> {
  const assignments = (claims.assignments ?? []).map(({ person, place, count }) => ({
    person: text(person),
    place: text(place),
    count,
  }));
  const held = typeof instance.tolerance === "number" ? instance.tolerance : claims.tolerance;
  const allocation = checkAllocation(instance, assignments, held);
  const { faults, cost, tolerance, places, friendless, objectives } = allocation;

  faults.push(...statusFaults(claims, allocation));
  if (claims.tolerance !== undefined && claims.tolerance !== held && claims.tolerance < tolerance) {
    faults.push(`the result gives its tolerance as ${claims.tolerance}, but the largest gap is ${tolerance}`);
  }
  faults.push(...listFaults(claims, allocation));
  return {
    faults,
    ...(cost !== undefined && { cost }),
    tolerance,
    places,
    ...(friendless && { friendless }),
    objectives,
  };
}
