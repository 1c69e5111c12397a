/** What a user would write instead of this product: the instance as a mixed-integer program. */
import type { Instance } from "../../shared/instance/schema.js";
import { withPlaces } from "../../shared/instance/teams.js";
import type { ObjectiveName } from "../../shared/result.js";
import { type Roster, rosterOf } from "../../solver/verify/roster.js";
import { addBalance } from "./balance.js";
import { addBounds } from "./bounds.js";
import { type Cohort, cohortsOf } from "./cohorts.js";
import { Program } from "./program.js";
import { addSeats } from "./seats.js";
import type { Setting } from "./setting.js";
import { MOST_SEATS, TooLarge } from "./size.js";
import type { Style } from "./style.js";
import { addTies, tiedPeople } from "./ties.js";

export function modelOf(given: Instance, style: Style): { program: Program; cohorts: Cohort[] } {
  const instance = withPlaces(given);
  const roster = rosterOf(instance);
  const everyone = roster.totals.reduce((sum, total) => sum + total, 0);
  const program = new Program(objectivesOf(instance, roster));
  const tied = tiedPeople(instance);
  const tuned = style === "tuned";
  const isFlow = tuned && !instance.limits?.length && !instance.balance?.length && tied.size === 0;
  const setting: Setting = { instance, roster, everyone, tuned, isFlow, program };

  const cohorts = cohortsOf(instance.people, (id) => tuned && !tied.has(id));
  const seatCount = cohorts.reduce((sum, { members }) => sum + (members[0].eligible ?? instance.places).length, 0);
  if (seatCount > MOST_SEATS) throw new TooLarge(`the model would have ${seatCount} columns`);
  const seats = addSeats(setting, cohorts);
  addBounds(setting, seats);
  addBalance(setting, seats);
  if (tied.size > 0) addTies(setting, cohorts);
  return { program, cohorts };
}

function objectivesOf(instance: Instance, { hasGroups, hasPrevious, hasCosts }: Roster): ObjectiveName[] {
  const { allowUnplaced = false, teams, evenSizes = teams !== undefined, tolerance = "min", worstCost } = instance;
  const { balance = [], people } = instance;
  const asked: Record<ObjectiveName, boolean> = {
    unplaced: allowUnplaced,
    "largest-size": evenSizes,
    "smallest-size": evenSizes,
    tolerance: hasGroups && tolerance === "min",
    ...Object.fromEntries(balance.map((rule) => [`tolerance:${rule.attribute}`, (rule.tolerance ?? "min") === "min"])),
    friendless: people.some(({ friends }) => friends !== undefined),
    "worst-cost": worstCost === "min",
    moves: hasPrevious,
    cost: hasCosts,
  };
  return (Object.keys(asked) as ObjectiveName[]).filter((name) => asked[name]);
}
