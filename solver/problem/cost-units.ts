import { greatestCommonDivisor } from "../arithmetic.js";

export interface CostUnits {
  pairCost: Float64Array | undefined;
  wholeCosts: boolean;
  costUnit: number;
}

const MOST_DECIMALS = 6;
/** What subtracting two decimal fractions may leave behind, relative to the result. */
const ROUNDING_NOISE = 1e-11;

/**
 * Rewrites costs in place in the largest unit that makes them all whole (ranks 10, 20, 30 and ratings 0.5, 1 both become
 * small whole numbers), so that bounds round up to the next possible cost. Costs without such a unit are scaled by a
 * power of two to a typical size near 1,000, far above HiGHS's absolute tolerances. All zeros count as no costs.
 */
export function toCostUnits(costs: Float64Array | undefined): CostUnits {
  if (!costs?.some((cost) => cost > 0)) return { pairCost: undefined, wholeCosts: true, costUnit: 1 };
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    const scale = 10 ** decimals;
    const divisor = commonDivisor(costs, scale);
    if (divisor === undefined) continue;
    if (scale > 1 || divisor > 1)
      for (let i = 0; i < costs.length; i++) costs[i] = Math.round(costs[i] * scale) / divisor;
    return { pairCost: costs, wholeCosts: true, costUnit: divisor / scale };
  }
  const costUnit = 2 ** Math.max(-900, Math.round(meanExponent(costs)) - 10);
  for (let i = 0; i < costs.length; i++) costs[i] /= costUnit;
  return { pairCost: costs, wholeCosts: false, costUnit };
}

function commonDivisor(costs: Float64Array, scale: number): number | undefined {
  let divisor = 0;
  for (let i = 0; i < costs.length; i++) {
    const scaled = costs[i] * scale;
    const whole = Math.round(scaled);
    if (Math.abs(scaled - whole) > Math.min(1e-4, ROUNDING_NOISE * scaled) || whole > Number.MAX_SAFE_INTEGER)
      return undefined;
    if (divisor !== 1) divisor = greatestCommonDivisor(whole, divisor);
  }
  return divisor;
}

function meanExponent(costs: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (const cost of costs) {
    if (cost === 0) continue;
    sum += Math.log2(cost);
    count++;
  }
  return sum / count;
}
