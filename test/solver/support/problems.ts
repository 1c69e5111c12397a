import { readInstance } from "../../../shared/instance/read.js";
import { Run } from "../../../solver/algorithms/run.js";
import { atTolerance, merge } from "../../../solver/problem/merge.js";

/** An instance with a numeric tolerance, as algorithms see it. */
export function problemOf(instance) {
  return atTolerance(merge(readInstance(instance).compact), instance.tolerance);
}

/** A run with no deadline that asks for the exact optimum. */
export function exactRun(problem) {
  return new Run(problem, { seed: 0, checkpoint() {}, secondsLeft: () => 600, allowedGap: () => 1e-6, improved() {} });
}
