/** Checks an allocation against the instance as the caller wrote it, with no code of the algorithms. */
import type { Place, PlacedInstance } from "../../shared/instance/schema.js";
import type { Assignment, Load, Move, PlaceBalance, Unplaced } from "../../shared/result.js";
import { checkApart } from "./apart.js";
import { checkBalance } from "./balance.js";
import { Faults } from "./faults.js";
import { friendlessOf } from "./friends.js";
import { gapOf } from "./gap.js";
import { checkLimits } from "./limits.js";
import { type Attained, attainedObjectives } from "./objectives.js";
import { countsByName, type Name, personNumbers, quotaOf, type Roster, rosterOf, text } from "./roster.js";
import { Seating } from "./seating.js";
import { checkTogether } from "./together.js";

export interface AllocationCheck {
  faults: string[];
  /** Only if anybody has costs, as is `choices`. */
  cost?: number;
  /** How far from `cost` an honest sum of the same costs may be. */
  costSlack: number;
  /** The largest gap among places on the instance-wide tolerance. */
  tolerance: number;
  places: PlaceBalance[];
  choices?: number[];
  objectives: Attained[];
  /** Each only where the instance has the rule. */
  unplaced?: Unplaced[];
  moved?: Move[];
  friendless?: { person: string }[];
  loads?: Load[];
}

/** `instance` must be valid. Places with no tolerance of their own are held to `tolerance`, if there is one. */
export function checkAllocation(
  instance: PlacedInstance,
  assignments: Assignment[],
  tolerance: number | undefined,
): AllocationCheck {
  const roster = rosterOf(instance);
  const faults = new Faults();
  const seating = new Seating(instance, roster, assignments, faults);
  const { cells, total, choices, unplaced, whereabouts } = seating;
  const { places, largestGap } = balanceOfGroups(instance, cells, roster, tolerance);
  for (const [index, place] of instance.places.entries()) checkPlace(place, places[index], faults);
  const loads = checkLimits(instance, roster, whereabouts, places, faults);
  const tolerances = checkBalance(instance, whereabouts, places, faults);
  const numberOf = personNumbers(instance.people);
  const placeOf = (id: Name): number => whereabouts.placeOf(numberOf(id));
  checkTogether(instance, placeOf, faults);
  checkApart(instance, placeOf, faults);
  const friendless = roster.hasFriends ? friendlessOf(instance, whereabouts, placeOf) : undefined;
  return {
    faults: faults.list(),
    tolerance: largestGap,
    places,
    costSlack: total.slack,
    ...(roster.hasCosts && { cost: total.value, choices }),
    objectives: attainedObjectives(instance, roster, seating, { places, largestGap, tolerances, friendless }),
    ...(instance.allowUnplaced && { unplaced }),
    ...(roster.hasPrevious && { moved: seating.moved }),
    ...(friendless && { friendless }),
    ...(loads.length > 0 && { loads }),
  };
}

function balanceOfGroups(
  { places, measure = "max-min" }: PlacedInstance,
  cells: Float64Array,
  { groupNumber, totals }: Roster,
  tolerance: number | undefined,
): { places: PlaceBalance[]; largestGap: number } {
  const groups = [...groupNumber.keys()];
  const named = countsByName(groups);
  const here = groups.map(() => 0);
  let largestGap = 0;
  const balances = places.map((place, index): PlaceBalance => {
    let size = 0;
    for (let cell = index * totals.length; cell < (index + 1) * totals.length; cell++) size += cells[cell];
    for (let group = 0; group < groups.length; group++) here[group] = cells[index * groups.length + group];
    const gap = groups.length > 0 ? gapOf(measure, here, totals) : 0;
    if (place.tolerance === undefined) largestGap = Math.max(largestGap, gap);
    return {
      id: text(place.id),
      size,
      counts: named(here),
      gap,
      tolerance: 0,
      ...(place.optional && size === 0 && { closed: true }),
    };
  });
  for (const [index, place] of places.entries()) balances[index].tolerance = place.tolerance ?? tolerance ?? largestGap;
  return { places: balances, largestGap };
}

function checkPlace(place: Place, { id, size, counts, gap, tolerance, closed }: PlaceBalance, faults: Faults): void {
  if (closed) return;
  const { capacity = Infinity, minSize = 0, quotas } = place;
  if (gap > tolerance) faults.add(`${id} has a gap of ${gap}, over its tolerance of ${tolerance}`);
  if (size > capacity) faults.add(`${id} has a size of ${size}, over its capacity of ${capacity}`);
  if (size < minSize) faults.add(`${id} has a size of ${size}, under its minimum size of ${minSize}`);
  if (!quotas) return;
  for (const group of Object.keys(quotas)) {
    const { min, max } = quotaOf(place, group);
    if (counts[group] > max) faults.add(`${id} has ${counts[group]} of ${group}, over its quota's maximum of ${max}`);
    if (counts[group] < min) faults.add(`${id} has ${counts[group]} of ${group}, under its quota's minimum of ${min}`);
  }
}
