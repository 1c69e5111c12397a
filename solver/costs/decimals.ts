/** Costs as the decimals that people wrote: 0.1 + 0.2 is 0.3, although the nearest doubles do not add up so. */

const MOST_DECIMALS = 12;
/** Up to here a double tells a decimal from its neighbours, and the difference of two whole costs is exact. */
const MOST_WHOLE = 2 ** 50;
/** A short decimal that a spreadsheet computed, such as 3 × 0.1, may be off by `relative`, up to `most` when made whole. */
const COMPUTED = { relative: 2 ** -50, most: 2 ** 30 };

export interface DecimalCosts {
  pairCost: Float64Array;
  /** The power of ten that the user's costs were multiplied by. */
  multiplier: number;
  areWhole: boolean;
}

/** Makes all costs whole by moving their decimal point, if that is possible. It never changes `costs`. */
export function withoutDecimals(costs: Float64Array): DecimalCosts {
  if (areIntegers(costs)) return { pairCost: costs, multiplier: 1, areWhole: true };
  // Where costs can cancel, even their last digits may decide.
  const noise = costs.some((cost) => cost < 0) && costs.some((cost) => cost > 0) ? 0 : COMPUTED.relative;
  for (let decimals = 0, multiplier = 1; decimals <= MOST_DECIMALS; decimals++, multiplier *= 10) {
    if (!costs.every((cost) => becomesWhole(cost, multiplier, noise))) continue;
    return { pairCost: costs.map((cost) => Math.round(cost * multiplier)), multiplier, areWhole: true };
  }
  return { pairCost: costs, multiplier: 1, areWhole: false };
}

function areIntegers(costs: Float64Array): boolean {
  for (let pair = 0; pair < costs.length; pair++) if (!Number.isInteger(costs[pair])) return false;
  return true;
}

function becomesWhole(cost: number, multiplier: number, noise: number): boolean {
  const whole = Math.round(cost * multiplier);
  const error = Math.abs(whole / multiplier - cost);
  return error === 0
    ? Math.abs(whole) <= MOST_WHOLE
    : Math.abs(whole) <= COMPUTED.most && error <= noise * Math.abs(cost);
}
