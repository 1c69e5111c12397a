/** No value's count is further than the tolerance from another's. */
import type { Program } from "../model/program.js";
import { Counts } from "./counts.js";

/** Up to so many values, each two get a row. Prices settle far sooner on those than on a floor that all share. */
const MOST_COMPARED = 12;

export class MaxMin extends Counts {
  leastGap(tallies: Float64Array, at: number): number {
    return tallies[at + this.first] % (this.end - this.first - 1) === 0 ? 0 : 1;
  }

  /** Between what it takes to lower the highest counts, and to raise the lowest. */
  protected excess(tallies: Float64Array, at: number, tolerance: number): number {
    const end = at + this.end;
    let least = Infinity;
    let most = 0;
    for (let tally = at + this.first + 1; tally < end; tally++) {
      if (tallies[tally] < least) least = tallies[tally];
      if (tallies[tally] > most) most = tallies[tally];
    }
    if (most - least <= tolerance) return 0;
    let excess = 0;
    for (let tally = at + this.first + 1; tally < end; tally++)
      excess += Math.max(0, tallies[tally] - least - tolerance) + Math.max(0, most - tolerance - tallies[tally]);
    return excess / 2;
  }

  protected writeWithin(program: Program, place: number, tolerance: number): void {
    const counts = program.tallies(place, this.first + 1, this.end);
    const addRow = (a: number, b: number, lower: number): void =>
      program.addRow(
        [
          [a, 1],
          [b, -1],
        ],
        lower,
        tolerance,
      );
    if (counts.length <= MOST_COMPARED) {
      for (const [value, count] of counts.entries())
        for (const other of counts.slice(0, value)) addRow(count, other, -tolerance);
      return;
    }
    const floor = program.addColumn(Math.floor(program.mostAt(place, this.first) / counts.length));
    for (const count of counts) addRow(count, floor, 0);
  }

  protected countsBetween(_: number, fewest: number, most: number, tolerance: number): [number, number] {
    const values = this.end - this.first - 1;
    const spread = (values - 1) * tolerance;
    return [Math.ceil((fewest - spread) / values), Math.floor((most + spread) / values)];
  }

  protected canComplete(counts: Float64Array, room: number, tolerance: number): boolean {
    const floor = counts.reduce((a, b) => Math.max(a, b)) - tolerance;
    return counts.reduce((sum, count) => sum + Math.max(count, floor), 0) <= room;
  }
}
