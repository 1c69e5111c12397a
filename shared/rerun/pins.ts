/** Who is pinned where, once a revision has had its say. */
import { InputError, type Issue, issueAt } from "../errors.js";
import type { Person } from "../instance/schema.js";
import { LIMITS } from "../limits.js";
import { Directory } from "../names/directory.js";
import { NearestNames } from "../names/look-alikes.js";
import { listOf, quote, someOf } from "../names/quote.js";
import type { Pin, Source } from "../source.js";
import type { Report } from "../tables/report.js";
import type { PinRequest } from "./schema.js";

export const PINS_PATH = "pins";

export type Pins = Map<string, Pick<Pin, "place" | "byHand">>;

interface Setting {
  people: Person[];
  placeIds: string[];
  isLaterRoster: boolean;
  report: Report;
}

/** An earlier pin stays, unless it is moved or released, or its place is gone. */
export function revisePins(
  source: Source,
  requests: PinRequest[],
  setting: Setting,
): { byPerson: Pins; released: string[] } {
  const { placeIds, isLaterRoster, report } = setting;
  const byPerson: Pins = new Map(source.pins.map((pin) => [pin.person, pin]));
  const released = new Set(source.released);
  const idle: string[] = [];
  for (const [person, place] of resolve(requests, setting)) {
    const earlier = byPerson.get(person);
    if (earlier && !earlier.byHand) released.add(person);
    if (place !== null) byPerson.set(person, { place, byHand: true });
    else if (!byPerson.delete(person) && !isLaterRoster) idle.push(person);
  }
  if (idle.length > 0) report.notice("idle_rule", PINS_PATH, `there was no pin to release for ${listOf(idle)}`);

  const present = new Set(placeIds);
  const lapsed = [...byPerson].filter(([, { place }]) => !present.has(place));
  for (const [person] of lapsed) byPerson.delete(person);
  const which = someOf(lapsed, ([person, { place }]) => `${quote(person)} to ${quote(place)}`);
  if (lapsed.length > 0)
    report.notice("gone", PINS_PATH, `these pins were released, since the place is gone: ${which}`);
  return { byPerson, released: [...released] };
}

/** The place that is asked for, by person. On a later roster it may be one that is gone. */
function resolve(
  requests: PinRequest[],
  { people, placeIds, isLaterRoster, report }: Setting,
): Map<string, string | null> {
  const asked = new Map<string, string | null>();
  if (requests.length === 0) return asked;
  const issues: Issue[] = [];
  const refuse = (index: number, field: keyof PinRequest, message: string): void => {
    issues.push(issueAt(["pins", index, field], message, requests[index][field]));
    if (issues.length >= LIMITS.issues) throw new InputError("invalid_options", issues);
  };
  const finder = (field: keyof PinRequest, ids: string[]): ((index: number) => string | undefined) => {
    const directory = new Directory(ids);
    let nearest: NearestNames | undefined;
    return (index) => {
      const typed = String(requests[index][field]);
      const id = ids[directory.find(typed) ?? -1];
      if (id !== undefined || isLaterRoster) return id;
      nearest ??= new NearestNames(ids);
      const hint = nearest.to(typed);
      refuse(index, field, `is not the id of a ${field}${hint === undefined ? "" : `; the nearest is ${quote(hint)}`}`);
      return undefined;
    };
  };
  const personAt = finder(
    "person",
    people.map(({ id }) => String(id)),
  );
  const placeAt = finder("place", placeIds);
  const left: string[] = [];
  for (const [index, request] of requests.entries()) {
    const person = personAt(index);
    const place = request.place === null ? null : (placeAt(index) ?? String(request.place));
    if (person === undefined && place !== null) left.push(String(request.person));
    if (person === undefined) continue;
    if (asked.has(person) && asked.get(person) !== place)
      refuse(index, "person", "is named twice, with different places");
    asked.set(person, place);
  }
  if (issues.length > 0) throw new InputError("invalid_options", issues);
  if (left.length > 0) report.notice("gone", PINS_PATH, `these people are gone, and were passed over: ${listOf(left)}`);
  return asked;
}
