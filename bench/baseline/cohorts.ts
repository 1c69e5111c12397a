/** People who share their columns, and how the columns' values are dealt out to them. */
import type { Person } from "../../shared/instance/schema.js";
import type { Assignment } from "../../shared/result.js";
import { text } from "../../solver/verify/roster.js";

export interface Cohort {
  members: Person[];
  /** The number of the first member among all people. */
  first: number;
  /** By place id: how many of the members go there. */
  columns: Map<string, number>;
}

/** Of those who may merge, all who differ only in their ids and the order of their choices are one cohort. */
export function cohortsOf(people: Person[], mayMerge: (id: string) => boolean): Cohort[] {
  const cohorts = new Map<string | number, Cohort>();
  for (const [number, person] of people.entries()) {
    const key = mayMerge(text(person.id)) ? likenessOf(person) : cohorts.size;
    const cohort = cohorts.get(key);
    if (cohort) cohort.members.push(person);
    else cohorts.set(key, { members: [person], first: number, columns: new Map() });
  }
  return [...cohorts.values()];
}

function likenessOf({ id, count, eligible, costs, ...rest }: Person): string {
  return JSON.stringify([rest, eligible?.map((place, position) => [place, costs?.[position]]).sort() ?? costs]);
}

export function assignmentsOf({ members, columns }: Cohort, values: ArrayLike<number>): Assignment[] {
  const waiting = members.map(({ id, count = 1 }) => ({ person: text(id), count }));
  const assignments: Assignment[] = [];
  for (const [place, column] of columns) {
    for (let seats = Math.round(values[column]); seats > 0 && waiting.length > 0; ) {
      const next = waiting[waiting.length - 1];
      const count = Math.min(seats, next.count);
      assignments.push({ person: next.person, place, count });
      seats -= count;
      next.count -= count;
      if (next.count === 0) waiting.pop();
    }
  }
  return assignments;
}
