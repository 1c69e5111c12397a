import { type Incidence, incidenceOf } from "../../../problem/incidence.js";
import type { Problem } from "../../../problem/problem.js";
import type { Spend } from "../../../work.js";

/** The floors of `places` must add up to at least `least` and at most `most`. */
export interface HallRow {
  places: Int32Array;
  least: number;
  most: number;
}

/** Counts the Hall row of any set of places, in time linear in the pairs at those places. */
export class HallRows {
  private readonly problem: Problem;
  private readonly spend: Spend;
  private readonly incidence: Incidence;
  /** Per row, how many of its places have been met; all 0 between counts. */
  private readonly met: Int32Array;

  constructor(problem: Problem, spend: Spend) {
    this.problem = problem;
    this.spend = spend;
    this.incidence = incidenceOf(problem);
    this.met = new Int32Array(problem.rowCount);
  }

  of(places: Int32Array): HallRow {
    const { groupCount, rowSize, rowStart, tolerance } = this.problem;
    const { cellStart, pairs, pairRow } = this.incidence;
    const allowance = places.reduce((sum, place) => sum + tolerance[place], 0);
    let least = 0;
    let most = Infinity;
    for (let group = 0; group < groupCount; group++) {
      const rows: number[] = [];
      for (const place of places) {
        const cell = place * groupCount + group;
        for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
          if (this.met[pairRow[pairs[at]]]++ === 0) rows.push(pairRow[pairs[at]]);
        }
        this.spend(10 * (1 + cellStart[cell + 1] - cellStart[cell]));
      }
      let confined = 0;
      let reaching = 0;
      for (const row of rows) {
        if (this.met[row] === rowStart[row + 1] - rowStart[row]) confined += rowSize[row];
        reaching += rowSize[row];
        this.met[row] = 0;
      }
      least = Math.max(least, confined - allowance);
      most = Math.min(most, reaching);
    }
    return { places, least, most };
  }
}
