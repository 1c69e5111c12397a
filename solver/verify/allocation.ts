/** Checks an allocation against the instance as the caller wrote it, with no code of the algorithms. */
import type { Instance, Person, Place } from "../../shared/instance/schema.js";
import type { Assignment, PlaceBalance } from "../../shared/result.js";
import { Choices } from "./choices.js";
import { Faults } from "./faults.js";
import { gapOf } from "./gap.js";
import { quotaOf, type Roster, rosterOf, text } from "./roster.js";
import { Total } from "./total.js";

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
}

/** `instance` must be valid. Places with no tolerance of their own are held to `tolerance`, if there is one. */
export function checkAllocation(
  instance: Instance,
  assignments: Assignment[],
  tolerance: number | undefined,
): AllocationCheck {
  const roster = rosterOf(instance);
  const faults = new Faults();
  const { cells, total, choices } = seat(instance.people, assignments, roster, faults);
  const { places, largestGap } = balance(instance, cells, roster, tolerance);
  for (const [index, place] of instance.places.entries()) checkPlace(place, places[index], faults);
  return {
    faults: faults.list(),
    tolerance: largestGap,
    places,
    costSlack: total.slack,
    ...(roster.hasCosts && { cost: total.value, choices }),
  };
}

/** Follows the assignments through the people while both are in one order; numbers all ids only when they are not. */
function personFinder(people: Person[]): (id: string) => number | undefined {
  let last = -1;
  let numbers: Map<string, number> | undefined;
  return (id) => {
    if (!numbers) {
      if (last + 1 < people.length && text(people[last + 1].id) === id) return ++last;
      if (last >= 0 && text(people[last].id) === id) return last;
      numbers = new Map();
      for (const person of people) numbers.set(text(person.id), numbers.size);
    }
    return numbers.get(id);
  };
}

function seat(
  people: Person[],
  assignments: Assignment[],
  { placeNumber, personGroup, totals }: Roster,
  faults: Faults,
): { cells: Float64Array; total: Total; choices: number[] } {
  const findPerson = personFinder(people);
  const lists = new Choices();
  const seated = new Float64Array(people.length);
  const cells = new Float64Array(placeNumber.size * totals.length);
  const choices: number[] = [];
  const total = new Total();

  for (let i = 0; i < assignments.length; i++) {
    const { person: personId, place: placeId, count = 1 } = assignments[i];
    const person = findPerson(personId);
    const place = placeNumber.get(placeId);
    if (person === undefined) faults.add(`${personId} is assigned, but is not a person of the instance`);
    else if (place === undefined) faults.add(`${personId} is assigned to ${placeId}, which is not a place`);
    else if (!Number.isInteger(count) || count < 1) {
      faults.add(`${personId} is assigned to ${placeId} with a count of ${count}; expected a whole number, 1 or more`);
    } else {
      const { eligible, costs } = people[person];
      const askedBefore = seated[person] > 0;
      const position = eligible ? lists.position(eligible, placeId, askedBefore) : place;
      seated[person] += count;
      cells[place * totals.length + personGroup[person]] += count;
      if (position < 0) {
        faults.add(`${personId} is not eligible for ${placeId}`);
        continue;
      }
      if (!costs) continue;
      const rank = lists.rank(costs, costs[position], askedBefore);
      while (choices.length <= rank) choices.push(0);
      choices[rank] += count;
      total.add(costs[position], count);
    }
  }

  for (let person = 0; person < people.length; person++) {
    const { id, count = 1 } = people[person];
    if (seated[person] === 0) faults.add(`${id} is not assigned`);
    else if (seated[person] !== count) faults.add(`${id} has ${seated[person]} assigned; expected ${count}`);
  }
  return { cells, total, choices };
}

function balance(
  { places, measure = "max-min" }: Instance,
  cells: Float64Array,
  { groupNumber, totals }: Roster,
  tolerance: number | undefined,
): { places: PlaceBalance[]; largestGap: number } {
  const groups = [...groupNumber.keys()];
  // A copy of this has every group as a key of its own, so that assigning to "__proto__" is like any other.
  const blank = Object.fromEntries(groups.map((group) => [group, 0]));
  const here = groups.map(() => 0);
  let largestGap = 0;
  const balances = places.map((place, index): PlaceBalance => {
    const counts = { ...blank };
    let size = 0;
    for (let group = 0; group < groups.length; group++) {
      here[group] = cells[index * groups.length + group];
      counts[groups[group]] = here[group];
      size += here[group];
    }
    const gap = gapOf(measure, here, totals);
    if (place.tolerance === undefined) largestGap = Math.max(largestGap, gap);
    return { id: text(place.id), size, counts, gap, tolerance: 0 };
  });
  for (const [index, place] of places.entries()) balances[index].tolerance = place.tolerance ?? tolerance ?? largestGap;
  return { places: balances, largestGap };
}

function checkPlace(place: Place, { id, size, counts, gap, tolerance }: PlaceBalance, faults: Faults): void {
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
