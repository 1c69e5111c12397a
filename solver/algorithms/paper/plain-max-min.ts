import { hasSizesOrQuotas } from "../../measure/bounds.js";
import type { Problem } from "../../problem/problem.js";

/** Whether this is the paper's own problem: max-min, without costs, sizes or quotas. */
export function isPlainMaxMin(problem: Problem): boolean {
  return problem.measure.name === "max-min" && !problem.pairCost && !hasSizesOrQuotas(problem);
}
