import { clamp } from "../arithmetic.js";
import { keepsLimit, loadOf, type PooledLimit } from "./limits.js";
import type { Problem } from "./problem.js";

const NONE: number[] = [];

/** The people under each pooled limit, kept in step as places gain and lose them. */
export class Loads {
  readonly load: Float64Array;
  private readonly limits: PooledLimit[];
  private readonly byPlace: (number[] | undefined)[];

  /** `counts` are per cell. */
  constructor({ limits, groupCount, placeCount }: Problem, counts: Float64Array) {
    this.limits = limits;
    this.load = Float64Array.from(limits, (limit) => loadOf(limit, counts, groupCount));
    this.byPlace = new Array(limits.length > 0 ? placeCount : 0).fill(undefined);
    for (const [limit, { places }] of limits.entries()) {
      for (const place of places) {
        this.byPlace[place] ??= [];
        this.byPlace[place].push(limit);
      }
    }
  }

  /** The numbers of the limits that cover a place. */
  over(place: number): number[] {
    return (this.limits.length > 0 && this.byPlace[place]) || NONE;
  }

  add(place: number, people: number): void {
    if (this.limits.length > 0) for (const limit of this.over(place)) this.load[limit] += people;
  }

  /** How many people a place can gain (`sign` 1) or lose (-1), by its limits that do not also cover a `partner`. */
  slack(place: number, sign: number, partner?: number): number {
    let slack = Infinity;
    if (this.limits.length === 0) return slack;
    for (const limit of this.over(place))
      if (partner === undefined || !this.over(partner).includes(limit))
        slack = Math.min(slack, this.slackOf(limit, sign));
    return slack;
  }

  /** The smallest of the place's limits that have no slack. It has one. */
  tightest(place: number, sign: number): number {
    const size = (limit: number): number =>
      this.slackOf(limit, sign) > 0 ? Infinity : this.limits[limit].places.length;
    return this.over(place).reduce((tightest, limit) => (size(limit) < size(tightest) ? limit : tightest));
  }

  /** How many people a limit must gain to be kept, or lose if that is negative. */
  shortfall(limit: number, load = this.load[limit]): number {
    const { min, max, orNone } = this.limits[limit];
    return orNone && 2 * load < min ? -load : clamp(load, min, max) - load;
  }

  private slackOf(limit: number, sign: number): number {
    const { min, max, orNone } = this.limits[limit];
    const load = this.load[limit];
    return orNone && load === 0 ? 0 : Math.max(0, sign > 0 ? max - load : load - min);
  }

  /** Whether the place's limits would be kept if it had so many `people` more. */
  allow(place: number, people = 0): boolean {
    for (const limit of this.over(place)) if (!keepsLimit(this.limits[limit], this.load[limit] + people)) return false;
    return true;
  }
}
