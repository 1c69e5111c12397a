import { withTolerance } from "../../problem/merge.js";
import { cellCounts } from "../../problem/problem.js";
import type { Threshold } from "../least-threshold.js";
import type { Allocation, Rows } from "../terms.js";
import { leastStep, type Objective } from "./objective.js";

/** `tolerance`: the largest gap among the places that have no tolerance of their own. */
export function smallestTolerance(rows: Rows): Objective {
  return leastStep("tolerance", toleranceThreshold(rows));
}

export function toleranceThreshold(rows: Rows): Threshold {
  const { sharesTolerance, headcount } = rows.plain;
  const stepOf = ({ detail, matching }: Allocation): number => {
    const { problem } = rows[detail];
    const counts = cellCounts(problem, matching);
    const gapOf = (place: number): number => problem.measure.gap(counts, place * problem.groupCount);
    return sharesTolerance.reduce((most, shares, place) => (shares ? Math.max(most, gapOf(place)) : most), 0);
  };
  const last = sharesTolerance.includes(1) ? headcount : 0;
  return { detail: "plain", first: () => 0, last, narrow: withTolerance, stepOf };
}
