import type { Place, PlacedInstance, Quota } from "../../shared/instance/schema.js";

export const text = (name: string | number): string => (typeof name === "string" ? name : String(name));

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
  }
  return { placeNumber, groupNumber, personGroup, totals, hasGroups, hasCosts, hasPrevious };
}

export function quotaOf({ quotas }: Place, group: string): Required<Quota> {
  const { min = 0, max = Infinity } = (quotas && Object.hasOwn(quotas, group) && quotas[group]) || {};
  return { min, max };
}
