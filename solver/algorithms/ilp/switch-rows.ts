import type { Model } from "../../highs/model.js";
import type { FairCounts } from "../../measure/fair-counts.js";
import type { Incidence } from "../../problem/incidence.js";
import type { PooledLimit } from "../../problem/limits.js";
import type { Problem } from "../../problem/problem.js";

/**
 * The rows of a `FairModel` for pooled limits and for places that may close. Whatever may hold nobody in place of its
 * minimum has a *switch*: a binary that is 1 if it holds anybody.
 */
export class SwitchRows {
  private readonly model: Model;
  private readonly problem: Problem;
  /** The cells under each switch, by its column. */
  private readonly switched = new Map<number, number[]>();
  private readonly placeSwitch = new Map<number, number>();

  /** `model` has its pairs, and then its cells. */
  constructor(model: Model, problem: Problem, fair: FairCounts, incidence: Incidence) {
    this.model = model;
    this.problem = problem;
    for (let place = 0; problem.ifOpen && place < problem.placeCount; place++) {
      fair.load(place);
      if (fair.open()) this.addOpening(place, fair, incidence);
    }
    for (const limit of problem.limits) this.addLimit(limit);
  }

  /** For a valid matching's `counts`, per cell. */
  setValues(counts: Float64Array, values: Float64Array): void {
    for (const [column, cells] of this.switched) values[column] = Number(cells.some((cell) => counts[cell] > 0));
  }

  /** For a place that may close. */
  isOpen(place: number, values: Float64Array): boolean {
    return values[this.placeSwitch.get(place) as number] >= 0.5;
  }

  /**
   * Each person needs the place open, not only the count as a whole, or a fraction of a place would serve a whole
   * person.
   */
  private addOpening(place: number, fair: FairCounts, { cellStart, pairs, pairRow }: Incidence): void {
    const { groupCount, rowSize } = this.problem;
    const cells = this.cellsOf([place]);
    const room = fair.max.reduce((sum, max) => sum + max, 0);
    const open = this.addSwitch(cells, fair.minSize, Math.min(fair.capacity, room));
    this.placeSwitch.set(place, open);
    for (const [group, column] of this.columnsOf(cells).entries())
      if (fair.min[group] > 0) this.addRow([column], 0, Infinity, [open, fair.min[group]]);
    for (let index = cellStart[place * groupCount]; index < cellStart[(place + 1) * groupCount]; index++) {
      const people = rowSize[pairRow[pairs[index]]];
      if (people < fair.minSize) this.addRow([pairs[index]], -Infinity, 0, [open, people]);
    }
  }

  private addLimit({ places, min, max, orNone }: PooledLimit): void {
    const cells = this.cellsOf([...places]);
    if (orNone) this.addSwitch(cells, min, max);
    else this.addRow(this.columnsOf(cells), min, max);
  }

  /** The cells hold nobody, or from `least` to `most`. Returns the switch's column. */
  private addSwitch(cells: number[], least: number, most: number): number {
    const on = this.model.addColumn(0, 1, "integer");
    this.switched.set(on, cells);
    if (least > 0) this.addRow(this.columnsOf(cells), 0, Infinity, [on, least]);
    this.addRow(this.columnsOf(cells), -Infinity, 0, [on, most]);
    return on;
  }

  /** Bounds the sum of the columns, less a multiple of a switch. */
  private addRow(columns: number[], lower: number, upper: number, less?: [on: number, factor: number]): void {
    for (const column of columns) this.model.addTerm(column, 1);
    if (less) this.model.addTerm(less[0], -less[1]);
    this.model.endRow(lower, upper);
  }

  private cellsOf(places: number[]): number[] {
    const { groupCount } = this.problem;
    return places.flatMap((place) => Array.from({ length: groupCount }, (_, group) => place * groupCount + group));
  }

  private columnsOf(cells: number[]): number[] {
    return cells.map((cell) => this.problem.pairPlace.length + cell);
  }
}
