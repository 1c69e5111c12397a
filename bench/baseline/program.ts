/** A mixed-integer program with several objectives, and the words in which the rules are written into it. */
import type { ObjectiveName } from "../../shared/result.js";

export type Term = [column: number, factor: number];

export interface Column {
  lower: number;
  upper: number;
  integer: boolean;
}

export interface Row {
  lower: number;
  upper: number;
  terms: Term[];
}

export const times = (factor: number, columns: number[]): Term[] => columns.map((column) => [column, factor]);

/** The sum of `columns`, less `factor` times `other`. */
export const less = (columns: number[], other: number, factor = 1): Term[] => [...times(1, columns), [other, -factor]];

export class Program {
  readonly columns: Column[] = [];
  readonly rows: Row[] = [];
  /** In order, all to be minimised. */
  readonly objectives: Map<ObjectiveName, Term[]>;

  constructor(objectives: ObjectiveName[]) {
    this.objectives = new Map(objectives.map((name) => [name, []]));
  }

  column(upper: number, integer = true): number {
    return this.columns.push({ lower: 0, upper, integer }) - 1;
  }

  row(lower: number, upper: number, terms: Term[]): void {
    this.rows.push({ lower, upper, terms: terms.filter(([, factor]) => factor !== 0) });
  }

  /** Adds `column` to an objective, if that is asked for, and returns it. */
  pay(objective: ObjectiveName, column: number, factor = 1): number {
    this.objectives.get(objective)?.push([column, factor]);
    return column;
  }

  /** The most that `columns` can add up to. */
  reach(columns: number[]): number {
    return columns.reduce((sum, column) => sum + this.columns[column].upper, 0);
  }
}
