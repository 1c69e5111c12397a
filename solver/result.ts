import type { CheckedInstance } from "../shared/instance/read.js";
import type { Instance } from "../shared/instance/schema.js";
import type { ResolvedOptions } from "../shared/options.js";
import type { Assignment, Explanation, Result, Structure } from "../shared/result.js";
import type { Certificate } from "./explain/certificate.js";
import { describe } from "./explain/describe.js";
import type { Findings } from "./plan/findings.js";
import type { Placement } from "./problem/placement.js";
import type { Outcome } from "./thread/supervise.js";
import { checkAllocation } from "./verify/allocation.js";
import { checkCertificate } from "./verify/certificate.js";

/** Puts the caller's names to a solve's findings. Throws rather than return what the verifier does not accept. */
export function buildResult(
  checked: CheckedInstance,
  { seed, relativeGap }: ResolvedOptions,
  structure: Structure,
  { findings, stopReason }: Outcome,
): Result {
  const { instance } = checked;
  const { placement, certificate, toleranceBound, steps = [] } = findings;
  const tolerance = typeof instance.tolerance === "number" ? instance.tolerance : findings.tolerance;
  const head = {
    stopReason,
    measure: checked.compact.measure,
    seed,
    ...(tolerance !== undefined && { tolerance }),
    ...(toleranceBound !== undefined && { toleranceBound }),
  };
  const account = { structure, steps };
  if (certificate) {
    return {
      status: "infeasible",
      ...head,
      explanation: explain(checked, certificate, findings),
      ...account,
    };
  }
  if (!placement) return { status: "unknown", ...head, ...account };

  const assignments = nameAssignments(instance, placement);
  const { faults, cost, places, choices } = checkAllocation(instance, assignments, tolerance);
  assertVerified("matching", faults);
  const proven =
    (toleranceBound === undefined || toleranceBound === tolerance) && (cost === undefined || findings.costProven);
  const costs = cost !== undefined && { cost, costBound: cost - (findings.costGap ?? 0), relativeGap, choices };
  return {
    status: proven ? "optimal" : "feasible",
    ...head,
    ...costs,
    assignments,
    places,
    ...account,
  };
}

function nameAssignments({ people, places }: Instance, { person, place, count }: Placement): Assignment[] {
  const placeIds = places.map(({ id }) => String(id));
  const assignments = new Array<Assignment>(person.length);
  for (let i = 0; i < person.length; i++) {
    const id = String(people[person[i]].id);
    assignments[i] =
      count[i] === 1
        ? { person: id, place: placeIds[place[i]] }
        : { person: id, place: placeIds[place[i]], count: count[i] };
  }
  return assignments;
}

function explain({ instance, groups }: CheckedInstance, certificate: Certificate, findings: Findings): Explanation {
  const places = instance.places.map(({ id }) => String(id));
  const explanation = describe(certificate, { places, groups, person: (index) => String(instance.people[index].id) });
  assertVerified("certificate", checkCertificate(instance, explanation));
  const { smallestTolerance, workingTolerance } = findings;
  return {
    ...explanation,
    ...(smallestTolerance !== undefined && { smallestTolerance }),
    ...(workingTolerance !== undefined && { workingTolerance }),
  };
}

function assertVerified(what: string, faults: string[]): void {
  if (faults.length > 0)
    throw new Error(`The solver's ${what} failed verification, which is a bug in fairmatch: ${faults[0]}`);
}
