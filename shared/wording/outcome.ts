import type { Explanation, Result } from "../result.js";
import { headcount, plural } from "./numbers.js";

const STOPS: Record<Result["stopReason"], string> = {
  finished: "",
  "time-limit": " The time limit was reached.",
  "memory-limit": " Memory ran out.",
  stalled: " The allocation had stopped improving.",
  cancelled: " The run was cancelled.",
};

export const SEED_NOTE = "the draw that decides ties";

export function meaningOf({ status, stopReason, unplaced }: Result): string {
  const left = headcount(unplaced);
  const some = left > 0 && `${plural(left, "person has", "people have")} no place. Every rule holds`;
  const meanings: Record<Result["status"], string> = {
    optimal: `${some || "Everyone is placed, every rule holds"}, and this is proven best.`,
    feasible: `${some || "Everyone is placed and every rule holds"}, but this is not proven best.`,
    infeasible: "No allocation can keep every rule.",
    unknown: "No allocation was found, and none was ruled out.",
  };
  return meanings[status] + STOPS[stopReason];
}

/** The remedies come after the tolerance that would work, where there is one. */
export function remediesTitle({ smallestTolerance, workingTolerance }: Explanation): string {
  return (smallestTolerance ?? workingTolerance) === undefined ? "What would help" : "What else would help";
}
