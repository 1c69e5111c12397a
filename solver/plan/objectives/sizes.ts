import type { Merged } from "../../problem/merge.js";
import { unlessIdle } from "../../problem/place-rules.js";
import type { Threshold } from "../least-threshold.js";
import type { Allocation, Rows } from "../terms.js";
import { leastStep, type Objective, type Steps } from "./objective.js";

/** `largest-size`: a capacity for all places. */
export function leastLargestSize(rows: Rows): Objective {
  const { realPlaces, headcount } = rows.plain;
  return leastStep("largest-size", {
    detail: "plain",
    first: ({ problem }) => problem.minSize.subarray(0, realPlaces).reduce((a, b) => Math.max(a, b), 0),
    last: headcount,
    narrow(merged, step) {
      const capacity = merged.problem.capacity.map((own, place) => (place < realPlaces ? Math.min(own, step) : own));
      return { ...merged, problem: { ...merged.problem, capacity } };
    },
    stepOf: (allocation) => sizesOf(rows, allocation).reduce((a, b) => Math.max(a, b), 0),
  });
}

/**
 * `smallest-size`: a minimum for all places but closed ones. Steps count down from above the headcount, where none is
 * open.
 */
export function greatestSmallestSize(rows: Rows): Objective {
  const { realPlaces, headcount, optional } = rows.plain;
  const top = headcount + 1;
  const first = ({ problem }: Merged): number => {
    const capacity = problem.capacity.subarray(0, realPlaces);
    const largest = Math.min(
      headcount,
      capacity.reduce((a, b) => Math.max(a, b), 0),
    );
    return top - capacity.reduce((least, own, place) => (optional[place] ? least : Math.min(least, own)), largest);
  };
  const stepOf = (allocation: Allocation): number =>
    top -
    sizesOf(rows, allocation).reduce(
      (least, size, place) => (size === 0 && optional[place] ? least : Math.min(least, size)),
      top,
    );
  const narrow = (merged: Merged, step: number): Merged => withMinimum(merged, top - step);
  const threshold: Threshold = { detail: "plain", first, last: top, narrow, stepOf };
  return leastStep("smallest-size", threshold, countingDown(top));
}

/** For steps that count down from `top`. At step 0 no place is open. */
export function countingDown(top: number): Steps {
  return { shown: (step) => step && top - step, level: (step) => (step > 0 ? step - top : -Infinity) };
}

function withMinimum(merged: Merged, size: number): Merged {
  const { problem, optional } = merged;
  const raised = (least: Float64Array, ofOptional: 0 | 1): Float64Array =>
    least.map((own, place) => (optional[place] === ofOptional ? Math.max(own, size) : own));
  const none = (): Float64Array => new Float64Array(problem.cellMin.length);
  const ifOpen = optional.includes(1)
    ? unlessIdle({
        cellMin: problem.ifOpen?.cellMin ?? none(),
        minSize: raised(problem.ifOpen?.minSize ?? new Float64Array(problem.placeCount), 1),
      })
    : problem.ifOpen;
  return { ...merged, problem: { ...problem, minSize: raised(problem.minSize, 0), ifOpen } };
}

function sizesOf(rows: Rows, { detail, matching }: Allocation): Float64Array {
  const { problem, realPlaces } = rows[detail];
  const sizes = new Float64Array(problem.placeCount);
  for (let pair = 0; pair < matching.length; pair++) sizes[problem.pairPlace[pair]] += matching[pair];
  return sizes.subarray(0, realPlaces);
}
