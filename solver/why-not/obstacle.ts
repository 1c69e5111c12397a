/** What stands in the way, in words: a rule on the person, or one that it would break to move only them. */
import { rankOf } from "../../shared/instance/pins.js";
import type { Instance } from "../../shared/instance/schema.js";
import type { PlaceBalance } from "../../shared/result.js";
import { choiceName } from "../../shared/wording/choices.js";
import { count, plural } from "../../shared/wording/numbers.js";
import { limitNames, list, persons, shorten } from "../explain/wording.js";
import type { AllocationCheck } from "../verify/allocation.js";
import type { Ban, Case } from "./question.js";

/** In characters. The verifier does not shorten names. */
const LONGEST_FAULT = 500;

export function banSentences(asked: Case, ban: Ban): string[] {
  const { checked, row, wishes, placeIds, cost } = asked;
  const { worstCost, people } = checked.instance;
  const [person, place] = [asked.person, asked.place].map(shorten);
  const open = (people[row].eligible ?? []).map(String);
  const rank = rankOf(wishes, asked.place, placeIds);
  const others = open.length === 1 ? `Only ${list(open, "places")} is.` : `Those are ${list(open, "places")}.`;
  const byList: Record<Ban, string[]> = {
    pinned: [`${person} is pinned to ${list(open, "places")}, so no other place was considered.`],
    "not-eligible":
      open.length === 0
        ? [`No place is open to ${person}.`]
        : [`${place} is not among the places open to ${person}.`, others],
    "worst-cost": [],
  };
  if (typeof worstCost !== "number" || cost <= worstCost) return byList[ban];
  const standing =
    rank === undefined
      ? `For ${person}, ${place} would count as ${count(cost)}`
      : `${place} is ${person}'s ${choiceName(rank - 1)}${cost === rank ? "" : `, at a cost of ${count(cost)}`}`;
  return [...byList[ban], `${standing}, and the rules give nobody a rank or cost above ${count(worstCost)}.`];
}

/** `check` is of the allocation in which only the person has moved, and has a fault. */
export function breachSentence({ checked, placeIds, person, place, from }: Case, check: AllocationCheck): string {
  const [target, origin] = [place, from].map((id) => (id === undefined ? -1 : placeIds.indexOf(id)));
  const { capacity = Infinity } = checked.instance.places[target];
  if (check.places[target].size > capacity)
    return `${shorten(place)} ${capacity === 0 ? "has no seats" : `is full: it has ${plural(capacity, "seat")}`}.`;
  const breachAt = (at: number): string | undefined =>
    placeBreach(check.places[at], checked.instance.places[at].minSize);
  const breach = breachAt(target) ?? (origin < 0 ? undefined : breachAt(origin));
  return `To move only ${shorten(person)} would ${breach ?? `break a rule: ${inWords(check.faults[0].slice(0, LONGEST_FAULT), checked.instance)}`}.`;
}

/** The verifier calls a limit that has no id by its path alone. */
function inWords(fault: string, instance: Instance): string {
  return fault.replace(/limits\[(\d+)\]/, (path, index) =>
    instance.limits?.[index] ? limitNames(instance, [Number(index)]) : path,
  );
}

function placeBreach(
  { id, size, gap, tolerance, closed, balance = {} }: PlaceBalance,
  minSize = 0,
): string | undefined {
  if (closed) return undefined;
  if (size < minSize) return `leave ${shorten(id)} with ${persons(size)}, and it needs at least ${count(minSize)}`;
  if (gap > tolerance)
    return `upset the balance of groups at ${shorten(id)}, with a gap of ${count(gap)} where the rules allow ${count(tolerance)}`;
  const [attribute] = Object.entries(balance).find(([, own]) => own.gap > own.tolerance) ?? [];
  return attribute === undefined ? undefined : `upset the balance of ${shorten(attribute)} at ${shorten(id)}`;
}
