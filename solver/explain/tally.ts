/**
 * The counting behind every certificate. A set of places must take at least those *confined* to it, and can take at
 * most those who *reach* it; its quotas may narrow either. Each rule compares such numbers (`docs/explanations.md`).
 */
import { scaleDown, scaleUp } from "../measure/measure.js";
import type { Problem } from "../problem/problem.js";
import { type Certificate, dependsOnTolerance, isAboutSizes, type Rule } from "./certificate.js";
import { roomFor } from "./rules.js";
import { SeatCounts } from "./seat-counts.js";

/** People per set and group, at `set * groupCount + group`. */
export interface Headcounts {
  confined: Float64Array;
  reach: Float64Array;
}

export function headcountsOf(problem: Problem, places: number[]): Headcounts {
  const { groupCount, rowCount, rowGroup, rowSize, rowStart, pairPlace } = problem;
  const inside = new Uint8Array(problem.placeCount);
  for (const place of places) inside[place] = 1;
  const confined = new Float64Array(groupCount);
  const reach = new Float64Array(groupCount);
  for (let row = 0; row < rowCount; row++) {
    let within = 0;
    for (let pair = rowStart[row]; pair < rowStart[row + 1]; pair++) within += inside[pairPlace[pair]];
    if (within > 0) reach[rowGroup[row]] += rowSize[row];
    if (within === rowStart[row + 1] - rowStart[row]) confined[rowGroup[row]] += rowSize[row];
  }
  return { confined, reach };
}

/** The numbers of one set of places at a time. Allocates nothing until it hands out a certificate. */
export class Tally {
  private readonly problem: Problem;
  private places: number[] = [];
  private headcounts: Headcounts = { confined: new Float64Array(0), reach: new Float64Array(0) };
  private at = 0;
  private seatCounts: SeatCounts | undefined;

  private readonly quotaMin: Float64Array;
  private readonly quotaMax: Float64Array;
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private leastOfAll = 0;
  private mostOfAll = 0;
  private scarcest = 0;
  private quotaOutOfReach = false;
  private capacity = 0;
  private minSize = 0;
  private tolerances = 0;

  // Of the rule last weighed.
  private required = 0;
  private available = 0;
  private allowance = 0;
  private size = 0;
  private limits: number[] = [];
  private usesSizes = false;

  constructor(problem: Problem) {
    this.problem = problem;
    this.quotaMin = new Float64Array(problem.groupCount);
    this.quotaMax = new Float64Array(problem.groupCount);
    this.least = new Float64Array(problem.groupCount);
    this.most = new Float64Array(problem.groupCount);
  }

  /** Turns to `places`, whose people are entry `set` of `headcounts`. */
  load(places: number[], headcounts: Headcounts, set = 0): this {
    const { problem, least, most } = this;
    const { groupCount, cellMin, cellMax } = problem;
    this.places = places;
    this.headcounts = headcounts;
    this.at = set * groupCount;
    this.capacity = this.minSize = this.tolerances = this.leastOfAll = this.mostOfAll = this.scarcest = 0;
    this.quotaOutOfReach = false;
    for (let i = 0; i < places.length; i++) {
      this.capacity += problem.capacity[places[i]];
      this.minSize += problem.minSize[places[i]];
      this.tolerances += problem.tolerance[places[i]];
    }
    for (let group = 0; group < groupCount; group++) {
      let min = 0;
      let max = 0;
      for (let i = 0; i < places.length; i++) {
        min += cellMin[places[i] * groupCount + group];
        max += cellMax[places[i] * groupCount + group];
      }
      this.quotaMin[group] = min;
      this.quotaMax[group] = max;
      least[group] = Math.max(min, headcounts.confined[this.at + group]);
      most[group] = Math.min(max, headcounts.reach[this.at + group]);
      this.leastOfAll += least[group];
      this.mostOfAll += most[group];
      if (min > headcounts.reach[this.at + group]) this.quotaOutOfReach = true;
      if (most[group] < most[this.scarcest]) this.scarcest = group;
    }
    return this;
  }

