/** The balance of groups at each place, by each measure. */
import type { MeasureName } from "../../shared/instance/schema.js";
import { less, type Program, type Term, times } from "./program.js";
import { cellOf, columnsOf, type Seat } from "./seats.js";
import type { Setting } from "./setting.js";

/** One place. */
interface Balance {
  /** Its columns, by group. */
  cells: number[][];
  reach: number;
  tolerance: number | "min";
  /** Adds the row `terms ≤ tolerance × scale + slack`. */
  within(terms: Term[], scale?: number, slack?: number): void;
}

export function addBalance(setting: Setting, seats: Seat[][]): void {
  const { instance, roster, everyone, tuned, program } = setting;
  const { measure = "max-min", tolerance: common = "min" } = instance;
  const shared = common === "min" ? program.pay("tolerance", program.column(everyone)) : -1;
  for (const [place, { tolerance = common }] of instance.places.entries()) {
    const within: Balance["within"] = (terms, scale = 1, slack = 0) => {
      if (tolerance === "min") program.row(-Infinity, slack, [...terms, [shared, -scale]]);
      else program.row(-Infinity, tolerance * scale + slack, terms);
    };
    let cells = roster.totals.map((_, group) => cellOf(seats[place], group));
    if (tuned && measure !== "max-min") cells = cells.map((cell) => [addCount(program, cell)]);
    MEASURE_ROWS[measure](setting, { cells, reach: program.reach(columnsOf(seats[place])), tolerance, within });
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

  proportional({ roster, everyone }, { cells, within }) {
    for (const [group, total] of roster.totals.entries()) {
      for (const sign of [1, -1]) {
        const terms = cells.flatMap((cell, other) => times(sign * ((other === group ? everyone : 0) - total), cell));
        within(terms, everyone);
      }
    }
  },
};
