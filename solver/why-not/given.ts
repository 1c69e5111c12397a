/** The allocation that is asked about. */
import { InputError, issueAt } from "../../shared/errors.js";
import type { CheckedInstance } from "../../shared/instance/read.js";
import type { Person } from "../../shared/instance/schema.js";
import { groupBy } from "../../shared/names/keys.js";
import type { Assignment } from "../../shared/result.js";
import { headcount } from "../../shared/wording/numbers.js";
import { refuse } from "../start/start.js";
import { type Claims, readClaims } from "../verify/claims.js";
import { verifyClaims } from "../verify/verify.js";

export interface Given {
  claims: Claims;
  assignments: Assignment[];
  byPerson: Map<string, Assignment[]>;
}

/** So many of one row's people. Without a place, they are unplaced. */
export interface Seat {
  place: string | undefined;
  count: number;
}

/** Throws an `InputError` unless the result has an allocation that the verifier accepts. */
export function readGiven({ instance }: CheckedInstance, result: unknown): Given {
  const claims = readClaims(result, ["result"]);
  if (!claims.assignments)
    throw new InputError("invalid_result", [issueAt(["result"], "has no allocation to ask about")]);
  const { faults } = verifyClaims(instance, claims);
  refuse(
    "result",
    faults.map((fault) => `does not fit this instance: ${fault}`),
  );
  const assignments = claims.assignments.map(({ person, place, count }) => ({
    person: String(person),
    place: String(place),
    count,
  }));
  return { claims, assignments, byPerson: groupBy(assignments, ({ person }) => person) };
}

/** One for each place, and then the unplaced. */
export function seatsOf({ byPerson }: Given, { id, count = 1 }: Person): Seat[] {
  const own = byPerson.get(String(id)) ?? [];
  if (count === 1) return [{ place: own[0]?.place, count }];
  const seats = [...groupBy(own, ({ place }) => place)].map(([place, rows]) => ({ place, count: headcount(rows) }));
  const left = count - headcount(own);
  return left > 0 ? [...seats, { place: undefined, count: left }] : seats;
}
