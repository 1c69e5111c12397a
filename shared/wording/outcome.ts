import type { Progress, Result } from "../result.js";
import { count } from "./numbers.js";

type Figures = Pick<Result, "tolerance" | "toleranceBound" | "cost" | "costBound">;

const STOPS: Record<Result["stopReason"], string> = {
  finished: "",
  "time-limit": " The time limit was reached.",
  "memory-limit": " Memory ran out.",
  stalled: " The allocation had stopped improving.",
  cancelled: " The run was cancelled.",
};

const MEANINGS: Record<Result["status"], string> = {
  optimal: "Everyone is placed, every rule holds, and this is proven best.",
  feasible: "Everyone is placed and every rule holds, but this is not proven best.",
  infeasible: "No allocation can keep every rule.",
  unknown: "No allocation was found, and none was ruled out.",
};

export const SEED_NOTE = "the draw that decides ties";

export function meaningOf({ status, stopReason }: Pick<Result, "status" | "stopReason">): string {
  return MEANINGS[status] + STOPS[stopReason];
}

/** What is proven about the tolerance, if the smallest was asked for. */
export function toleranceNote({ tolerance, toleranceBound }: Figures): string | undefined {
  if (toleranceBound === undefined) return undefined;
  return toleranceBound === tolerance ? "the smallest possible" : `at least ${count(toleranceBound)} is needed`;
}

export function costNote({ cost, costBound }: Figures): string | undefined {
  if (cost === undefined || costBound === undefined) return undefined;
  if (costBound >= cost) return "the lowest possible";
  return count(costBound) === count(cost)
    ? "the lowest possible, to the digits shown"
    : `none is below ${count(costBound)}`;
}

/** Such as "solving with search · tolerance 3 (bound 2) · cost 512 (bound 498)". */
export function describeProgress({ phase, algorithm, tolerance, toleranceBound, cost, costBound }: Progress): string {
  const best = (name: string, value?: number, bound?: number): string[] => {
    if (value === undefined) return bound ? [`${name} at least ${count(bound)}`] : [];
    return [`${name} ${count(value)}${bound === undefined ? "" : ` (bound ${count(bound)})`}`];
  };
  const doing = algorithm && phase === "solving" ? `solving with ${algorithm}` : phase;
  return [doing, ...best("tolerance", tolerance, toleranceBound), ...best("cost", cost, costBound)].join(" · ");
}
