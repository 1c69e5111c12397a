/** Who asks about which place, and whether a rule on that person alone forbids it. */
import { InputError, issueAt } from "../../shared/errors.js";
import { costOfPin, rankOf, type Wishes } from "../../shared/instance/pins.js";
import { type CheckedInstance, readInstance } from "../../shared/instance/read.js";
import type { Instance, Person } from "../../shared/instance/schema.js";
import { Directory } from "../../shared/names/directory.js";
import { NearestNames } from "../../shared/names/look-alikes.js";
import { quote } from "../../shared/names/quote.js";
import { parseWith } from "../../shared/schema-issues.js";
import type { Pin } from "../../shared/source.js";
import { type Question, questionSchema } from "../../shared/why-not.js";
import { type Given, readGiven, type Seat, seatsOf } from "./given.js";

export type Ban = "pinned" | "not-eligible" | "worst-cost";

export interface Case {
  checked: CheckedInstance;
  given: Given;
  placeIds: string[];
  /** By person: the choices that they had before they were pinned. */
  pins: Map<string, Pin>;
  person: string;
  /** Their number in the instance. */
  row: number;
  wishes: Wishes;
  place: string;
  /** What the place costs them, chosen or not. */
  cost: number;
  /** Of a cohort, the one who is worst off asks. */
  from: string | undefined;
  ban: Ban | undefined;
}

/** Throws an `InputError` unless the result is an allocation of the instance, and the question names what is in it. */
export function readCase(instance: Instance, result: unknown, question: Question, pinned: Pin[] = []): Case {
  const asked = parseWith(questionSchema, question, "invalid_options");
  const checked = readInstance(instance);
  const { people, places, worstCost } = checked.instance;
  const placeIds = places.map(({ id }) => String(id));
  const ids = people.map(({ id }) => String(id));
  const row = find("person", asked.person, ids);
  const named = asked.place === undefined ? undefined : placeIds[find("place", asked.place, placeIds)];
  const given = readGiven(checked, result);
  const pins = new Map(pinned.map((pin) => [pin.person, pin]));
  const wishes = pins.get(ids[row]) ?? people[row];

  const seats = worstFirst(seatsOf(given, people[row]), wishes, placeIds);
  const place = named ?? firstChoice(ids[row], wishes, placeIds, seats[0]);
  const { place: from } = seats.find((seat) => seat.place !== place) ?? seats[0];
  const cost = costOfPin(wishes, place, placeIds) ?? 0;
  const ban = isEligible(people[row], place)
    ? typeof worstCost === "number" && cost > worstCost && "worst-cost"
    : pins.has(ids[row])
      ? "pinned"
      : "not-eligible";
  return { checked, given, placeIds, pins, person: ids[row], row, wishes, place, cost, from, ban: ban || undefined };
}

export function isEligible({ eligible }: Pick<Person, "eligible">, place: string): boolean {
  return eligible?.some((id) => String(id) === place) ?? true;
}

function find(field: keyof Question, typed: string | number, ids: string[]): number {
  const exact = ids.indexOf(String(typed));
  const found = exact >= 0 ? exact : new Directory(ids).find(String(typed));
  if (found !== undefined) return found;
  const nearest = new NearestNames(ids).to(String(typed));
  const hint = nearest === undefined ? "" : `; the nearest is ${quote(nearest)}`;
  throw new InputError("invalid_options", [issueAt([field], `is not the id of a ${field}${hint}`, typed)]);
}

function worstFirst(seats: Seat[], wishes: Wishes, placeIds: string[]): Seat[] {
  const costs = new Map(
    seats.map(({ place }) => [place, place === undefined ? Infinity : (costOfPin(wishes, place, placeIds) ?? 0)]),
  );
  return seats.toSorted((a, b) => (costs.get(b.place) ?? 0) - (costs.get(a.place) ?? 0));
}

/** Of equal first choices: the one that the person has, or else the first in their list. */
function firstChoice(person: string, wishes: Wishes, placeIds: string[], { place: own }: Seat): string {
  const { eligible = placeIds, costs = [] } = wishes;
  if (own !== undefined && rankOf(wishes, own, placeIds) === 1) return own;
  if (costs.length > 0) return String(eligible[costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))]);
  if (eligible.length === 1) return String(eligible[0]);
  throw new InputError("invalid_options", [
    issueAt(["place"], `is required, since ${quote(person)} has no first choice`),
  ]);
}
