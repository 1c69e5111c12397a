/** A *way* is the given allocation with the person at the place, and perhaps with others moved. */
import { costOfPin } from "../../shared/instance/pins.js";
import type { Person, PlacedInstance } from "../../shared/instance/schema.js";
import type { Assignment } from "../../shared/result.js";
import type { Shift } from "../../shared/why-not.js";
import { headcount } from "../../shared/wording/numbers.js";
import { compareValues } from "../ranking.js";
import { type AllocationCheck, checkAllocation } from "../verify/allocation.js";
import type { Attained } from "../verify/objectives.js";
import { type Case, isEligible } from "./question.js";

/** Each swap that is tried takes a pass over the people and places. All get so many rows: a second or so. */
const SWAP_BUDGET = 1e6;

export interface Way {
  /** The others. */
  moved: Shift[];
  /** Those of them who lose the place that they have. */
  moves: number;
  /** The verifier's, by the instance's own objectives. */
  check: AllocationCheck;
}

/** The objectives that no move is spared for. */
export function beforeMoves<Own extends Attained>(objectives: Own[]): Own[] {
  return objectives.filter(({ name }) => name !== "moves" && name !== "cost");
}

export class Ways {
  readonly present: AllocationCheck;
  /** Nobody else moves. It need not keep the rules. */
  readonly alone: Way;
  private readonly asked: Case;
  private readonly instance: PlacedInstance;

  constructor(asked: Case) {
    this.asked = asked;
    this.instance = withPlaceOpen(asked);
    this.present = this.check(asked.given.assignments);
    this.alone = this.with([]);
  }

  with(moved: Shift[]): Way {
    const { person, from, place, given } = this.asked;
    const moves = headcount(moved.filter((shift) => shift.from !== undefined));
    return { moved, moves, check: this.check(shifted(given.assignments, [{ person, from, to: place }, ...moved])) };
  }

  /** Whether it keeps the rules, and all that the given allocation attains before moves. */
  losesNothing({ check }: Way): boolean {
    const [own, present] = [check, this.present].map(({ objectives }) => beforeMoves(objectives));
    return check.faults.length === 0 && compareValues(own, present) <= 0;
  }

  /** Some in which one who is at the place changes with the person: those first who are most like them, and lose least. */
  swaps(): Way[] {
    const { given, placeIds, row, place, from } = this.asked;
    const { people } = this.instance;
    const isThere = ({ id }: Person): boolean =>
      given.byPerson.get(String(id))?.some((own) => own.place === place) ?? false;
    const costAt = (person: Person, at: string | undefined): number =>
      (at === undefined ? person.unplacedCost : costOfPin(person, at, placeIds)) ?? 0;
    return people
      .filter((person) => isThere(person) && (from === undefined ? !person.mustBePlaced : isEligible(person, from)))
      .map((person) => ({
        shift: { person: String(person.id), from: place, ...(from !== undefined && { to: from }) },
        isUnlike: Number(person.group !== people[row].group),
        loss: costAt(person, from) - costAt(person, place),
      }))
      .sort((a, b) => a.isUnlike - b.isUnlike || a.loss - b.loss)
      .slice(0, Math.ceil(SWAP_BUDGET / (people.length + placeIds.length)))
      .map(({ shift }) => this.with([shift]));
  }

  /**
   * The best that keeps the rules, and of equals the first. Within the rules, nobody is moved to do better than the
   * given allocation: that would not be for the person's sake.
   */
  best(ways: Way[]): Way | undefined {
    const isEnough = (way: Way): boolean => !this.asked.ban && this.losesNothing(way);
    const compare = (a: Way, b: Way): number =>
      (isEnough(a) && isEnough(b)
        ? 0
        : compareValues(beforeMoves(a.check.objectives), beforeMoves(b.check.objectives))) ||
      a.moves - b.moves ||
      (a.check.cost ?? 0) - (b.check.cost ?? 0);
    return ways.filter(({ check }) => check.faults.length === 0).sort(compare)[0];
  }

  private check(assignments: Assignment[]): AllocationCheck {
    const { tolerance } = this.instance;
    return checkAllocation(this.instance, assignments, typeof tolerance === "number" ? tolerance : undefined);
  }
}

function withPlaceOpen({ checked: { instance }, row, place, cost }: Case): PlacedInstance {
  const person = instance.people[row];
  const { eligible = [], costs } = person;
  if (isEligible(person, place)) return instance;
  const open = { ...person, eligible: [...eligible, place], costs: costs && [...costs, cost] };
  return { ...instance, people: instance.people.with(row, open) };
}

function shifted(assignments: Assignment[], shifts: Shift[]): Assignment[] {
  const seats = new Map(shifts.map(({ person }) => [person, new Map<string, number>()]));
  const add = (person: string, place: string | undefined, count: number): void => {
    const own = seats.get(person);
    if (place !== undefined) own?.set(place, count + (own.get(place) ?? 0));
  };
  for (const { person, place, count = 1 } of assignments) add(person, place, count);
  for (const { person, from, to, count = 1 } of shifts) {
    add(person, from, -count);
    add(person, to, count);
  }
  const changed = [...seats].flatMap(([person, own]) =>
    [...own].flatMap(([place, count]) => (count === 0 ? [] : { person, place, count })),
  );
  return [...assignments.filter(({ person }) => !seats.has(person)), ...changed];
}
