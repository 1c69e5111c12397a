/** The counts that are about seats alone, where pooled limits or places that may close make them more than a sum. */
import { leastLoad } from "../problem/limits.js";
import { Loads } from "../problem/loads.js";
import { headcountOf, type Problem } from "../problem/problem.js";

export interface Pooled {
  people: number;
  /** The limits that are counted in place of their places' own bounds, by their positions in the instance. */
  limits: number[];
}

export class SeatCounts {
  private readonly problem: Problem;
  private readonly loads: Loads;
  private readonly headcount: number;

  constructor(problem: Problem) {
    this.problem = problem;
    this.loads = new Loads(problem, new Float64Array(problem.cellMin.length));
    this.headcount = headcountOf(problem);
  }

  /** The most people that the places can hold, or the fewest that they must, by limits that share no place. */
  pooled(places: number[], end: "most" | "least"): Pooled {
    const { limits, capacity, minSize } = this.problem;
    const inside = new Set(places);
    const touching = [...new Set(places.flatMap((place) => this.loads.over(place)))];
    const boundOf = (limit: number): number => (end === "most" ? limits[limit].max : leastLoad(limits[limit]));
    const takenBy = new Map<number, number>();
    const held = new Map<number, number>();
    const countOf = (some: number[]): number => {
      const own = some.reduce(
        (sum, place) => sum + (takenBy.has(place) ? 0 : (end === "most" ? capacity : minSize)[place]),
        0,
      );
      return [...new Set(some.flatMap((place) => takenBy.get(place) ?? []))].reduce(
        (sum, limit) => sum + boundOf(limit),
        own,
      );
    };

    for (const limit of touching.sort((a, b) => limits[a].places.length - limits[b].places.length)) {
      // Every place is counted alone too, and must not pay for the length of a limit over all of them.
      const own = places.length === 1 ? places : [...limits[limit].places].filter((place) => inside.has(place));
      const taken = own.flatMap((place) => takenBy.get(place) ?? []);
      const crosses = [...new Set(taken)].reduce((sum, other) => sum + (held.get(other) ?? 0), 0) > taken.length;
      const isTighter =
        end === "most"
          ? boundOf(limit) < Math.min(countOf(own), this.headcount)
          : boundOf(limit) > countOf(own) && own.length === limits[limit].places.length;
      if (crosses || !isTighter) continue;
      for (const place of own) takenBy.set(place, limit);
      held.set(limit, own.length);
    }
    return { people: countOf(places), limits: [...new Set(takenBy.values())].map((limit) => limits[limit].source) };
  }

  /** The fewest people that the places need once enough of them are open to seat `confined`; 0 if all are too few. */
  neededIfOpen(places: number[], confined: number): number {
    const { capacity, minSize, ifOpen } = this.problem;
    const mayClose = (place: number): boolean => !!ifOpen && ifOpen.minSize[place] > Math.max(1, minSize[place]);
    const seats: number[] = [];
    const minimums: number[] = [];
    let unseated = confined;
    let needed = 0;
    for (const place of places) {
      if (ifOpen && mayClose(place)) {
        seats.push(capacity[place]);
        minimums.push(ifOpen.minSize[place]);
      } else {
        unseated -= capacity[place];
        needed += minSize[place];
      }
    }
    seats.sort((a, b) => Number(a < b) - Number(a > b));
    minimums.sort((a, b) => a - b);
    for (let opened = 0; unseated > 0; opened++) {
      if (opened === seats.length) return 0;
      unseated -= seats[opened];
      needed += minimums[opened];
    }
    return needed;
  }
}
