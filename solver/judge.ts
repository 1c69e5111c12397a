/** Puts the caller's names to an allocation, verifies it, and says how far it is proven. */
import type { CheckedInstance } from "../shared/instance/read.js";
import type { Assignment, ObjectiveValue, Result } from "../shared/result.js";
import { allowedGap } from "./costs/gap.js";
import { type Placement, UNPLACED } from "./lottery/deal.js";
import { type Announcement, objectiveIn } from "./plan/findings.js";
import { checkAllocation } from "./verify/allocation.js";
import type { Attained } from "./verify/objectives.js";
import { statusFaults } from "./verify/status.js";

export type Judged = Pick<
  Result,
  | "status"
  | "tolerance"
  | "cost"
  | "costBound"
  | "relativeGap"
  | "choices"
  | "objectives"
  | "assignments"
  | "places"
  | "unplaced"
  | "moved"
  | "friendless"
  | "loads"
>;

/** Throws rather than return what the verifier does not accept. */
export function judge(
  checked: CheckedInstance,
  placement: Placement,
  found: Announcement,
  relativeGap: number,
): Judged {
  const { instance } = checked;
  const given = typeof instance.tolerance === "number" ? instance.tolerance : undefined;
  const assignments = nameAssignments(checked, placement);
  const allocation = checkAllocation(instance, assignments, given);
  assertVerified("allocation", allocation.faults);

  const { places, choices, unplaced, moved, friendless, loads } = allocation;
  const objectives = allocation.objectives.map((attained) => withBound(attained, found));
  const cost = objectives.find(({ name }) => name === "cost");
  const isProven = ({ name, value, bound }: ObjectiveValue): boolean =>
    name === "cost" ? value - bound <= allowedGap(value, bound, found.gapToClose ?? 0) : value === bound;
  const judged: Judged = {
    status: objectives.every(isProven) ? "optimal" : "feasible",
    tolerance: given ?? allocation.tolerance,
    ...(cost && { cost: cost.value, costBound: cost.bound, relativeGap, choices }),
    objectives,
    assignments,
    ...(unplaced && { unplaced }),
    ...(moved && { moved }),
    ...(friendless && { friendless }),
    places,
    ...(loads && { loads }),
  };
  assertVerified("result", statusFaults(judged, allocation));
  return judged;
}

/** By the numbers that are printed. The verifier's costs may differ from the solver's in their last digit. */
function withBound({ name, value }: Attained, found: Announcement): ObjectiveValue {
  const { value: counted = Infinity, bound = -Infinity } = objectiveIn(found, name);
  if (name !== "cost" && name !== "worst-cost") return { name, value, bound };
  return { name, value, bound: bound >= counted ? value : Math.min(value, bound) };
}

function nameAssignments(
  { instance: { people, places }, compact: { count } }: CheckedInstance,
  { place, splits }: Placement,
): Assignment[] {
  const placeIds = places.map(({ id }) => String(id));
  let length = people.length;
  for (const split of splits.values()) length += split.size - 1;
  const assignments = new Array<Assignment>(length);
  let next = 0;
  const add = (person: string, at: number, count: number): void => {
    if (at !== UNPLACED)
      assignments[next++] = count === 1 ? { person, place: placeIds[at] } : { person, place: placeIds[at], count };
  };
  for (let person = 0; person < people.length; person++) {
    const id = String(people[person].id);
    const split = count[person] > 1 ? splits.get(person) : undefined;
    if (!split) add(id, place[person], count[person]);
    else for (const [at, part] of [...split].sort(([a], [b]) => a - b)) add(id, at, part);
  }
  assignments.length = next;
  return assignments;
}

export function assertVerified(what: string, faults: string[]): void {
  if (faults.length > 0)
    throw new Error(`The solver's ${what} failed verification, which is a bug in fairmatch: ${faults[0]}`);
}
