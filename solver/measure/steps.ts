/** A mean's tolerance is counted in steps. */

/**
 * A mean may be off by a millionth of a step more than its tolerance. Allocations use a little less of that and proofs a
 * little more, so that rounding makes neither wrong.
 */
export const SLACK = { ofAllocations: 0.9e-6, ofProofs: 1.1e-6 };

/** So many steps in the user's units, as a short decimal. */
export function inUnits(steps: number, step: number): number {
  return Number((steps * step).toPrecision(12));
}
