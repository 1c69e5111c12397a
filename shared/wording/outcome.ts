import type { Explanation, Result } from "../result.js";
import { atMost, type Costed, distanceOf, mayHoldUnplacedCosts } from "./distance.js";
import { headcount, plural } from "./numbers.js";
import { firstOpen, whatIsOpen } from "./objectives.js";

/** What a result, a job's summary and a point of the trade-off have in common. */
export type Outcome = Costed & Pick<Result, "status" | "relativeGap"> & Partial<Pick<Result, "stopReason">>;

const STOPS: Record<Result["stopReason"], string> = {
  finished: "",
  "time-limit": " The time limit was reached.",
  "memory-limit": " Memory ran out.",
  stalled: " The allocation had stopped improving.",
  cancelled: " The run was cancelled.",
};

export const SEED_NOTE = "the draw that decides ties";

/** In thousandths: the default `relativeGap`, and the most that counts as nearly best. */
const AS_GOOD = 0.1;
const NEAR = 50;

const BEST = "best possible";
const SO_FAR = "best found so far";

export function verdictOf(outcome: Outcome): string {
  if (outcome.status === "infeasible") return "no allocation is possible";
  if (outcome.status === "unknown") return "none found yet";
  if (isBest(outcome)) return BEST;
  const distance = distanceOf(outcome);
  if (distance === undefined) return SO_FAR;
  return distance <= NEAR
    ? `nearly best: ${atMost(distance)} from it`
    : `${SO_FAR}: ${atMost(distance)} from the ${BEST}`;
}

/**
 * `optimal` alone is not enough. It is also said within a wide `relativeGap`, and of a run that ended early with a gap
 * that is small only beside what the unplaced cost.
 */
function isBest(outcome: Outcome): boolean {
  const { status, stopReason = "finished", relativeGap = 0, cost = 0, costBound = cost } = outcome;
  if (status !== "optimal") return false;
  const endedEarly = stopReason !== "finished" || 1000 * relativeGap > AS_GOOD;
  if (costBound < cost && endedEarly && mayHoldUnplacedCosts(outcome)) return false;
  return 1000 * (cost - costBound) <= AS_GOOD * Math.max(0, costBound, -cost);
}

/** A few sentences, which may hold an attribute's name. */
export function meaningOf(result: Result): string {
  const { status, stopReason, unplaced } = result;
  const stop = STOPS[stopReason];
  if (status === "infeasible") return `No allocation can keep every rule.${stop}`;
  if (status === "unknown") return `No allocation was found, but there may be one.${stop}`;
  const left = headcount(unplaced);
  const who =
    left > 0 ? `${plural(left, "person has", "people have")} no place. Every` : "Everyone is placed and every";
  const verdict = verdictOf(result);
  const open = verdict === SO_FAR && firstOpen(result);
  const article = verdict.startsWith("best") ? "the " : "";
  return `${who} rule holds. This is ${article}${verdict}${open ? `: ${whatIsOpen(open)}` : ""}.${stop}`;
}

/** The remedies come after the tolerance that would work, where there is one. */
export function remediesTitle({ smallestTolerance, workingTolerance }: Explanation): string {
  return (smallestTolerance ?? workingTolerance) === undefined ? "What would help" : "What else would help";
}