  /** By how many people the places break `rule`; 0 or less where they keep it. */
  excess({ kind, group }: Rule): number {
    // A quota may ask for more people than there are, and so outweigh a tolerance that was cut down to the headcount.
    if (this.quotaOutOfReach && dependsOnTolerance(kind)) return 0;
    const { measure } = this.problem;
    const least = this.least[group];
    const most = this.most[group];
    switch (kind) {
      case "capacity":
        return this.weigh(this.leastOfAll, this.capacity, 0);
      case "minimum-size":
        return this.weigh(this.minSize, this.mostOfAll, 0);
      case "limit-maximum":
      case "limit-minimum":
      case "open-places":
        return this.weighSeats(kind);
      case "quota-maximum":
        return this.weigh(this.headcounts.confined[this.at + group], this.quotaMax[group], 0);
      case "quota-minimum":
        return this.weigh(this.quotaMin[group], this.headcounts.reach[this.at + group], 0);
      case "crowding":
        return this.weigh(least, this.room(group), 0);
      case "imbalance":
        if (measure.name !== "max-min") return this.weigh(least, this.mostOfAll - most, this.tolerances);
        return group === this.scarcest ? 0 : this.weigh(least, this.most[this.scarcest], this.tolerances);
      case "above-share":
        this.size = least + (this.mostOfAll - most);
        return this.weigh(least, scaleDown(this.size, measure.weight[group], measure.denominator), this.tolerances);
      case "below-share":
        this.size = most + (this.leastOfAll - least);
        return this.weigh(scaleUp(this.size, measure.weight[group], measure.denominator), most, this.tolerances);
    }
  }

  /** Nothing if the places keep `rule`. */
  certificate(rule: Rule): Certificate | undefined {
    if (!(this.excess(rule) > 0)) return undefined;
    const { kind } = rule;
    const { required, available, allowance, size } = this;
    const mostRoom = kind === "crowding" ? this.room(rule.group, Infinity) : Infinity;
    return {
      kind,
      places: [...this.places],
      groups: this.groupsOf(rule),
      required,
      available,
      allowance,
      ...((kind === "above-share" || kind === "below-share" || kind === "open-places") && { size }),
      ...(kind.startsWith("limit") && { limits: this.limits, usesSizes: this.usesSizes }),
      ...(mostRoom < required && { mostRoom }),
      usesQuotas: this.usesQuotas(rule),
    };
  }

  /** Quotas play no part here. */
  private weighSeats(kind: "limit-maximum" | "limit-minimum" | "open-places"): number {
    const { places, at, problem } = this;
    const all = (people: Float64Array): number =>
      people.subarray(at, at + problem.groupCount).reduce((sum, own) => sum + own, 0);
    const confined = all(this.headcounts.confined);
    const reach = all(this.headcounts.reach);
    this.seatCounts ??= new SeatCounts(problem);
    this.size = confined;
    if (kind === "open-places") return this.weigh(this.seatCounts.neededIfOpen(places, confined), reach, 0);
    const isMaximum = kind === "limit-maximum";
    const { people, limits } = this.seatCounts.pooled(places, isMaximum ? "most" : "least");
    this.limits = limits;
    this.usesSizes = isMaximum ? this.minSize > confined : this.capacity < reach;
    return isMaximum
      ? this.weigh(Math.max(confined, this.minSize), people, 0)
      : this.weigh(people, Math.min(reach, this.capacity), 0);
  }

  private weigh(required: number, available: number, allowance: number): number {
    this.required = required;
    this.available = available;
    this.allowance = allowance;
    return required - available - allowance;
  }

  private room(group: number, tolerance?: number): number {
    const { problem, places } = this;
    let room = 0;
    for (let i = 0; i < places.length; i++)
      room += roomFor(problem, places[i], group, tolerance ?? problem.tolerance[places[i]]);
    return room;
  }

  private othersThan(group: number): number[] {
    return [...this.least.keys()].filter((other) => other !== group);
  }

  private groupsOf({ kind, group }: Rule): number[] {
    if (isAboutSizes(kind)) return [];
    if (kind !== "imbalance") return [group];
    return this.problem.measure.name === "max-min" ? [group, this.scarcest] : [group, ...this.othersThan(group)];
  }

  private usesQuotas(rule: Rule): boolean {
    const { kind, group } = rule;
    const raised = (g: number): boolean => this.least[g] > this.headcounts.confined[this.at + g];
    const lowered = (g: number): boolean => this.most[g] < this.headcounts.reach[this.at + g];
    const { groupCount, cellMax } = this.problem;
    switch (kind) {
      case "capacity":
        return [...this.least.keys()].some(raised);
      case "minimum-size":
        return [...this.least.keys()].some(lowered);
      case "crowding":
        return raised(group) || this.places.some((place) => cellMax[place * groupCount + group] < Infinity);
      case "imbalance":
        return raised(group) || this.groupsOf(rule).slice(1).some(lowered);
      case "above-share":
        return raised(group) || this.othersThan(group).some(lowered);
      case "below-share":
        return lowered(group) || this.othersThan(group).some(raised);
      default:
        return !isAboutSizes(kind);
    }
  }
}
