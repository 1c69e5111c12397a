/** The largest count is within the tolerance of the second largest. */
import type { Program, Term } from "../model/program.js";
import { Counts } from "./counts.js";

export class Margin extends Counts {
  leastGap(tallies: Float64Array, at: number): number {
    return tallies[at + this.first] === 1 ? 1 : 0;
  }

  protected excess(tallies: Float64Array, at: number, tolerance: number): number {
    return Math.max(0, this.gap(tallies, at) - tolerance);
  }

  /** Two leaders have at least the runner-up's count, and nobody has more than the tolerance above it. */
  protected writeWithin(program: Program, place: number, tolerance: number): void {
    const size = program.tally(place, this.first);
    const counts = program.tallies(place, this.first + 1, this.end);
    // No count exceeds all others together by more than that. For a lone value this is the whole rule.
    for (const count of counts)
      program.addRow(
        [
          [count, 2],
          [size, -1],
        ],
        -Infinity,
        tolerance,
      );
    if (counts.length === 1) return;

    const most = Math.floor(program.mostAt(place, this.first) / 2);
    const runnerUp = program.addColumn(most);
    const leaders = counts.map((count): Term => {
      const leads = program.addColumn(1);
      const lead: Term[] = [
        [count, 1],
        [runnerUp, -1],
      ];
      program.addRow(lead, -Infinity, tolerance);
      program.addRow([...lead, [leads, -most]], -most, Infinity);
      return [leads, 1];
    });
    program.addRow(leaders, 2, 2);
  }

  protected countsBetween(_value: number, _fewest: number, most: number, tolerance: number): [number, number] {
    return [0, Math.floor((most + tolerance) / 2)];
  }

  protected canComplete(counts: Float64Array, room: number, tolerance: number): boolean {
    const lacking = Math.max(0, this.measure.gap(counts, 0) - tolerance);
    return counts.reduce((a, b) => a + b) + lacking <= room && (lacking === 0 || counts.length > 1);
  }
}
