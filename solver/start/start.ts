/** An allocation that a solve is to go on from: verified, and put into numbers. */
import { InputError, issueAt } from "../../shared/errors.js";
import type { CheckedInstance } from "../../shared/instance/read.js";
import type { Step, TradeoffPoint } from "../../shared/result.js";
import { type Placement, UNPLACED } from "../lottery/deal.js";
import type { Announcement } from "../plan/findings.js";
import type { HeadStart } from "../plan/head-start.js";
import { plainBound } from "../plan/plain-bounds.js";
import { readClaims } from "../verify/claims.js";
import { personNumbers, text } from "../verify/roster.js";
import { verifyClaims } from "../verify/verify.js";

/** An earlier result, or any other allocation. */
export interface Start {
  assignments?: { person: string | number; place: string | number; count?: number }[];
}

/** All that is known before the solve begins. */
export interface Outset {
  /** They stand until the solver's thread has sent its own. */
  findings: Announcement;
  bounds: HeadStart["bounds"];
  points: TradeoffPoint[];
  steps: Step[];
}

/** Reads nothing but the assignments. Throws an `InputError` unless they keep every rule. */
export function readStart(checked: CheckedInstance, start: Start): Outset {
  const { assignments } = readClaims({ assignments: start?.assignments }, ["start"]);
  if (!assignments) throw new InputError("invalid_result", [issueAt(["start", "assignments"], "is required")]);
  const { faults, objectives: attained = [] } = verifyClaims(checked.instance, { assignments });
  refuse("start", faults);
  const objectives = attained.map(({ name, value }) => ({ name, value, bound: plainBound(checked.compact, name) }));
  return { findings: { placement: placementOf(checked, assignments), objectives }, bounds: [], points: [], steps: [] };
}

export function headStartOf({ findings: { placement }, bounds, points }: Outset): HeadStart {
  const provenPoints = points.filter(({ status }) => status === "optimal").map(({ tolerance }) => tolerance);
  return { placement, bounds, provenPoints };
}

export function refuse(path: string, faults: string[]): void {
  const issues = faults.map((fault) => issueAt([path], fault));
  if (issues.length > 0) throw new InputError("invalid_result", issues);
}

/** The assignments are valid. */
export function placementOf(
  { instance: { people, places }, compact: { count } }: CheckedInstance,
  assignments: NonNullable<Start["assignments"]>,
): Placement {
  const numberOf = personNumbers(people);
  const placeNumber = new Map(places.map(({ id }, place) => [text(id), place]));
  const placement: Placement = { place: new Int32Array(people.length).fill(UNPLACED), splits: new Map() };
  let next = 0;
  for (const { person: id, place: placeId, count: part = 1 } of assignments) {
    const person = next < people.length && text(people[next].id) === text(id) ? next : numberOf(id);
    const place = placeNumber.get(text(placeId)) as number;
    next = person + 1;
    if (part === count[person]) placement.place[person] = place;
    else {
      const split = placement.splits.get(person) ?? new Map<number, number>();
      placement.splits.set(person, split.set(place, part + (split.get(place) ?? 0)));
    }
  }
  for (const [person, split] of placement.splits) {
    const left = [...split.values()].reduce((rest, part) => rest - part, count[person]);
    if (left > 0) split.set(UNPLACED, left);
  }
  return placement;
}
