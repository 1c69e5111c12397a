/** What a user would write instead of this product: one integer variable per eligible pair. */
import type { Place, PlacedInstance } from "../../shared/instance/schema.js";
import { quotaOf, rosterOf, text } from "../../solver/verify/roster.js";

type Term = [column: number, factor: number];

/** Minimise over whole columns, each from 0 to `upper`. The first columns are the `pairs`. */
export class TextbookModel {
  readonly columns: { upper: number; cost: number }[] = [];
  readonly rows: { lower: number; upper: number; terms: Term[] }[] = [];
  readonly pairs: { person: string; place: string; cost: number }[] = [];

  column(upper: number, cost = 0): number {
    return this.columns.push({ upper, cost }) - 1;
  }

  row(lower: number, upper: number, terms: Term[]): void {
    this.rows.push({ lower, upper, terms: terms.filter(([, factor]) => factor !== 0) });
  }
}

/** One place's columns by group, and `within`, which adds the row `terms ≤ tolerance × scale + slack`. */
interface Balance {
  model: TextbookModel;
  cells: number[][];
  totals: number[];
  everyone: number;
  reach: number;
  within(terms: Term[], scale?: number, slack?: number): void;
}

const times = (factor: number, columns: number[]): Term[] => columns.map((column) => [column, factor]);

const BALANCE_ROWS = {
  "max-min"({ model, cells, reach, within }: Balance): void {
    const [least, most] = [model.column(reach), model.column(reach)];
    within([
      [most, 1],
      [least, -1],
    ]);
    for (const cell of cells) {
      model.row(0, Infinity, [...times(1, cell), [least, -1]]);
      model.row(-Infinity, 0, [...times(1, cell), [most, -1]]);
    }
  },

  "margin-of-victory"({ model, cells, reach, within }: Balance): void {
    const top = model.column(reach);
    const leaders = cells.map(() => model.column(1));
    if (cells.length < 2) within(times(1, cells.flat()));
    else model.row(2, Infinity, times(1, leaders));
    for (const [group, cell] of cells.entries()) {
      model.row(-Infinity, 0, [...times(1, cell), [top, -1]]);
      within([[top, 1], ...times(-1, cell), [leaders[group], reach]], 1, reach);
    }
  },

  proportional({ cells, totals, everyone, within }: Balance): void {
    for (const [group, total] of totals.entries()) {
      for (const sign of [1, -1]) {
        const terms = cells.flatMap((cell, other) => times(sign * ((other === group ? everyone : 0) - total), cell));
        within(terms, everyone);
      }
    }
  },
};

/** Minimises the tolerance when `tolerance` is "min", and the cost otherwise. */
export function textbookModel(instance: PlacedInstance, tolerance: number | "min"): TextbookModel {
  const { placeNumber, groupNumber, personGroup, totals } = rosterOf(instance);
  const everyone = totals.reduce((sum, total) => sum + total, 0);
  const model = new TextbookModel();
  const placeCells = instance.places.map(() => totals.map((): number[] => []));

  for (const [person, { id, eligible = [...placeNumber.keys()], costs, count = 1 }] of instance.people.entries()) {
    const own = eligible.map((place, position) => {
      const cost = costs?.[position] ?? 0;
      const column = model.column(count, tolerance === "min" ? 0 : cost);
      model.pairs.push({ person: text(id), place: text(place), cost });
      placeCells[placeNumber.get(text(place)) as number][personGroup[person]].push(column);
      return column;
    });
    model.row(count, count, times(1, own));
  }
  const shared = tolerance === "min" ? model.column(everyone, 1) : -1;

  for (const [index, place] of instance.places.entries()) {
    const cells = placeCells[index];
    const reach = cells.flat().reduce((sum, column) => sum + model.columns[column].upper, 0);
    const limit = place.tolerance ?? tolerance;
    const within: Balance["within"] = (terms, scale = 1, slack = 0) => {
      if (limit === "min") model.row(-Infinity, slack, [...terms, [shared, -scale]]);
      else model.row(-Infinity, limit * scale + slack, terms);
    };
    BALANCE_ROWS[instance.measure ?? "max-min"]({ model, cells, totals, everyone, reach, within });
    addBounds(model, place, cells, groupNumber);
  }
  return model;
}

function addBounds(model: TextbookModel, place: Place, cells: number[][], groupNumber: Map<string, number>): void {
  const { minSize = 0, capacity = Infinity, quotas = {} } = place;
  if (minSize > 0 || capacity < Infinity) model.row(minSize, capacity, times(1, cells.flat()));
  for (const group of Object.keys(quotas)) {
    const { min, max } = quotaOf(place, group);
    model.row(min, max, times(1, cells[groupNumber.get(group) as number]));
  }
}
