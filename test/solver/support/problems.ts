import { readInstance } from "../../../shared/instance/read.js";
import { Run } from "../../../solver/algorithms/run.js";
import { CostScale } from "../../../solver/costs/scale.js";
import { atTolerance, merge } from "../../../solver/problem/merge.js";

/** An instance with a numeric tolerance, as algorithms see it. */
export function problemOf(instance) {
  const merged = merge(readInstance(instance).compact);
  const problem = atTolerance(merged, instance.tolerance);
  return merged.costs ? new CostScale(problem, merged.costs).problem : problem;
}

/** A run with no deadline that asks for the exact optimum. */
export function exactRun(problem) {
  return new Run(
    problem,
    { seed: 0, checkpoint() {}, secondsLeft: () => 600 },
    { allowedGap: () => 1e-6, improved() {} },
  );
}
