import { LIMITS } from "../../shared/limits.js";

/** The gap that counts as closed. Costs that had to be rounded cannot be compared as closely as whole ones. */
export function gapToClose(relativeGap: number, areWhole: boolean): number {
  return areWhole ? relativeGap : Math.max(relativeGap, LIMITS.leastFractionalGap);
}

/** Relative to the smallest size that the true optimum can have, so that it only grows as the two close in. */
export function allowedGap(cost: number, bound: number, relativeGap: number): number {
  return relativeGap * Math.max(0, bound, -cost);
}

/** The solver aims a little inside the gap, so that rounding the printed numbers cannot push it out. */
export const AIM = 1 - 1e-6;

export function isWithinGap(cost: number, bound: number, relativeGap: number): boolean {
  return cost - bound <= AIM * allowedGap(cost, bound, relativeGap);
}
