/** Each value's count is within the tolerance of its share of the place. */
import { greatestCommonDivisor } from "../../arithmetic.js";
import { scaleDown, scaleUp } from "../../measure/measure.js";
import type { Program } from "../model/program.js";
import { Counts } from "./counts.js";
import { type Edge, MOST_SIZES, upperHull } from "./hull.js";

/** In people: what being out at all counts for, so that the last bit is worth a move. */
const LEAST_VIOLATION = 0.1;

export class Proportional extends Counts {
  private readonly hulls = new Map<string, Edge[]>();
  /** All shares are whole at the multiples of this size. */
  private readonly period = this.measure.denominator / this.measure.weight.reduce(greatestCommonDivisor, 0) || 1;

  leastGap(tallies: Float64Array, at: number): number {
    return tallies[at + this.first] % this.period === 0 ? 0 : 1;
  }

  protected excess(tallies: Float64Array, at: number, tolerance: number): number {
    const { weight, denominator } = this.measure;
    const size = tallies[at + this.first];
    const allowed = tolerance * denominator;
    let excess = 0;
    for (let value = 0, tally = at + this.first + 1; value < weight.length; value++, tally++) {
      const over = Math.abs(tallies[tally] * denominator - size * weight[value]) - allowed;
      if (over > 0) excess += LEAST_VIOLATION + over / denominator;
    }
    return weight.length === 2 ? excess / 2 : excess;
  }

  protected writeWithin(program: Program, place: number, tolerance: number): void {
    const { weight, denominator } = this.measure;
    const { least, most } = program.rangeAt(place, this.first);
    const size = program.tally(place, this.first);
    // Of two values, each is as far from its share as the other.
    for (let value = weight.length === 2 ? 1 : 0; value < weight.length; value++) {
      const addRow = (ofCount: number, ofSize: number, lower: number, upper: number): void =>
        program.addRow(
          [
            [program.tally(place, this.first + 1 + value), ofCount],
            [size, ofSize],
          ],
          lower,
          upper,
        );
      if (most - least > MOST_SIZES) {
        addRow(1, -weight[value] / denominator, -tolerance, tolerance);
        continue;
      }
      const reach = program.mostAt(place, this.first + 1 + value);
      for (const sign of [1, -1]) {
        for (const { rise, run, intercept } of this.hullOf(value, sign, least, most, tolerance)) {
          const isImplied = (size: number): boolean =>
            (sign > 0 ? Math.min(size, reach) : 0) * run <= rise * size + intercept;
          if (![least, Math.max(least, Math.min(reach, most)), most].every(isImplied))
            addRow(sign, -rise / run, -Infinity, intercept / run);
        }
      }
    }
  }

  protected countsBetween(value: number, fewest: number, most: number, tolerance: number): [number, number] {
    const { weight, denominator } = this.measure;
    return [
      scaleUp(fewest, weight[value], denominator) - tolerance,
      scaleDown(most, weight[value], denominator) + tolerance,
    ];
  }

  protected canComplete(counts: Float64Array, room: number, tolerance: number): boolean {
    const { weight, denominator } = this.measure;
    const own = counts.reduce((a, b) => a + b);
    const fitsAt = (size: number): boolean =>
      counts.every((count, value) => count <= scaleDown(size, weight[value], denominator) + tolerance) &&
      counts.reduce(
        (sum, count, value) => sum + Math.max(count, scaleUp(size, weight[value], denominator) - tolerance),
        0,
      ) <= size;
    for (let size = room; size >= own; size--) if (room - size > MOST_SIZES || fitsAt(size)) return true;
    return false;
  }

  /** Of a value's greatest count at each size; or, with a `sign` of -1, of its least count negated. */
  private hullOf(value: number, sign: number, least: number, most: number, tolerance: number): Edge[] {
    const { weight, denominator } = this.measure;
    const key = `${value} ${sign} ${least} ${most} ${tolerance}`;
    const rounded = sign > 0 ? scaleDown : scaleUp;
    const hull =
      this.hulls.get(key) ??
      upperHull(least, most, (size) =>
        Math.min(sign > 0 ? size : 0, sign * rounded(size, weight[value], denominator) + tolerance),
      );
    this.hulls.set(key, hull);
    return hull;
  }
}
