import type { AttributeBalance } from "../../shared/result.js";

/** How even an allocation is in one attribute. */
export interface Measured {
  /** Their `tolerance` is yet to be set. */
  atPlaces: AttributeBalance[];
  /** Per place, the smallest tolerance that it keeps. */
  needed: number[];
  /** What "min" comes to. */
  least: number;
}

export const largest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);
