/**
 * Who is left out where seats are too few, stated as each person's `unplacedCost`.
 *
 * People stand on rungs: one for each priority, and the pinned on top. A rung up adds one step, which is more than the
 * seats can come to cost when someone takes the turn of a person below them. On a rung, those who gave no answer go
 * first: they cost nothing to seat, and would otherwise be preferred.
 */
import type { Instance, Person, Place } from "../../instance/schema.js";
import { LIMITS } from "../../limits.js";
import { listOf } from "../../names/quote.js";
import { optionName, refuseOption } from "../options.js";
import type { Report } from "../report.js";

export interface Standing {
  priorities: number[] | undefined;
  pinned: Set<Person>;
  silent: Set<Person>;
}

/** The costs are multiplied by now. */
export function orderWaitingList(instance: Instance, places: Place[], standing: Standing, report: Report): void {
  const { people } = instance;
  const { priorities, pinned, silent } = standing;
  const stranded = people.filter(({ eligible }) => eligible?.length === 0).map(({ id }) => String(id));
  if (stranded.length > 0)
    report.notice("no_place", optionName("allowUnplaced"), `no place is open to ${listOf(stranded)}`);
  if (!priorities && pinned.size === 0 && silent.size === 0) return;

  const dearest = people.map(({ costs }) => extreme(Math.max, costs));
  const forAnswering = silent.size > 0 ? Math.floor(Math.max(0, extreme(Math.max, dearest))) + 1 : 0;
  // To charge for leaving out everyone else is to charge for seating the silent.
  const cheapest = people.map((person) => (silent.has(person) ? forAnswering : extreme(Math.min, person.costs)));
  const least = extreme(Math.min, cheapest);
  const rises = people.map((person, index) => (silent.has(person) ? forAnswering : dearest[index]) - least);
  const seats = places.reduce((sum, { capacity = Infinity }) => sum + capacity, 0);
  const reseated = isOneChainEnough(instance, places) ? Math.min(places.length, seats) : seats;
  const step = Math.floor(sumOfLargest(reseated, people, rises)) + 1;

  const levels = people.map((person, index) => (pinned.has(person) ? Infinity : (priorities?.[index] ?? 1)));
  const rungs = new Map([...new Set(levels)].sort((a, b) => a - b).map((level, rung) => [level, rung]));
  if ((rungs.size - 1) * step + forAnswering > LIMITS.cost)
    refuseOption(
      "allowUnplaced",
      "cannot keep to the order of so many priorities, or such large costs: use fewer or smaller ones",
    );
  const costs = people.map(
    (person, index) => (rungs.get(levels[index]) ?? 0) * step + (silent.has(person) ? 0 : forAnswering),
  );
  for (const [index, person] of people.entries()) if (costs[index] > 0) person.unplacedCost = costs[index];
}

/**
 * With nothing to balance, no ties and no places to close, the rules are those of a flow. One person then replaces another by
 * a chain of moves that enters each place at most once. Otherwise everyone may have to move.
 */
function isOneChainEnough({ people, balance, limits = [], together, apart }: Instance, places: Place[]): boolean {
  if (balance || together || apart || limits.some(({ who }) => who)) return false;
  return (
    people.every(({ group, friends }) => group === people[0].group && !friends) &&
    !places.some(({ optional }) => optional)
  );
}

/** Someone without costs costs 0. */
function extreme(pick: (a: number, b: number) => number, values: number[] = []): number {
  return values.reduce((a, b) => pick(a, b), values[0] ?? 0);
}

/** The sum of the largest values, of so many people. `values` has one for each row. */
function sumOfLargest(headcount: number, people: Person[], values: number[]): number {
  let sum = 0;
  let left = headcount;
  for (const index of [...values.keys()].sort((a, b) => values[b] - values[a])) {
    if (left <= 0) break;
    const taken = Math.min(left, people[index].count ?? 1);
    sum += taken * values[index];
    left -= taken;
  }
  return sum;
}
