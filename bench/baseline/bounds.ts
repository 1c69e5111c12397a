/** How many people a place may have: its sizes and quotas, even sizes, and the instance's limits. */
import { attributeOf, GROUP } from "../../shared/instance/attributes.js";
import type { Limit, Quota } from "../../shared/instance/schema.js";
import { text } from "../../solver/verify/roster.js";
import { less, type Program, times } from "./program.js";
import { columnsOf, columnsWhere, type Seat } from "./seats.js";
import type { Setting } from "./setting.js";

/** By place number, for those that are optional: a column that is 1 if the place runs. */
type Openings = (number | undefined)[];

/** The columns of the largest and the smallest size. */
type Extremes = Record<"largest" | "smallest", number>;

export function addBounds(setting: Setting, seats: Seat[][]): void {
  const { instance, program } = setting;
  const openings = instance.places.map(({ optional }) => (optional ? program.column(1) : undefined));
  const extremes = program.objectives.has("largest-size") ? addExtremes(setting) : undefined;
  for (const [place, { minSize, capacity, quotas = {} }] of instance.places.entries()) {
    const [columns, open] = [columnsOf(seats[place]), openings[place]];
    keep(program, columns, { min: minSize, max: capacity }, open);
    for (const [group, quota] of Object.entries(quotas)) {
      keep(program, columnsWhere(seats[place], selection(setting, { [GROUP]: group })), quota, open);
    }
    if (extremes) keepBetween(setting, columns, extremes, open);
  }
  if (extremes) program.row(0, Infinity, less([extremes.largest], extremes.smallest));
  addLimits(setting, seats, openings);
}

/** `used`, if given, is a column that is 1 where the bounds hold, and otherwise leaves nobody. */
function keep(program: Program, columns: number[], { min = 0, max = Infinity }: Quota, used?: number): void {
  if (used !== undefined) {
    program.row(0, Infinity, less(columns, used, min));
    program.row(-Infinity, 0, less(columns, used, Math.min(max, program.reach(columns))));
  } else if (min > 0 || max < Infinity) program.row(min, max, times(1, columns));
}

function addExtremes({ program, everyone }: Setting): Extremes {
  return {
    largest: program.pay("largest-size", program.column(everyone)),
    smallest: program.pay("smallest-size", program.column(everyone), -1),
  };
}

/** A place that does not run is not the smallest. */
function keepBetween({ program, everyone }: Setting, columns: number[], extremes: Extremes, open?: number): void {
  program.row(-Infinity, 0, less(columns, extremes.largest));
  const excess = less(columns, extremes.smallest);
  if (open === undefined) program.row(0, Infinity, excess);
  else program.row(-everyone, Infinity, [...excess, [open, -everyone]]);
}

/** Tells whether a person has all the values of `who`. */
function selection({ instance }: Setting, who: Limit["who"] = {}): (person: number) => boolean {
  const wanted = Object.entries(who);
  return (person) =>
    wanted.every(([name, value]) => attributeOf(instance.people[person], name)?.toString() === text(value));
}

function addLimits(setting: Setting, seats: Seat[][], openings: Openings): void {
  const { instance, roster, program } = setting;
  for (const limit of instance.limits ?? []) {
    const covered = limit.places?.map((id) => roster.placeNumber.get(text(id)) as number) ?? [...seats.keys()];
    for (const pool of limit.pooled ? [covered] : covered.map((place) => [place])) {
      const open = limit.pooled ? undefined : openings[pool[0]];
      const columns = pool.flatMap((place) => columnsWhere(seats[place], selection(setting, limit.who)));
      keep(program, columns, limit, limit.orNone ? program.column(1) : open);
    }
  }
}
