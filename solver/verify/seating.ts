/** Who sits where, by the assignments, and all that can be told of each person alone. */
import type { Person, PlacedInstance } from "../../shared/instance/schema.js";
import type { Assignment, Move, Unplaced } from "../../shared/result.js";
import { Choices } from "./choices.js";
import type { Faults } from "./faults.js";
import { mayBeLeftOut, personNumbers, type Roster, text } from "./roster.js";
import { Total } from "./total.js";
import { Whereabouts } from "./whereabouts.js";
import { selectsSome } from "./who.js";

export class Seating {
  /** People per place and group. */
  readonly cells: Float64Array;
  /** Left empty unless a rule on attributes or ties asks for it. */
  readonly whereabouts: Whereabouts;
  readonly total = new Total();
  readonly choices: number[] = [];
  readonly unplaced: Unplaced[] = [];
  /** Among those who are placed. */
  worstCost = -Infinity;
  private readonly moves: { person: number; move: Move }[] = [];
  private readonly seated: Float64Array;
  private readonly lists = new Choices();
  private readonly instance: PlacedInstance;
  private readonly roster: Roster;
  private readonly faults: Faults;

  constructor(instance: PlacedInstance, roster: Roster, assignments: Assignment[], faults: Faults) {
    const { people } = instance;
    this.instance = instance;
    this.roster = roster;
    this.faults = faults;
    this.seated = new Float64Array(people.length);
    this.cells = new Float64Array(roster.placeNumber.size * roster.totals.length);
    const isTracked = roster.hasFriends || tellsPeopleApart(instance);
    this.whereabouts = isTracked ? new Whereabouts(people.length, assignments.length) : new Whereabouts(0, 0);

    const findPerson = personFinder(people);
    for (let i = 0; i < assignments.length; i++) {
      const { person: personId, place: placeId, count = 1 } = assignments[i];
      const person = findPerson(personId);
      const place = roster.placeNumber.get(placeId);
      if (person < 0) faults.add(`${personId} is assigned, but is not a person of the instance`);
      else if (place === undefined) faults.add(`${personId} is assigned to ${placeId}, which is not a place`);
      else if (!Number.isInteger(count) || count < 1) {
        faults.add(
          `${personId} is assigned to ${placeId} with a count of ${count}; expected a whole number, 1 or more`,
        );
      } else {
        this.seat(person, place, placeId, count);
        if (isTracked) this.whereabouts.add(person, place, count);
      }
    }
    for (let person = 0; person < people.length; person++)
      if (this.seated[person] !== (people[person].count ?? 1)) this.checkRest(person);
  }

  /** In the order of the people. */
  get moved(): Move[] {
    return this.moves.sort((a, b) => a.person - b.person).map(({ move }) => move);
  }

  private seat(person: number, place: number, placeId: string, count: number): void {
    const { roster, lists, choices, seated, faults } = this;
    const { people, worstCost } = this.instance;
    const { id, eligible, costs } = people[person];
    const askedBefore = seated[person] > 0;
    const position = eligible ? lists.position(eligible, placeId, askedBefore) : place;
    seated[person] += count;
    this.cells[place * roster.totals.length + roster.personGroup[person]] += count;
    if (roster.hasPrevious) this.noteMove(person, placeId, count);
    if (position < 0) {
      faults.add(`${id} is not eligible for ${placeId}`);
      return;
    }
    const cost = costs ? costs[position] : 0;
    if (cost > this.worstCost) this.worstCost = cost;
    if (typeof worstCost === "number" && cost > worstCost)
      faults.add(`${id} has a cost of ${cost} at ${placeId}, over the worstCost of ${worstCost}`);
    if (!costs) return;
    const rank = lists.rank(costs, cost, askedBefore);
    while (choices.length <= rank) choices.push(0);
    choices[rank] += count;
    this.total.add(cost, count);
  }

  private checkRest(person: number): void {
    const { id, count = 1, unplacedCost } = this.instance.people[person];
    const seated = this.seated[person];
    const left = count - seated;
    if (left > 0 && mayBeLeftOut(this.instance.people[person], this.instance)) {
      this.unplaced.push({ person: text(id), ...(left > 1 && { count: left }) });
      if (unplacedCost !== undefined) this.total.add(unplacedCost, left);
      this.noteMove(person, undefined, left);
    } else if (seated === 0) this.faults.add(`${id} is not assigned`);
    else this.faults.add(`${id} has ${seated} assigned; expected ${count}`);
  }

  private noteMove(person: number, to: string | undefined, count: number): void {
    const { id, previous } = this.instance.people[person];
    if (previous === undefined || text(previous) === to) return;
    const move = {
      person: text(id),
      from: text(previous),
      ...(to !== undefined && { to }),
      ...(count > 1 && { count }),
    };
    this.moves.push({ person, move });
  }
}

function tellsPeopleApart({ balance, together, apart, limits = [] }: PlacedInstance): boolean {
  return [balance, together, apart].some((rules) => rules?.length) || limits.some(({ who }) => selectsSome(who));
}

/** Follows the assignments through the people while both are in one order; numbers all ids only when they are not. */
function personFinder(people: Person[]): (id: string) => number {
  const numberOf = personNumbers(people);
  let last = -1;
  return (id) => {
    if (last < people.length) {
      if (last + 1 < people.length && text(people[last + 1].id) === id) return ++last;
      if (last >= 0 && text(people[last].id) === id) return last;
      // Those who are passed over may be unplaced.
      while (++last < people.length) if (text(people[last].id) === id) return last;
    }
    return numberOf(id);
  };
}
