import { InputError, issueAt } from "../errors.js";
import type { Person } from "../instance/schema.js";
import { LIMITS } from "../limits.js";
import { groupBy } from "../names/keys.js";
import type { Result } from "../result.js";
import { whyNoOnePlace } from "../tables/previous/one-place.js";

const FIX = "run it again without `keep`, or send a new job in which each part has a row, and a `previous`, of its own";

/** The people, each with their place in the result as `previous`. The unplaced have none. */
export function keepPlaces(people: Person[], result: Pick<Result, "assignments"> | undefined): Person[] {
  if (!result?.assignments)
    throw new InputError("invalid_result", [issueAt(["keep"], "needs a result with an allocation")]);
  const seats = groupBy(result.assignments, ({ person }) => person);
  const faults: string[] = [];
  const kept = people.map(({ previous: _, ...person }): Person => {
    const own = seats.get(String(person.id));
    if (!own) return person;
    const seated = own.reduce((sum, { count = 1 }) => sum + count, 0);
    const why = whyNoOnePlace(person, [...new Set(own.map(({ place }) => place))], seated, FIX);
    if (why) faults.push(why);
    return Object.assign(person, { previous: own[0].place });
  });
  const issues = faults.slice(0, LIMITS.issues).map((why) => issueAt(["keep"], why));
  if (issues.length > 0) throw new InputError("invalid_result", issues);
  return kept;
}
