import { hasSizesOrQuotas } from "../../../measure/bounds.js";
import { pinnedAndReach } from "../../../problem/incidence.js";
import { isFair, type Problem } from "../../../problem/problem.js";

/** Far more than the rounding error in a product of shares. Too much of it would only keep a state longer. */
const ROUNDING_ROOM = 1e-3;

/** What the counts of a bag's places may still become. Its arrays are laid out like a state. */
export class Outlook {
  /** Whether adding one to every count of a place changes nothing, so that states need only the differences. */
  readonly onlyDifferencesMatter: boolean;
  /** Per count of the state, the people who could have come by the pairs that the table has decided. */
  decided: number[] = [];
  /** Set by `narrow`. */
  least = 0;
  most = 0;
  private readonly problem: Problem;
  private readonly pinned: Float64Array;
  private readonly reach: Float64Array;
  private readonly counts: Float64Array;

  constructor(problem: Problem) {
    const { pinned, reach } = pinnedAndReach(problem);
    this.problem = problem;
    this.pinned = pinned;
    this.reach = reach;
    this.counts = new Float64Array(problem.groupCount);
    this.onlyDifferencesMatter = problem.measure.name === "max-min" && !hasSizesOrQuotas(problem);
  }

  /** Per cell, how many counts it can have at most, before anything is decided. */
  ranges(): Float64Array {
    const { pinned, reach, counts } = this;
    this.decided = Array.from(counts.fill(0));
    return reach.map((all, cell) => {
      if (all === pinned[cell]) return 1;
      this.narrow(Math.floor(cell / counts.length), cell % counts.length, counts, 0, 0);
      const least = Math.max(pinned[cell], all + this.least);
      return 1 + Math.max(0, Math.min(all, pinned[cell] + this.most) - least);
    });
  }

  /** Whether a place with nothing left to decide is fair. Its counts start at `states[at]`. */
  isFair(place: number, states: Float64Array, at: number): boolean {
    const { counts, pinned, problem } = this;
    for (let group = 0; group < counts.length; group++) {
      counts[group] = states[at + group] + pinned[place * counts.length + group];
    }
    return isFair(problem, place, counts, 0);
  }

  /**
   * Bounds what may be added to one count of a state now, if its place is still to become fair. The place's counts start
   * at `states[state + slot]`. Amounts within the bounds may yet fail; those outside must.
   */
  narrow(place: number, group: number, states: Float64Array, state: number, slot: number): void {
    const { problem, pinned, reach, decided } = this;
    const { groupCount, cellMin, cellMax, measure } = problem;
    const tolerance = problem.tolerance[place];
    const cell = place * groupCount;

    // Each other group ends between a low and a high count.
    let lowSum = 0;
    let highSum = 0;
    let largestLow = 0;
    let smallestHigh = Infinity;
    let largestHigh = 0;
    let secondHigh = 0;
    let minSize = problem.minSize[place];
    let capacity = problem.capacity[place];
    for (let other = 0; other < groupCount; other++) {
      if (other === group) continue;
      const sent = states[state + slot + other];
      const low = Math.max(sent + pinned[cell + other], cellMin[cell + other]);
      const high = Math.min(sent + reach[cell + other] - decided[slot + other], cellMax[cell + other]);
      lowSum += low;
      highSum += high;
      largestLow = Math.max(largestLow, low);
      smallestHigh = Math.min(smallestHigh, high);
      if (measure.hasLeaders) {
        secondHigh = Math.max(secondHigh, Math.min(largestHigh, high));
        largestHigh = Math.max(largestHigh, high);
      } else if (measure.anchorIsSize && measure.weight[other] > 0) {
        const sizePerMember = measure.denominator / measure.weight[other];
        minSize = Math.max(minSize, (low - tolerance - ROUNDING_ROOM) * sizePerMember);
        capacity = Math.min(capacity, (high + tolerance + ROUNDING_ROOM) * sizePerMember);
      }
    }

    let least = Math.max(cellMin[cell + group], minSize - highSum);
    let most = Math.min(cellMax[cell + group], capacity - lowSum);
    if (measure.hasLeaders) {
      if (largestLow - tolerance > secondHigh) least = Math.max(least, largestLow - tolerance);
      most = Math.min(most, largestHigh + tolerance);
    } else if (!measure.anchorIsSize) {
      least = Math.max(least, largestLow - tolerance);
      most = largestLow - tolerance > smallestHigh ? -1 : Math.min(most, smallestHigh + tolerance);
    } else if (measure.weight[group] < measure.denominator) {
      const others = measure.denominator - measure.weight[group];
      const perOther = measure.weight[group] / others;
      const leeway = ((tolerance + ROUNDING_ROOM) * measure.denominator) / others;
      least = Math.max(least, lowSum * perOther - leeway);
      most = Math.min(most, highSum * perOther + leeway);
    }
    const sent = states[state + slot + group];
    this.least = Math.ceil(least) - (sent + reach[cell + group] - decided[slot + group]);
    this.most = least > most ? -1 : Math.floor(most) - (sent + pinned[cell + group]);
  }
}
