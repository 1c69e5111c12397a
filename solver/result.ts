import type { CheckedInstance } from "../shared/instance/read.js";
import type { ResolvedOptions } from "../shared/options.js";
import type { Assignment, Explanation, Result, Structure } from "../shared/result.js";
import { allowedGap } from "./costs/gap.js";
import type { Certificate } from "./explain/certificate.js";
import { describe } from "./explain/describe.js";
import type { Placement } from "./lottery/deal.js";
import { type Findings, objectiveIn } from "./plan/findings.js";
import type { Outcome } from "./thread/supervise.js";
import { checkAllocation } from "./verify/allocation.js";
import { checkCertificate } from "./verify/certificate.js";
import { statusFaults } from "./verify/status.js";

/** Puts the caller's names to a solve's findings. Throws rather than return what the verifier does not accept. */
export function buildResult(
  checked: CheckedInstance,
  options: ResolvedOptions,
  structure: Structure,
  { findings, stopReason }: Outcome,
): Result {
  const { instance, compact } = checked;
  const { placement, certificate, steps = [] } = findings;
  const toleranceBound = certificate ? undefined : objectiveIn(findings, "tolerance").bound;
  const given = compact.tolerance === "min" ? undefined : compact.tolerance;
  const head = (tolerance: number | undefined): Omit<Result, "status" | "structure" | "steps"> => ({
    stopReason,
    measure: compact.measure,
    seed: options.seed,
    ...(tolerance !== undefined && { tolerance }),
    ...(toleranceBound !== undefined && { toleranceBound }),
  });
  const account = { structure, steps };
  if (certificate) {
    const explanation = explain(checked, certificate, findings);
    return { status: "infeasible", ...head(given), explanation, ...account };
  }
  if (!placement) return { status: "unknown", ...head(given), ...account };

  const assignments = nameAssignments(checked, placement);
  const allocation = checkAllocation(instance, assignments, given);
  assertVerified("matching", allocation.faults);
  const { cost, places, choices } = allocation;
  const tolerance = given ?? allocation.tolerance;
  const costs = cost === undefined ? undefined : judgeCost(cost, findings);
  const proven = (toleranceBound === undefined || toleranceBound === tolerance) && (!costs || costs.proven);
  const result: Result = {
    status: proven ? "optimal" : "feasible",
    ...head(tolerance),
    ...(costs && { cost, costBound: costs.bound, relativeGap: options.relativeGap, choices }),
    assignments,
    places,
    ...account,
  };
  assertVerified("result", statusFaults(result, allocation));
  return result;
}

/** By the numbers that are printed. The verifier's `cost` may differ from the solver's in its last digit. */
function judgeCost(cost: number, findings: Findings): { bound: number; proven: boolean } {
  const { gapToClose = 0 } = findings;
  const { value: counted = Infinity, bound: costBound = -Infinity } = objectiveIn(findings, "cost");
  const bound = costBound >= counted ? cost : Math.min(cost, costBound);
  return { bound, proven: cost - bound <= allowedGap(cost, bound, gapToClose) };
}

function nameAssignments(
  { instance: { people, places }, compact: { count } }: CheckedInstance,
  { place, splits }: Placement,
): Assignment[] {
  const placeIds = places.map(({ id }) => String(id));
  const entry = (person: string, at: number, count: number): Assignment =>
    count === 1 ? { person, place: placeIds[at] } : { person, place: placeIds[at], count };
  let length = people.length;
  for (const split of splits.values()) length += split.size - 1;
  const assignments = new Array<Assignment>(length);
  for (let person = 0, next = 0; person < people.length; person++) {
    const id = String(people[person].id);
    const split = count[person] > 1 ? splits.get(person) : undefined;
    if (!split) assignments[next++] = entry(id, place[person], count[person]);
    else for (const [at, part] of [...split].sort(([a], [b]) => a - b)) assignments[next++] = entry(id, at, part);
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
