/** The balance of groups and of attributes at each place, by each measure. */
import { GROUP, readBalance } from "../../shared/instance/attributes.js";
import type { MeasureName } from "../../shared/instance/schema.js";
import { addMean } from "./means.js";
import { less, type Program, type Term, times } from "./program.js";
import { columnsWhere, type Seat } from "./seats.js";
import type { Setting } from "./setting.js";

/** The groups, or an attribute whose values are counted as groups are. */
interface Rule {
  attribute: string;
  measure: MeasureName;
  tolerance: number | "min";
  /** Per person: the number of their group, if they have one. */
  value: ArrayLike<number>;
  valueCount: number;
}

/** One place. */
interface Balance {
  /** Its columns, by group. */
  cells: number[][];
  /** All people, by group. */
  totals: number[];
  reach: number;
  tolerance: number | "min";
  /** Adds the row `terms ≤ tolerance × scale + slack`. */
  within(terms: Term[], scale?: number, slack?: number): void;
}

export function addBalance(setting: Setting, seats: Seat[][]): void {
  const { instance, roster, program } = setting;
  const { measure = "max-min", tolerance = "min", balance = [] } = instance;
  const groups = { attribute: GROUP, measure, tolerance, value: roster.personGroup, valueCount: roster.totals.length };
  if (roster.hasGroups) addCounts(setting, groups, seats);
  // The instance is taken to be valid, so there is nothing to report.
  for (const rule of readBalance(instance, new Set(balance.map(({ attribute }) => attribute)), () => {}).balance) {
    if (rule.measure === "mean") addMean(program, rule, seats);
    else addCounts(setting, { ...rule, measure: rule.measure }, seats);
  }
}

function addCounts(setting: Setting, rule: Rule, seats: Seat[][]): void {
  const { instance, everyone, tuned, program } = setting;
  const { attribute, measure, value, valueCount } = rule;
  const totals: number[] = Array(valueCount).fill(0);
  for (const [person, { count = 1 }] of instance.people.entries())
    if (value[person] >= 0) totals[value[person]] += count;
  const objective = attribute === GROUP ? "tolerance" : (`tolerance:${attribute}` as const);
  const shared = rule.tolerance === "min" ? program.pay(objective, program.column(everyone)) : -1;

  for (const [place, { tolerance: own }] of instance.places.entries()) {
    const tolerance = attribute === GROUP ? (own ?? rule.tolerance) : rule.tolerance;
    const within: Balance["within"] = (terms, scale = 1, slack = 0) => {
      if (tolerance === "min") program.row(-Infinity, slack, [...terms, [shared, -scale]]);
      else program.row(-Infinity, tolerance * scale + slack, terms);
    };
    let cells = totals.map((_, group) => columnsWhere(seats[place], (person) => value[person] === group));
    const reach = program.reach(cells.flat());
    if (tuned && measure !== "max-min") cells = cells.map((cell) => [addCount(program, cell)]);
    MEASURE_ROWS[measure](setting, { cells, totals, reach, tolerance, within });
  }
}

/** An integer column that equals the sum of `cell`. */
function addCount(program: Program, cell: number[]): number {
  const count = program.column(program.reach(cell));
  program.row(0, 0, less(cell, count));
  return count;
}

function betweenEnds({ program }: Setting, { cells, reach, within }: Balance): void {
  const [least, most] = [program.column(reach), program.column(reach)];
  within(less([most], least));
  for (const cell of cells) {
    program.row(0, Infinity, less(cell, least));
    program.row(-Infinity, 0, less(cell, most));
  }
}

function aboveFloor({ program }: Setting, { cells, reach, tolerance, within }: Balance): void {
  const floor = program.column(reach);
  for (const cell of cells) {
    program.row(0, tolerance === "min" ? Infinity : tolerance, less(cell, floor));
    if (tolerance === "min") within(less(cell, floor));
  }
}

const MEASURE_ROWS: Record<MeasureName, (setting: Setting, balance: Balance) => void> = {
  "max-min": (setting, balance) => (setting.tuned ? aboveFloor : betweenEnds)(setting, balance),

  "margin-of-victory"({ program }, { cells, reach, within }) {
    const top = program.column(reach);
    const leaders = cells.map(() => program.column(1));
    if (cells.length < 2) within(times(1, cells.flat()));
    else program.row(2, Infinity, times(1, leaders));
    for (const [group, cell] of cells.entries()) {
      program.row(-Infinity, 0, less(cell, top));
      within([[top, 1], ...times(-1, cell), [leaders[group], reach]], 1, reach);
    }
  },

  proportional(_, { cells, totals, within }) {
    const everyone = totals.reduce((sum, total) => sum + total, 0);
    for (const [group, total] of totals.entries()) {
      for (const sign of [1, -1]) {
        const terms = cells.flatMap((cell, other) => times(sign * ((other === group ? everyone : 0) - total), cell));
        within(terms, everyone);
      }
    }
  },
};
