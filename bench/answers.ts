/** Checks answers, each against its instance and against one another. */
import type { Instance } from "../shared/instance/schema.js";
import { readOptions } from "../shared/options.js";
import type { Result } from "../shared/result.js";
import { verify } from "../solver/verify/verify.js";

export type Answer = Pick<
  Result,
  "status" | "tolerance" | "toleranceBound" | "cost" | "costBound" | "assignments" | "explanation"
>;

/** Within this, the product and the general solvers alike call a cost optimal. */
const RELATIVE_GAP = readOptions().relativeGap;
const ROUNDING = 1e-6;

export const hasMatching = (answer?: Answer): boolean => answer?.status === "optimal" || answer?.status === "feasible";
export const isFinished = (answer?: Answer): boolean => answer?.status === "optimal" || answer?.status === "infeasible";

export function faultsOf(instance: Instance, answer: Answer): string[] {
  const counted = answer.explanation !== undefined && answer.explanation.kind !== "exhaustive-search";
  return hasMatching(answer) || counted ? verify(instance, answer).faults : [];
}

/** What `claim` says is proven and `other`, a verified answer, disproves. */
export function contradiction(claim: Answer, other: Answer): string | undefined {
  if (!hasMatching(other)) return undefined;
  if (claim.status === "infeasible") return "there is no matching";
  const optimal = claim.status === "optimal";
  const { tolerance = 0, cost = 0 } = other;
  const leastTolerance = (optimal ? claim.tolerance : claim.toleranceBound) ?? 0;
  if (tolerance < leastTolerance) return `no tolerance below ${leastTolerance} works`;
  const leastCost = claim.costBound ?? (optimal ? lessGap(claim.cost ?? 0) : -Infinity);
  const cheaper = tolerance <= (claim.tolerance ?? -1) && cost < leastCost - ROUNDING * (1 + Math.abs(cost));
  return cheaper ? `no matching costs less than ${leastCost}` : undefined;
}

const lessGap = (cost: number): number => cost - RELATIVE_GAP * Math.abs(cost);

export function isWorse(answer: Answer, other: Answer | undefined): boolean {
  if (other?.status === "infeasible") return answer.status !== "infeasible";
  if (!other || !hasMatching(other)) return false;
  if (!hasMatching(answer)) return true;
  const wider = (answer.tolerance ?? 0) - (other.tolerance ?? 0);
  return wider === 0 ? lessGap(answer.cost ?? 0) > (other.cost ?? 0) + ROUNDING : wider > 0;
}

/** How far the tolerance is above its bound, and the cost above its own, as a fraction. */
export function gapsOf(answer: Answer): { tolerance: number; cost: number } {
  const { tolerance = 0, toleranceBound = tolerance, cost = 0, costBound = cost === 0 ? 0 : -Infinity } = answer;
  return { tolerance: tolerance - toleranceBound, cost: cost <= costBound ? 0 : (cost - costBound) / Math.abs(cost) };
}
