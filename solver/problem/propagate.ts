/**
 * Propagation. A cell holds at least those who are pinned to it and at most those who can reach it, and the measure
 * carries such bounds from one cell of a place to the others. A cell that is full of pinned people is closed to everyone
 * else, and one that needs all who can reach it pins them. Either changes other places in turn. Each pair closes once,
 * so the whole is linear in the pairs, times the groups.
 */

import { type Bounds, copyBounds } from "../measure/bounds.js";
import { FairCounts } from "../measure/fair-counts.js";
import { type Incidence, incidenceOf, pinnedAndReach } from "./incidence.js";
import { isFair, type Problem } from "./problem.js";

export type Propagation =
  /** `closed` marks the pairs that no matching uses; absent if there are none. All of `bounds.cellMax` is finite. */
  | { bounds: Bounds; closed: Uint8Array | undefined }
  /** The place at which it turned out that there is no matching. */
  | { failedAt: number };

export function propagate(problem: Problem): Propagation {
  const propagator = new Propagator(problem);
  const failedAt = propagator.run();
  return failedAt >= 0 ? { failedAt } : { bounds: propagator.bounds, closed: propagator.choices?.closed };
}

interface Choices extends Incidence {
  closed: Uint8Array;
  /** Per row, how many of its pairs are not closed. */
  open: Int32Array;
}

class Propagator {
  readonly bounds: Bounds;
  /** Built when the first pair closes. */
  choices: Choices | undefined;
  private readonly problem: Problem;
  private readonly pinned: Float64Array;
  private readonly reach: Float64Array;
  private readonly waiting: number[];
  private readonly isWaiting: Uint8Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.bounds = copyBounds(problem);
    ({ pinned: this.pinned, reach: this.reach } = pinnedAndReach(problem));
    this.waiting = Array.from({ length: problem.placeCount }, (_, place) => place);
    this.isWaiting = new Uint8Array(problem.placeCount).fill(1);
  }

  /** Returns the place that failed, or -1. */
  run(): number {
    const { problem, bounds, pinned, reach } = this;
    const fair = new FairCounts(problem, bounds);
    for (const place of this.waiting) {
      this.isWaiting[place] = 0;
      const first = place * problem.groupCount;
      const end = first + problem.groupCount;
      let decided = true;
      for (let cell = first; cell < end; cell++) {
        bounds.cellMin[cell] = Math.max(bounds.cellMin[cell], pinned[cell]);
        bounds.cellMax[cell] = Math.min(bounds.cellMax[cell], reach[cell]);
        decided &&= pinned[cell] === reach[cell];
      }
      if (decided ? !isFair(problem, place, pinned) : !fair.tighten(place)) return place;
      for (let cell = first; cell < end; cell++) {
        if (pinned[cell] === reach[cell]) continue;
        if (bounds.cellMax[cell] === pinned[cell]) this.decide(cell, "nobody else");
        else if (bounds.cellMin[cell] === reach[cell]) this.decide(cell, "everybody");
      }
    }
    return -1;
  }

  private decide(cell: number, comes: "everybody" | "nobody else"): void {
    const { rowStart, rowCount, pairPlace } = this.problem;
    this.choices ??= {
      ...incidenceOf(this.problem),
      closed: new Uint8Array(pairPlace.length),
      open: new Int32Array(rowCount).map((_, row) => rowStart[row + 1] - rowStart[row]),
    };
    const { cellStart, pairs, pairRow, closed, open } = this.choices;
    for (let index = cellStart[cell]; index < cellStart[cell + 1]; index++) {
      const pair = pairs[index];
      const row = pairRow[pair];
      if (closed[pair] || open[row] === 1) continue;
      if (comes === "nobody else") this.close(pair, this.choices);
      else
        for (let other = rowStart[row]; other < rowStart[row + 1]; other++)
          if (other !== pair && !closed[other]) this.close(other, this.choices);
    }
  }

  private close(pair: number, { pairRow, closed, open }: Choices): void {
    const { groupCount, rowGroup, rowSize, rowStart, pairPlace } = this.problem;
    const row = pairRow[pair];
    closed[pair] = 1;
    this.reach[pairPlace[pair] * groupCount + rowGroup[row]] -= rowSize[row];
    this.revisit(pairPlace[pair]);
    if (--open[row] > 1) return;
    const place = pairPlace[closed.indexOf(0, rowStart[row])];
    this.pinned[place * groupCount + rowGroup[row]] += rowSize[row];
    this.revisit(place);
  }

  private revisit(place: number): void {
    if (!this.isWaiting[place]) this.waiting.push(place);
    this.isWaiting[place] = 1;
  }
}
