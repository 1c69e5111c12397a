import { Loads } from "../problem/loads.js";
import { cellCounts, isFair, type Matching, type Problem } from "../problem/problem.js";

/** The people in each cell, which the lottery changes on trial, and what the rules say to that. */
export interface Counts {
  readonly people: Float64Array;
  /** The work of one `isSound`. */
  readonly workOfAsking: number;
  add(cell: number, people: number): void;
  /** Whether all rules that count the cell's people hold. */
  isSound(cell: number): boolean;
  /** Per cell, its market: see `markets.ts`. */
  markets(): Int32Array;
}

export class GroupCounts implements Counts {
  readonly people: Float64Array;
  readonly workOfAsking: number;
  private readonly problem: Problem;
  private readonly loads: Loads;

  constructor(problem: Problem, matching: Matching) {
    this.problem = problem;
    this.people = cellCounts(problem, matching);
    this.workOfAsking = problem.groupCount;
    this.loads = new Loads(problem, this.people);
  }

  add(cell: number, people: number): void {
    this.people[cell] += people;
    this.loads.add(Math.floor(cell / this.problem.groupCount), people);
  }

  isSound(cell: number): boolean {
    const place = Math.floor(cell / this.problem.groupCount);
    return isFair(this.problem, place, this.people) && this.loads.allow(place);
  }

  /** A place that is fair with any mix of groups at its present size is one market. */
  markets(): Int32Array {
    const { placeCount, groupCount, cellMin, cellMax, tolerance, ifOpen } = this.problem;
    const cellMarket = new Int32Array(this.people.length);
    for (let place = 0, first = 0; place < placeCount; place++, first += groupCount) {
      let size = 0;
      for (let cell = first; cell < first + groupCount; cell++) size += this.people[cell];
      let isBlind = tolerance[place] >= size;
      for (let cell = first; cell < first + groupCount; cell++)
        isBlind &&= cellMin[cell] === 0 && !ifOpen?.cellMin[cell] && cellMax[cell] >= size;
      for (let cell = first; cell < first + groupCount; cell++) cellMarket[cell] = isBlind ? first : cell;
    }
    return cellMarket;
  }
}
