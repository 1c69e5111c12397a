/** A job's result, joined with its instance and its source: who is where, and what they had asked for. */
import { rankAfterLast, rankOf, type Wishes } from "../../../../shared/instance/pins.js";
import type { Instance, Person, Place } from "../../../../shared/instance/schema.js";
import { withPlaces } from "../../../../shared/instance/teams.js";
import { groupBy } from "../../../../shared/names/keys.js";
import type { Result } from "../../../../shared/result.js";
import type { Job } from "../../../../shared/service/job.js";
import type { Pin, Source } from "../../../../shared/source.js";
import { getJson, jobPath } from "../server/jobs.js";
import { Roster } from "./roster.js";

/** A person at a place, or at none. A row with a `count` may have several. */
export interface Seat {
  id: string;
  person: Person;
  place?: string;
  count: number;
  pin?: Pin;
  /** As they were before any pin. */
  wishes: Wishes;
  /** Absent without costs, without a place, or at one that they did not choose. */
  rank?: number;
  isFriendless: boolean;
}

export class Allocation {
  readonly job: Job;
  readonly instance: Instance;
  readonly source: Source;
  /** With each pin at its true rank in `choices`. Absent if the job failed or was cancelled before it had any. */
  readonly result: Result | undefined;
  readonly roster: Roster;
  readonly places: Map<string, Place>;
  readonly placeIds: string[];
  /** In the order of the people. Without an allocation, nobody has a place. */
  readonly seats: Seat[];
  readonly hasChoices: boolean;
  /** A row has one previous place, so none may be split. */
  readonly canBeKept: boolean;
  private readonly byPerson: Map<string, Seat[]>;
  private readonly byPlace: Map<string | undefined, Seat[]>;

  constructor(job: Job, result: Result | undefined, instance: Instance, source: Source) {
    this.job = job;
    // Beside priorities, the instance states it only by shorter lists.
    this.instance = { ...instance, worstCost: source.standing?.worstRank ?? instance.worstCost };
    this.source = source;
    this.roster = new Roster(source.sheet);
    this.places = new Map(withPlaces(instance).places.map((place) => [String(place.id), place]));
    this.placeIds = [...this.places.keys()];
    this.seats = seatsOf(instance, result, source, this.placeIds);
    this.byPerson = groupBy(this.seats, ({ id }) => id);
    this.byPlace = groupBy(this.seats, ({ place }) => place);
    this.hasChoices = this.seats.some(({ wishes }) => wishes.costs?.length);
    this.canBeKept = !!result?.assignments?.length && this.seats.length === instance.people.length;
    this.result = result?.choices && source.pins.length > 0 ? { ...result, choices: ranksHeld(this.seats) } : result;
  }

  /** Whether there is a balance of groups to give up for choices. */
  get hasTradeoff(): boolean {
    return this.hasChoices && this.job.size.groups > 1;
  }

  seatsOf(person: string): Seat[] {
    return this.byPerson.get(person) ?? [];
  }

  seatsAt(place: string): Seat[] {
    return this.byPlace.get(place) ?? [];
  }

  /** The places that someone may go to, best first. Those of someone who may go anywhere at no cost are left out. */
  choicesOf({ eligible, costs }: Wishes): { place: string; rank?: number }[] {
    const levels = [...new Set(costs)].sort((a, b) => a - b);
    const ranks = new Map(levels.map((cost, index) => [cost, index + 1]));
    return (eligible ?? (costs ? this.placeIds : []))
      .map((place, index) => ({ place: String(place), rank: costs && ranks.get(costs[index]) }))
      .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  }
}

export async function loadAllocation(job: Job, signal: AbortSignal): Promise<Allocation> {
  const [result, instance, source] = await Promise.all([
    job.summary && getJson<Result>(jobPath(job.id, "/result"), signal),
    getJson<Instance>(jobPath(job.id, "/instance"), signal),
    getJson<Source>(jobPath(job.id, "/source"), signal),
  ]);
  return new Allocation(job, result, instance, source);
}

/** Placed by hand where they did not ask to go. */
export function isOffList({ place, rank, wishes }: Seat): boolean {
  return place !== undefined && rank === undefined && !!wishes.costs?.length;
}

export function hasMoved({ person: { previous }, place }: Seat): boolean {
  return previous !== undefined && String(previous) !== place;
}

/** How many have each rank. A place that was not chosen counts as one worse than the last. */
export function ranksHeld(seats: Seat[]): number[] {
  const choices: number[] = [];
  for (const seat of seats) {
    const rank = isOffList(seat) ? rankAfterLast(seat.wishes) : (seat.rank ?? 0);
    while (choices.length < rank) choices.push(0);
    if (rank > 0) choices[rank - 1] += seat.count;
  }
  return choices;
}

function seatsOf({ people }: Instance, result: Result | undefined, { pins }: Source, placeIds: string[]): Seat[] {
  const { assignments = [], unplaced = [], friendless = [] } = result ?? {};
  const held = groupBy<{ person: string; place?: string; count?: number }, string>(
    [...assignments, ...unplaced],
    ({ person }) => person,
  );
  const pinOf = new Map(pins.map((pin) => [pin.person, pin]));
  const alone = new Set(friendless.map(({ person }) => person));
  return people.flatMap((person) => {
    const id = String(person.id);
    const pin = pinOf.get(id);
    const wishes = pin ?? person;
    return (held.get(id) ?? [{ person: id, count: person.count }]).map(({ place, count = 1 }): Seat => {
      const rank = place === undefined ? undefined : rankOf(wishes, place, placeIds);
      return { id, person, place, count, pin, wishes, rank, isFriendless: alone.has(id) };
    });
  });
}
