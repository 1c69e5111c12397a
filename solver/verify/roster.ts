import type { Instance, Place, Quota } from "../../shared/instance/schema.js";

export const text = (name: string | number): string => (typeof name === "string" ? name : String(name));

/** The verifier's own numbering of an instance's names. */
export interface Roster {
  placeNumber: Map<string, number>;
  groupNumber: Map<string, number>;
  /** Per person. */
  personGroup: Int32Array;
  /** People per group. */
  totals: number[];
  hasCosts: boolean;
}

export function rosterOf({ groups = [], places, people }: Instance): Roster {
  const placeNumber = new Map<string, number>();
  for (const { id } of places) placeNumber.set(text(id), placeNumber.size);
  const groupNumber = new Map(groups.map((name, group) => [text(name), group]));
  const totals = groups.map(() => 0);
  const personGroup = new Int32Array(people.length);
  let hasCosts = false;
  for (let index = 0; index < people.length; index++) {
    const person = people[index];
    let group = groupNumber.get(text(person.group));
    if (group === undefined) {
      group = totals.push(0) - 1;
      groupNumber.set(text(person.group), group);
    }
    personGroup[index] = group;
    totals[group] += person.count ?? 1;
    hasCosts ||= person.costs !== undefined;
  }
  return { placeNumber, groupNumber, personGroup, totals, hasCosts };
}

export function quotaOf({ quotas }: Place, group: string): Required<Quota> {
  const { min = 0, max = Infinity } = (quotas && Object.hasOwn(quotas, group) && quotas[group]) || {};
  return { min, max };
}
