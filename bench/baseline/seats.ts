/** The people's part of the model: a column per cohort and eligible place, and what each adds to the objectives. */
import { text } from "../../solver/verify/roster.js";
import type { Cohort } from "./cohorts.js";
import { less, times } from "./program.js";
import type { Setting } from "./setting.js";

/** A column that counts people at a place. */
export interface Seat {
  column: number;
  /** The number of one of them. */
  person: number;
}

export const columnsOf = (seats: Seat[]): number[] => seats.map(({ column }) => column);
export const columnsWhere = (seats: Seat[], isCounted: (person: number) => boolean): number[] =>
  columnsOf(seats.filter(({ person }) => isCounted(person)));

/** Fills in the cohorts' columns, and returns them by place number. */
export function addSeats(setting: Setting, cohorts: Cohort[]): Seat[][] {
  const { instance, roster, isFlow, program } = setting;
  const { worstCost = Infinity, allowUnplaced } = instance;
  const placeIds = [...roster.placeNumber.keys()];
  const seats = placeIds.map((): Seat[] => []);
  const levels = addCostLevels(setting);

  for (const { members, first, columns } of cohorts) {
    const [{ eligible = placeIds, costs, previous, unplacedCost = 0 }] = members;
    const size = members.reduce((sum, { count = 1 }) => sum + count, 0);
    const addChoice = (cost: number, place?: string): number => {
      const column = program.pay("cost", program.column(size, !isFlow), cost);
      return previous === undefined || text(previous) === place ? column : program.pay("moves", column);
    };

    for (const [position, place] of eligible.map(text).entries()) {
      const cost = costs?.[position] ?? 0;
      if (worstCost !== "min" && cost > worstCost) continue;
      const column = addChoice(cost, place);
      const level = levels.get(cost);
      if (level !== undefined) program.row(-Infinity, 0, less([column], level, size));
      columns.set(place, column);
      seats[roster.placeNumber.get(place) as number].push({ column, person: first });
    }
    const unplaced = allowUnplaced ? [program.pay("unplaced", addChoice(unplacedCost))] : [];
    program.row(size, size, times(1, [...columns.values(), ...unplaced]));
  }
  return seats;
}

/** Where the worst cost is minimised: for each cost, a column that is 1 if anyone pays that or more. */
function addCostLevels({ instance, program }: Setting): Map<number, number> {
  if (instance.worstCost !== "min") return new Map();
  const costs = [...new Set(instance.people.flatMap(({ costs }) => costs ?? 0))].sort((a, b) => a - b);
  const columns = costs.map((cost, level) =>
    program.pay("worst-cost", program.column(1), cost - (costs[level - 1] ?? Math.min(0, cost))),
  );
  for (let level = 1; level < costs.length; level++)
    program.row(0, Infinity, less([columns[level - 1]], columns[level]));
  return new Map(costs.map((cost, level) => [cost, columns[level]]));
}
