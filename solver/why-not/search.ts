/** Solves again with the pin, and with the given allocation as everyone's previous place. */
import { pinnedTo } from "../../shared/instance/pins.js";
import type { Instance, Person } from "../../shared/instance/schema.js";
import { groupBy } from "../../shared/names/keys.js";
import type { Result } from "../../shared/result.js";
import type { Shift } from "../../shared/why-not.js";
import { type SolveOptions, solve } from "../solve.js";
import { type Seat, seatsOf } from "./given.js";
import type { Case } from "./question.js";

export interface Search {
  result: Result;
  /** With an allocation: where it has others than the given one. */
  moved: Shift[] | undefined;
}

/**
 * It has no start, though that would save a little time, so that the lottery falls as in any other solve of the same
 * instance with the same options.
 */
export async function search(asked: Case, options: SolveOptions): Promise<Search> {
  const { people, origin } = keptAndPinned(asked);
  const { teams, places, ...rules } = asked.checked.instance;
  const instance: Instance = { ...rules, ...(teams ? { teams } : { places }), people };
  const result = await solve(instance, options);
  return { result, moved: result.assignments && inChainOrder(shiftsIn(result, people, origin, asked), asked.place) };
}

/** A row has one previous place, so a cohort gets one for each place that it is at. `origin` has the ids of such parts. */
function keptAndPinned(asked: Case): { people: Person[]; origin: Map<string, string> } {
  const { checked, given, row, wishes, place, from } = asked;
  const { instance } = checked;
  const origin = new Map<string, string>();
  let taken: Set<string> | undefined;
  const idForPart = ({ id }: Person): string => {
    taken ??= new Set(instance.people.map((person) => String(person.id)));
    let part = `${id} (${origin.size})`;
    while (taken.has(part)) part += "'";
    taken.add(part);
    origin.set(part, String(id));
    return part;
  };
  const partOf = (person: Person, { place: previous, count }: Seat, isFirst: boolean): Person =>
    isFirst ? { ...person, count, previous } : { ...person, id: idForPart(person), count, previous };

  const people = instance.people.flatMap((person, index) => {
    const seats = seatsOf(given, person);
    if (index !== row) return seats.map((seat, part) => partOf(person, seat, part === 0));
    const unpinned = { ...person, eligible: wishes.eligible, costs: wishes.costs };
    // Also without `allowUnplaced`, or to leave them out would be offered as a remedy.
    const pinned = { ...pinnedTo(unpinned, place, instance), mustBePlaced: true };
    const fellows = seats.map((seat) => (seat.place === from ? { ...seat, count: seat.count - 1 } : seat));
    return [
      partOf(pinned, { place: from, count: 1 }, true),
      ...fellows.flatMap((seat) => (seat.count > 0 ? partOf(person, seat, false) : [])),
    ];
  });
  return { people, origin };
}

function shiftsIn(result: Result, people: Person[], origin: Map<string, string>, asked: Case): Shift[] {
  const { assignments = [], moved = [] } = result;
  const waiting = new Set(people.flatMap(({ id, previous }) => (previous === undefined ? String(id) : [])));
  const seated = assignments.flatMap(({ place, ...rest }) => (waiting.has(rest.person) ? { ...rest, to: place } : []));
  return [...moved, ...seated].flatMap((shift) =>
    shift.person === asked.person ? [] : { ...shift, person: origin.get(shift.person) ?? shift.person },
  );
}

/** First those who make room at the place, then those who make room for them, and so on; then the rest. */
function inChainOrder(shifts: Shift[], place: string): Shift[] {
  const leaving = groupBy(shifts, ({ from }) => from);
  const entered = new Set<string | undefined>([place]);
  const ordered = new Set<Shift>();
  for (const at of entered) {
    for (const shift of leaving.get(at) ?? []) {
      ordered.add(shift);
      entered.add(shift.to);
    }
  }
  return [...new Set([...ordered, ...shifts])];
}
