import type { Person, Place, PlacedInstance, Quota } from "../../shared/instance/schema.js";

export type Name = string | number;

export const text = (name: Name): string => (typeof name === "string" ? name : String(name));

/** The verifier's own numbering of an instance's names. */
export interface Roster {
  placeNumber: Map<string, number>;
  groupNumber: Map<string, number>;
  /** Per person. */
  personGroup: Int32Array;
  /** People per group. Those without groups are one, which has no name. */
  totals: number[];
  hasGroups: boolean;
  hasCosts: boolean;
  hasPrevious: boolean;
  hasFriends: boolean;
}

export function rosterOf(instance: PlacedInstance): Roster {
  const { groups = [], places, people } = instance;
  const hasGroups = instance.groups !== undefined || people[0]?.group !== undefined;
  const placeNumber = new Map<string, number>();
  for (const { id } of places) placeNumber.set(text(id), placeNumber.size);
  const groupNumber = new Map(groups.map((name, group) => [text(name), group]));
  const totals = hasGroups ? groups.map(() => 0) : [0];
  const personGroup = new Int32Array(people.length);
  let hasCosts = false;
  let hasPrevious = false;
  let hasFriends = false;
  for (let index = 0; index < people.length; index++) {
    const person = people[index];
    const name = text(person.group ?? "");
    let group = hasGroups ? groupNumber.get(name) : 0;
    if (group === undefined) {
      group = totals.push(0) - 1;
      groupNumber.set(name, group);
    }
    personGroup[index] = group;
    totals[group] += person.count ?? 1;
    hasCosts ||= person.costs !== undefined || person.unplacedCost !== undefined;
    hasPrevious ||= person.previous !== undefined;
    hasFriends ||= person.friends !== undefined;
  }
  return { placeNumber, groupNumber, personGroup, totals, hasGroups, hasCosts, hasPrevious, hasFriends };
}

/** Numbers all ids when it is first asked. -1 for an id that nobody has. */
export function personNumbers(people: Person[]): (id: Name) => number {
  const numbers = new Map<string, number>();
  return (id) => {
    if (numbers.size === 0) for (const person of people) numbers.set(text(person.id), numbers.size);
    return numbers.get(text(id)) ?? -1;
  };
}

/** A person's value of an attribute, or their group. */
export function ownValue({ group, attributes }: Person, name: string): Name | undefined {
  if (name === "group") return group;
  const value = attributes?.[name] ?? undefined;
  return attributes && Object.hasOwn(attributes, name) ? value : undefined;
}

export function countsByName(names: string[]): (counts: number[]) => Record<string, number> {
  // A copy of this has every name as a key of its own, so that assigning to "__proto__" is like any other.
  const blank = Object.fromEntries(names.map((name) => [name, 0]));
  return (counts) => {
    const named = { ...blank };
    for (let index = 0; index < names.length; index++) named[names[index]] = counts[index];
    return named;
  };
}

export function quotaOf({ quotas }: Place, group: string): Required<Quota> {
  const { min = 0, max = Infinity } = (quotas && Object.hasOwn(quotas, group) && quotas[group]) || {};
  return { min, max };
}

export function mayBeLeftOut({ mustBePlaced }: Person, { allowUnplaced }: PlacedInstance): boolean {
  return allowUnplaced === true && !mustBePlaced;
}

/** A person's eligible places, but for those that cost more than `worstCost`. Nothing stands for every place. */
export function openTo({ eligible, costs }: Person, { worstCost, places }: PlacedInstance): Person["eligible"] {
  if (typeof worstCost !== "number" || (!costs && worstCost >= 0)) return eligible;
  return costs ? (eligible ?? places.map(({ id }) => id)).filter((_, choice) => costs[choice] <= worstCost) : [];
}
