/** Each place's mean is within the tolerance of everyone's. All is in steps, and measured from everyone's mean. */

import { greatestCommonDivisor } from "../../arithmetic.js";
import { withoutDecimals } from "../../costs/decimals.js";
import { SLACK } from "../../measure/steps.js";
import { addProfile, type Crowd, sizeOf } from "../crowd/crowd.js";
import type { Trait } from "../crowd/profiles.js";
import type { Program } from "../model/program.js";
import type { Terms } from "../terms.js";
import { MOST_SIZES, upperHull } from "./hull.js";
import type { Room, TraitRule } from "./rule.js";

/** In people: what being out at all counts for, so that the last bit is worth a move. */
const LEAST_VIOLATION = 0.3;

/** Terms whose rules refuse only what a proof may. */
export function forProofs({ traits }: Crowd, terms: Terms): Terms {
  const more = SLACK.ofProofs - SLACK.ofAllocations;
  return { ...terms, tolerances: terms.tolerances.map((own, trait) => (traits[trait].scale ? own + more : own)) };
}

/** Everyone's values, whatever the tolerance. */
interface Spread {
  /** Ascending, one for each person; and the sums of the first so many. */
  sorted: Float64Array;
  sums: Float64Array;
  deviation: number;
  /** All values are the least one and a whole number of these. 0 if there is no such number. */
  grain: number;
}

const spreads = new WeakMap<Trait, Spread>();

export class Mean implements TraitRule {
  /** The tally of all who have the trait, and then that of their sum. */
  readonly first: number;
  readonly end: number;
  private readonly crowd: Crowd;
  private readonly spread: Spread;
  /** Per real place. */
  private readonly tolerance: Float64Array;

  constructor(crowd: Crowd, trait: Trait, tolerance: Float64Array) {
    this.first = trait.first;
    this.end = trait.first + 2;
    this.crowd = crowd;
    this.tolerance = tolerance;
    this.spread = spreads.get(trait) ?? spreadOf(trait, crowd.compact.count);
    spreads.set(trait, this.spread);
  }

  violation(tallies: Float64Array, at: number, place: number): number {
    const count = tallies[at + this.first];
    if (count === 0 || place === this.tolerance.length) return 0;
    const excess = Math.abs(tallies[at + this.first + 1]) - count * (this.tolerance[place] + SLACK.ofAllocations);
    return excess > 0 ? LEAST_VIOLATION + excess / this.spread.deviation : 0;
  }

  gap(tallies: Float64Array, at: number): number {
    const distance = Math.abs(tallies[at + this.first + 1]) / (tallies[at + this.first] || 1);
    return Math.max(1, Math.ceil(distance - SLACK.ofAllocations));
  }

  leastGap(): number {
    return 1;
  }

  write(program: Program, place: number): void {
    if (!(this.tolerance[place] < this.widest)) return;
    const [count, sum] = program.tallies(place, this.first, this.end);
    for (const sign of [1, -1])
      program.addRow(
        [
          [sum, sign],
          [count, -this.tolerance[place] - SLACK.ofProofs],
        ],
        -Infinity,
        0,
      );
  }

  isHopeless(room: Room): boolean {
    const tolerance = this.tolerance.reduce((a, b) => Math.max(a, b), 0) + SLACK.ofProofs;
    return tolerance < this.widest && (this.hasOutlier(room, tolerance) || this.isTooCoarse(room, tolerance));
  }

  /** A tolerance that binds nothing. */
  private get widest(): number {
    const { sorted } = this.spread;
    return sorted.length > 0 ? Math.max(-sorted[0], sorted[sorted.length - 1]) : 0;
  }

  /** Whether some unit is so far out that even a place full of those furthest on the other side cannot make up for it. */
  private hasOutlier({ most, unplaced }: Room, tolerance: number): boolean {
    const { crowd } = this;
    const { sorted, sums } = this.spread;
    const everyone = sorted.length;
    const lowering = sorted.reduce((count, value) => count + Number(value < tolerance), 0);
    const raising = sorted.reduce((count, value) => count + Number(value > -tolerance), 0);
    const own = new Float64Array(crowd.tallyCount);
    for (let profile = 0; profile + 1 < crowd.entryStart.length; profile++) {
      const size = sizeOf(crowd, profile);
      if (size <= unplaced || size > most) continue;
      own.fill(0, this.first, this.end);
      addProfile(crowd, profile, 1, own, 0);
      const [count, sum] = [own[this.first], own[this.first + 1]];
      const [low, high] = [Math.min(lowering, most - size), Math.min(raising, most - size)];
      if (sum + sums[low] > tolerance * (count + low)) return true;
      if (sum + sums[everyone] - sums[everyone - high] < -tolerance * (count + high)) return true;
    }
    return false;
  }

  /** A place's sum is a whole number of grains. Those that the tolerance allows may not add up to everyone's. */
  private isTooCoarse({ least, most, unplaced }: Room, tolerance: number): boolean {
    const { sorted, grain } = this.spread;
    const { placeCount, headcount } = this.crowd;
    const everyone = sorted.length;
    const fewest = Math.max(0, least - (headcount - everyone));
    if (grain === 0 || unplaced > 0 || most - fewest > MOST_SIZES) return false;
    const total = Math.round((-sorted[0] * everyone) / grain);
    const grains = (count: number, sign: number): number =>
      Math.floor((count * (tolerance - sign * sorted[0])) / grain);
    const isPossible = (count: number): boolean => grains(count, 1) >= -grains(count, -1);
    const counts = Array.from({ length: most - fewest + 1 }, (_, more) => fewest + more).filter(isPossible);
    if (!(counts[0] * placeCount <= everyone && counts[counts.length - 1] * placeCount >= everyone)) return true;
    return [1, -1].some((sign) =>
      upperHull(fewest, most, (count) => (isPossible(count) ? grains(count, sign) : Number.NaN)).some(
        ({ rise, run, intercept }) => rise * everyone + intercept * placeCount < sign * total * run,
      ),
    );
  }
}

/** With more grains than this between the least value and the greatest, they play no part, and rounding would. */
const MOST_GRAINS = 10_000;

function spreadOf({ value, scale = { mean: 0, step: 1 } }: Trait, count: Float64Array): Spread {
  const all: number[] = [];
  for (let person = 0; person < value.length; person++)
    if (!Number.isNaN(value[person])) for (let copy = 0; copy < count[person]; copy++) all.push(value[person]);
  const given = Float64Array.from(all).sort();
  const sorted = given.map((own) => (own - scale.mean) / scale.step);
  const sums = new Float64Array(sorted.length + 1);
  for (let index = 0; index < sorted.length; index++) sums[index + 1] = sums[index] + sorted[index];

  const { pairCost: whole, multiplier, areWhole } = withoutDecimals(given);
  const divisor = areWhole ? whole.reduce((common, own) => greatestCommonDivisor(own - whole[0], common), 0) : 0;
  const isCoarse = whole[whole.length - 1] - whole[0] <= MOST_GRAINS * divisor;
  return {
    sorted,
    sums,
    deviation: Math.sqrt(sorted.reduce((sum, own) => sum + own * own, 0) / sorted.length) || 1,
    grain: isCoarse ? divisor / multiplier / scale.step : 0,
  };
}
