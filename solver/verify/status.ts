/** Whether a result's status, cost and bounds agree with its allocation, and with each other. */
import { LIMITS } from "../../shared/limits.js";
import { readOptions } from "../../shared/options.js";
import type { AllocationCheck } from "./allocation.js";
import type { Claims } from "./claims.js";
import { objectiveFaults } from "./objectives.js";

const WIDEST_GAP = 1;

export function statusFaults(claims: Claims, allocation: AllocationCheck): string[] {
  const { status } = claims;
  const denied =
    status === "infeasible" || status === "unknown" ? [`the result says ${status}, but has assignments`] : [];
  const listed = claims.objectives?.find(({ name }) => name === "cost");
  const faults = [
    ...denied,
    ...toleranceFaults(claims, allocation),
    ...objectiveFaults(claims, allocation.objectives),
    ...costFaults(claims, allocation),
    ...(listed ? costFaults({ ...claims, cost: listed.value, costBound: listed.bound }, allocation) : []),
  ];
  return [...new Set(faults)];
}

function toleranceFaults({ status, toleranceBound }: Claims, { tolerance }: AllocationCheck): string[] {
  if (toleranceBound === undefined) return [];
  if (toleranceBound > tolerance)
    return [`the result says that no tolerance below ${toleranceBound} works, but its own largest gap is ${tolerance}`];
  return status === "optimal" && toleranceBound < tolerance
    ? [`the result says optimal, but needs a tolerance of ${tolerance} and has proven only ${toleranceBound}`]
    : [];
}

function costFaults(claims: Claims, { cost: counted = 0, costSlack }: AllocationCheck): string[] {
  const { status, cost = counted, costBound } = claims;
  if (Math.abs(cost - counted) > costSlack) return [`the result gives its cost as ${cost}, but it is ${counted}`];
  if (costBound === undefined) return [];
  const gap = cost - costBound;
  const lastDigits = LIMITS.leastFractionalGap * Math.abs(cost);
  if (-gap > lastDigits) return [`the result says that nothing costs less than ${costBound}, but itself costs ${cost}`];
  const relativeGap = relativeGapOf(claims);
  const nearestToZero = Math.max(0, costBound, -cost);
  return status === "optimal" && gap > relativeGap * nearestToZero + lastDigits
    ? [
        `the result says optimal, but its cost of ${cost} is not within a relativeGap of ${relativeGap} of its bound of ${costBound}`,
      ]
    : [];
}

/** Our own results from before they stated a seed did not state their gap either, so it may have been any. */
function relativeGapOf({ relativeGap, steps, seed }: Claims): number {
  return relativeGap ?? (steps !== undefined && seed === undefined ? WIDEST_GAP : readOptions().relativeGap);
}
