/** From an instance's people back to those that were given, and from these to what the rules and pins make of them. */
import { InputError, issueAt } from "../errors.js";
import { costOfPin, pinnedTo, rankOf } from "../instance/pins.js";
import type { Instance, Person, Place } from "../instance/schema.js";
import { quote } from "../names/quote.js";
import type { Original, Pin, Source } from "../source.js";
import { notePinnedRanks, pinOf } from "../tables/people/pin-ranks.js";
import { cutLists, takeWorstRank, weighed } from "../tables/people/priorities.js";
import { orderWaitingList } from "../tables/people/waiting-list.js";
import type { Report } from "../tables/report.js";
import { PINS_PATH, type Pins } from "./pins.js";

type Own = Original["people"][number];

/** Costs stay multiplied by priorities. The `unplacedCost` of tables is no part of what was given. */
export function restore(people: Person[], { original, pins, standing }: Source): Person[] {
  const owns = new Map(original?.people.map((own) => [String(own.id), own]));
  const pinned = new Map(pins.map((pin) => [pin.person, pin]));
  return people.map((person) => {
    const id = String(person.id);
    const pin = pinned.get(id);
    const own =
      owns.get(id) ?? (pin && { ...person, eligible: pin.eligible, costs: pin.costs, mustBePlaced: undefined });
    if (!own && (!standing || person.unplacedCost === undefined)) return person;
    return withOwn(person, { ...(own ?? person), ...(standing && { unplacedCost: undefined }) });
  });
}

function ownOf({ id, eligible, costs, unplacedCost, mustBePlaced }: Own): Own {
  return {
    id,
    ...(eligible && { eligible }),
    ...(costs && { costs }),
    ...(unplacedCost !== undefined && { unplacedCost }),
    ...(mustBePlaced !== undefined && { mustBePlaced }),
  };
}

function withOwn(person: Person, own: Own): Person {
  const { eligible: _e, costs: _c, unplacedCost: _u, mustBePlaced: _m, ...rest } = person;
  return { ...rest, ...ownOf(own), id: person.id };
}

interface Makings {
  /** The people as they were given, and with lists for the places that there are now. */
  originals: Person[];
  fitted: Person[];
  pins: Pins;
  standing: Source["standing"];
}

/** Gives the instance its people. Returns what its source must have to undo that. */
export function settle(
  instance: Instance,
  places: Place[],
  { originals, fitted, pins, standing }: Makings,
  report: Report,
): Pick<Source, "pins" | "standing"> & { altered: Own[] } {
  const placeIds = places.map(({ id }) => String(id));
  const { priorities } = standing ?? {};
  const worstRank = priorities && takeWorstRank(instance);
  const placed = { ...instance, places };
  const isAltered = fitted.map((person, index) => person !== originals[index]);
  const made: Pin[] = [];
  const pinned = new Set<Person>();

  instance.people = fitted.map((given, index) => {
    // Copies, since the lists are cut and the waiting list is ordered in place.
    let person = standing ? { ...given } : given;
    if (!instance.allowUnplaced && person.unplacedCost !== undefined) {
      person = withOwn(person, { ...person, unplacedCost: undefined });
      isAltered[index] = true;
    }
    const pin = pins.get(String(person.id));
    if (!pin) return person;
    made.push({ ...pinOf(person, pin.place), ...(pin.byHand && { byHand: true }) });
    isAltered[index] ||= person.mustBePlaced !== undefined;
    // A pin from a column only puts someone at the top of the waiting list.
    const held = pinnedTo(person, pin.place, pin.byHand ? placed : { ...placed, allowUnplaced: false });
    if (priorities && held.costs) held.costs = [weighedPin(person, pin.place, placeIds, priorities[index], worstRank)];
    pinned.add(held);
    return held;
  });
  notePinnedRanks(made, placeIds, instance.worstCost, report, PINS_PATH);

  if (priorities && worstRank !== undefined)
    for (const index of cutLists(instance.people, priorities, worstRank, placeIds).keys()) isAltered[index] = true;
  if (standing && instance.allowUnplaced) {
    const unanswered = new Set(standing.unanswered);
    const silent = new Set(
      instance.people.filter((person) => unanswered.has(String(person.id)) && !pinned.has(person)),
    );
    orderWaitingList(instance, places, { priorities, pinned, silent }, report);
  }
  const { worstRank: _, ...rest } = standing ?? { unanswered: [] };
  return {
    pins: made,
    standing: standing && { ...rest, ...(worstRank !== undefined && { worstRank }) },
    altered: originals.filter((_, index) => isAltered[index]).map(ownOf),
  };
}

/** One rank more than the last is one priority more. No instance could state a pin beyond the worst rank. */
function weighedPin(person: Person, place: string, placeIds: string[], priority: number, worstRank = Infinity): number {
  const own = costOfPin(person, place, placeIds) ?? 0;
  const cost = rankOf(person, place, placeIds) === undefined ? weighed((own - 1) / priority + 1, priority) : own;
  if (cost <= weighed(worstRank, priority)) return cost;
  const pin = `the pin of ${quote(String(person.id))} to ${quote(place)}`;
  const why = `${pin} costs ${weighed(cost, 1 / priority)}, but worstCost is ${worstRank}: raise that, or release the pin`;
  throw new InputError("invalid_options", [issueAt([PINS_PATH], why)]);
}
