import type { Matching, Problem } from "../problem/problem.js";
import { leastPriced } from "./bound.js";

/** Shares below this never get a person by rounding. */
const LEAST_SHARE = 0.01;
/** Beyond this, a cohort with many places sorts them once, and does not search them for each odd person. */
const MOST_COMPARISONS = 100_000;

/** The spread at these prices in whole people. */
export function roundSpread(problem: Problem, prices: Float64Array, temperature: number): Matching {
  const { groupCount, rowGroup, rowStart, pairPlace, pairCost } = problem;
  const weight = pairCost ? undefined : relativeWeights(prices, temperature);
  return roundRows(problem, (row, shares) => {
    const first = rowStart[row];
    const least = weight ? 0 : leastPriced(problem, prices, row);
    for (let pair = first; pair < rowStart[row + 1]; pair++) {
      const cell = pairPlace[pair] * groupCount + rowGroup[row];
      shares[pair - first] = weight
        ? weight[cell]
        : Math.exp((least - prices[cell] - (pairCost?.[pair] ?? 0)) / temperature);
    }
  });
}

/** Whole people, in proportion to a share for each pair. A row whose shares are all 0 spreads evenly. */
export function roundShares(problem: Problem, share: Float64Array): Matching {
  const { rowStart } = problem;
  return roundRows(problem, (row, shares) => {
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++)
      shares[pair - rowStart[row]] = share[pair] + Number.EPSILON;
  });
}

/** Each odd person goes to the cell that rounding has shorted most. `weigh` writes a row's shares, in any unit. */
function roundRows(problem: Problem, weigh: (row: number, shares: Float64Array) => void): Matching {
  const { groupCount, rowGroup, rowSize, rowStart, pairPlace } = problem;
  const matching = new Float64Array(pairPlace.length);
  const owed = new Float64Array(problem.placeCount * groupCount);
  const shares = new Float64Array(problem.placeCount);
  for (let row = 0; row < problem.rowCount; row++) {
    const first = rowStart[row];
    const length = rowStart[row + 1] - first;
    const group = rowGroup[row];
    weigh(row, shares);
    let total = 0;
    for (let i = 0; i < length; i++) total += shares[i];
    let left = rowSize[row];
    for (let i = 0; i < length; i++) {
      const amount = (rowSize[row] * shares[i]) / total;
      matching[first + i] = Math.floor(amount);
      shares[i] = amount - matching[first + i];
      left -= matching[first + i];
      owed[pairPlace[first + i] * groupCount + group] += shares[i];
    }
    if (left * length > MOST_COMPARISONS) {
      for (const i of byClaim(problem, row, shares, owed).subarray(0, left)) {
        matching[first + i]++;
        owed[pairPlace[first + i] * groupCount + group]--;
        left--;
      }
    }
    for (; left > 0; left--) {
      let chosen = 0;
      let most = -Infinity;
      for (let i = 0; i < length; i++) {
        const claim = owed[pairPlace[first + i] * groupCount + group];
        if (shares[i] * length < LEAST_SHARE || claim <= most) continue;
        chosen = i;
        most = claim;
      }
      matching[first + chosen]++;
      owed[pairPlace[first + chosen] * groupCount + group]--;
    }
  }
  return matching;
}

/**
 * A row's places, by what all their cells are owed: such cohorts share most places, whose sizes must come out right
 * too.
 */
function byClaim(
  { groupCount, rowStart, pairPlace }: Problem,
  row: number,
  shares: Float64Array,
  owed: Float64Array,
): Int32Array {
  const places = pairPlace.subarray(rowStart[row], rowStart[row + 1]);
  const claim = Float64Array.from(places, (place) =>
    owed.subarray(place * groupCount, (place + 1) * groupCount).reduce((a, b) => a + b),
  );
  const claimants = Int32Array.from(places.keys()).filter((i) => shares[i] * places.length >= LEAST_SHARE);
  return claimants.sort((a, b) => claim[b] - claim[a] || a - b);
}

function relativeWeights(prices: Float64Array, temperature: number): Float64Array | undefined {
  const overflows = prices.some((price) => Math.abs(price) > 300 * temperature);
  return overflows ? undefined : prices.map((price) => Math.exp(-price / temperature));
}
