/** Level means: at each place, the distances from everyone's mean add up to at most the tolerance for each person. */
import type { CompactBalance } from "../../shared/instance/compact.js";
import { less, type Program, type Term } from "./program.js";
import { columnsOf, type Seat } from "./seats.js";

/** Distances and the tolerance are counted in the rule's steps. */
export function addMean(program: Program, rule: CompactBalance, seats: Seat[][]): void {
  const { attribute, tolerance, value } = rule;
  const { mean, step } = rule.scale as Required<CompactBalance>["scale"];
  const distances = value.map((own) => (own - mean) / step);
  const farthest = distances.reduce((most, distance) => Math.max(most, Math.abs(distance) || 0), 1);
  // The least tolerance times a place's size is not linear. So it is one step and a number in binary digits.
  const digits = Array.from({ length: tolerance === "min" ? Math.ceil(Math.log2(farthest)) : 0 }, (_, digit) =>
    program.pay(`tolerance:${attribute}`, program.column(1), 2 ** digit),
  );
  const certain = tolerance === "min" ? 1 : tolerance / step;

  for (const here of seats) {
    const counted = here.filter(({ person }) => !Number.isNaN(value[person]));
    const room = digits.map((digit, power): Term => [addProduct(program, columnsOf(counted), digit), -(2 ** power)]);
    for (const sign of [1, -1]) {
      const excess = counted.map(({ column, person }): Term => [column, sign * distances[person] - certain]);
      program.row(-Infinity, 0, [...excess, ...room]);
    }
  }
}

/** A column that is at most the sum of `columns` times the 0 or 1 of `digit`. */
function addProduct(program: Program, columns: number[], digit: number): number {
  const reach = program.reach(columns);
  const product = program.column(reach);
  program.row(0, Infinity, less(columns, product));
  program.row(-Infinity, 0, less([product], digit, reach));
  return product;
}
