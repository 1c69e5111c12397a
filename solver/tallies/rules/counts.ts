import { createMeasure, type Measure } from "../../measure/measure.js";
import { addProfile, type Crowd, sizeOf } from "../crowd/crowd.js";
import type { Trait } from "../crowd/profiles.js";
import type { Program } from "../model/program.js";
import type { Room, TraitRule, Window } from "./rule.js";

/** What the three measures of a trait's counts have in common. */
export abstract class Counts implements TraitRule {
  /** The tally of all who have the trait. Those of its values follow. */
  readonly first: number;
  readonly end: number;
  protected readonly crowd: Crowd;
  protected readonly measure: Measure;
  private readonly totals: Float64Array;
  /** Per real place. */
  private readonly tolerance: Float64Array;

  constructor(crowd: Crowd, trait: Trait, tolerance: Float64Array) {
    this.first = trait.first;
    this.end = trait.first + 1 + trait.valueCount;
    this.crowd = crowd;
    this.measure = createMeasure(trait.measure as Measure["name"], trait.totals);
    this.totals = trait.totals;
    this.tolerance = tolerance;
  }

  violation(tallies: Float64Array, at: number, place: number): number {
    if (place === this.tolerance.length || tallies[at + this.first] <= this.tolerance[place]) return 0;
    return this.excess(tallies, at, this.tolerance[place]);
  }

  gap(tallies: Float64Array, at: number): number {
    return this.measure.gap(tallies, at + this.first + 1);
  }

  write(program: Program, place: number): void {
    if (place < this.tolerance.length && this.tolerance[place] < program.mostAt(place, this.first))
      this.writeWithin(program, place, this.tolerance[place]);
  }

  /** People who are together bring their counts with them, and the place must have room for those who even them out. */
  isHopeless({ most, unplaced }: Room): boolean {
    const { crowd, widest: tolerance } = this;
    const own = new Float64Array(crowd.tallyCount);
    for (let profile = 0; profile + 1 < crowd.entryStart.length && tolerance < most; profile++) {
      const size = sizeOf(crowd, profile);
      if (size <= Math.max(1, unplaced)) continue;
      addProfile(crowd, profile, 1, own, 0);
      if (!this.canComplete(own.subarray(this.first + 1, this.end), most - size + own[this.first], tolerance))
        return true;
      addProfile(crowd, profile, -1, own, 0);
    }
    return false;
  }

  windows({ least, most }: Room): Window[] {
    const { crowd, totals, widest } = this;
    // Shares may be those of more people than are here, but only for the groups, which everybody has.
    const lacking = Math.max(
      0,
      totals.reduce((left, total) => left - total, crowd.headcount),
    );
    const fewest = Math.max(0, least - lacking);
    return Array.from(totals, (_, value) => {
      const [own, highest] = this.countsBetween(value, fewest, most, Math.min(widest, most));
      const min = Math.max(0, own);
      return { tally: this.first + 1 + value, least: min, most: highest, needed: min * crowd.placeCount };
    });
  }

  private get widest(): number {
    return this.tolerance.reduce((a, b) => Math.max(a, b), 0);
  }

  abstract leastGap(tallies: Float64Array, at: number): number;
  /** The violation of a place that has more people than its tolerance. */
  protected abstract excess(tallies: Float64Array, at: number, tolerance: number): number;
  /** Bounds on a value's count where from `fewest` to `most` people have the trait. */
  protected abstract countsBetween(value: number, fewest: number, most: number, tolerance: number): [number, number];
  protected abstract writeWithin(program: Program, place: number, tolerance: number): void;
  /** Whether `counts` can be made fair by adding people, up to `room` in all. */
  protected abstract canComplete(counts: Float64Array, room: number, tolerance: number): boolean;
}
