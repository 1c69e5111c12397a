/** People who must be together or apart, and friends. */
import type { Instance, Person } from "../../shared/instance/schema.js";
import { text } from "../../solver/verify/roster.js";
import type { Cohort } from "./cohorts.js";
import { times } from "./program.js";
import type { Setting } from "./setting.js";

type Id = Person["id"];

/** The ids of all who have a part in a tie. */
export function tiedPeople({ together = [], apart = [], people }: Instance): Set<string> {
  const circles = people.flatMap(({ id, friends = [] }) => (friends.length > 0 ? [id, ...friends] : []));
  return new Set([...together.flat(), ...apart.flat(), ...circles].map(text));
}

/** Each of the tied people must be a cohort of their own. */
export function addTies({ instance, program }: Setting, cohorts: Cohort[]): void {
  const { together = [], apart = [], people } = instance;
  const byId = new Map(cohorts.map(({ members, columns }) => [text(members[0].id), columns]));
  const seatsOf = (id: Id): Cohort["columns"] => byId.get(text(id)) as Cohort["columns"];
  const placesOf = (ids: Id[]): Set<string> => new Set(ids.flatMap((id) => [...seatsOf(id).keys()]));
  const at = (place: string, ids: Id[]): number[] => distinct(ids).flatMap((id) => seatsOf(id).get(place) ?? []);

  for (const [first, ...others] of together.map(distinct)) {
    for (const other of others) {
      for (const place of placesOf([first, other]))
        program.row(0, 0, [...times(1, at(place, [first])), ...times(-1, at(place, [other]))]);
    }
  }
  for (const set of apart) for (const place of placesOf(set)) program.row(-Infinity, 1, times(1, at(place, set)));
  for (const { id, friends = [] } of people) {
    if (friends.length === 0) continue;
    const alone = program.pay("friendless", program.column(1));
    for (const [place, column] of seatsOf(id))
      program.row(-Infinity, 0, [[column, 1], ...times(-1, [alone, ...at(place, friends)])]);
  }
}

function distinct(ids: Id[]): string[] {
  return [...new Set(ids.map(text))];
}
