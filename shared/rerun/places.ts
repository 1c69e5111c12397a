/** What follows from other places than those for which the people's lists and the limits were written. */
import { InputError, issueAt } from "../errors.js";
import type { Instance, Limit, Person } from "../instance/schema.js";
import { refuseOver } from "../instance/shape.js";
import { LIMITS } from "../limits.js";
import { listOf, quote } from "../names/quote.js";
import type { Source } from "../source.js";
import { weighed } from "../tables/people/priorities.js";
import type { Report } from "../tables/report.js";
import { plural } from "../wording/numbers.js";

export const PLACES_PATH = "changes.places";

/** The people with lists for the places that there are now. Whoever needs no change is the same object, and so is the list just if the places are. */
export function fitToPlaces(
  people: Person[],
  first: string[],
  now: string[],
  standing: Source["standing"],
  report: Report,
): Person[] {
  if (first.length === now.length && first.every((id, at) => id === now[at])) return people;
  const positions = new Map(first.map((id, at) => [id, at]));
  const present = new Set(now);
  const gone = first.filter((id) => !present.has(id));
  const added = now.filter((id) => !positions.has(id));
  const unranked = added.length > 0 ? standing?.unrankedCost : undefined;
  if (unranked !== undefined)
    refuseOver(LIMITS.pairs, people.length * now.length, ["changes", "places"], "eligible pairs");

  let shortened = 0;
  const fitted = people.map((person, index): Person => {
    let { eligible, costs } = person;
    if (!eligible) {
      if (costs && added.length > 0) refuseUnpriced(person, added);
      if (costs && gone.length > 0) shortened++;
      return costs ? { ...person, costs: now.map((id) => costs?.[positions.get(id) ?? -1] as number) } : person;
    }
    const stays = eligible.map((id) => present.has(String(id)));
    if (stays.includes(false)) {
      shortened++;
      eligible = eligible.filter((_, at) => stays[at]);
      costs = costs?.filter((_, at) => stays[at]);
    }
    if (costs && unranked !== undefined) {
      eligible = [...eligible, ...added];
      costs = [...costs, ...added.map(() => weighed(unranked, standing?.priorities?.[index]))];
    }
    return eligible === person.eligible ? person : { ...person, eligible, ...(costs && { costs }) };
  });

  const stranded = fitted.filter(
    ({ eligible }, index) => eligible?.length === 0 && people[index].eligible?.length !== 0,
  );
  if (shortened > 0) {
    const nowhere = stranded.length > 0 ? `, which leaves none to ${listOf(stranded.map(({ id }) => String(id)))}` : "";
    const message = `these places are gone, and were taken off ${plural(shortened, "list")}${nowhere}`;
    report.notice("gone", PLACES_PATH, `${message}: ${listOf(gone)}`);
  }
  if (added.length > 0 && unranked === undefined && people.every(({ eligible }) => eligible))
    report.notice("doubtful_place", PLACES_PATH, `nobody chose ${listOf(added)}, so only a pin sends anyone there`);
  return fitted;
}

function refuseUnpriced({ id }: Person, added: string[]): never {
  const why = `${quote(String(id))} has a cost for each place, and none for ${listOf(added)}: send a new job that has those costs`;
  throw new InputError("invalid_instance", [issueAt(["changes", "places"], `cannot add a place, since ${why}`)]);
}

/** Takes the places that are gone out of the instance's limits. Returns the limits as they were, if that changed them. */
export function pruneLimits(
  instance: Instance,
  now: string[],
  hasBeen: (place: string) => boolean,
  report: Report,
): Limit[] | undefined {
  const { limits = [] } = instance;
  const present = new Set(now);
  const isGone = (id: string | number): boolean => !present.has(String(id)) && hasBeen(String(id));
  const gone = new Set(limits.flatMap(({ places = [] }) => places.filter(isGone).map(String)));
  if (gone.size === 0) return undefined;
  instance.limits = limits.flatMap((limit) => {
    if (!limit.places?.some(isGone)) return limit;
    const places = limit.places.filter((id) => !isGone(id));
    return places.length > 0 ? { ...limit, places } : [];
  });
  const emptied = limits.length - instance.limits.length;
  const dropped = emptied > 0 ? `, which ends ${plural(emptied, "limit")}` : "";
  report.notice(
    "gone",
    PLACES_PATH,
    `these places are gone, and were taken out of the limits${dropped}: ${listOf([...gone])}`,
  );
  return limits;
}
