import * as z from "zod";
import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";
import { schemaIssues } from "../schema-issues.js";
import {
  balanceSchema,
  type Instance,
  instanceSchema,
  limitSchema,
  nameSchema,
  type PlacedInstance,
  personSchema,
  placeSchema,
  quotaSchema,
  teamsSchema,
} from "./schema.js";
import { teamCount, withPlaces } from "./teams.js";

const list = z.custom(Array.isArray, "expected a list");
const LISTS = ["limits", "balance", "together", "apart"] as const;
const outlineSchema = instanceSchema.extend({
  places: list.optional(),
  people: list,
  ...Object.fromEntries(LISTS.map((field) => [field, list.optional()])),
});
const standIns = new WeakSet<object>();
const compiledPerson = z.compile(personSchema);
const compiledPlace = z.compile(placeSchema);
const compiledLimit = z.compile(limitSchema);
const compiledSet = z.compile(z.array(nameSchema));

export function refuseOver(limit: number, actual: number, path: string | PropertyKey[], what: string): void {
  if (actual > limit)
    throw new InputError("limit_exceeded", [issueAt([path].flat(), `at most ${limit} ${what} are allowed`, actual)]);
}

/**
 * Checks types and keys row by row, so that a million bad rows cost no more than the first hundred.
 * Returns the instance with each bad row replaced by a stand-in, so that references can still be checked.
 */
export function checkShape(input: unknown, issues: Issue[]): PlacedInstance {
  issues.push(...schemaIssues(outlineSchema, input));
  const given = (input ?? {}) as Instance;
  const { places, teams, groups, limits = [], balance = [] } = given;
  if (places !== undefined && teams !== undefined)
    issues.push(issueAt(["teams"], "cannot be given beside places", teams));
  const isObject = typeof input === "object" && input !== null && !Array.isArray(input);
  if (isObject && places === undefined && teams === undefined)
    issues.push(issueAt(["places"], "is required, unless there are teams"));
  const hasPlaces = places === undefined ? z.validate(teamsSchema, teams) : Array.isArray(places);
  const outlined =
    hasPlaces &&
    Array.isArray(given.people) &&
    LISTS.every((field) => Array.isArray(given[field] ?? []) && given[field] !== null);
  if (!outlined || !z.validate(instanceSchema.shape.groups, groups)) throw new InputError("invalid_instance", issues);
  refuseOver(LIMITS.people, given.people.length, "people", "rows of people");
  refuseOver(LIMITS.limitedPlaces, limits.length, "limits", "limits");
  refuseOver(LIMITS.balance, balance.length, "balance", "attributes");
  if (places) refuseOver(LIMITS.cells, places.length, "places", "places");

  const checkedPlaces = places && checkRows(places, compiledPlace, "places", issues, ["id"]);
  const people = checkRows(given.people, compiledPerson, "people", issues, ["id", "group"]);
  if (!places && teams) refuseOver(LIMITS.cells, teamCount(teams, people), "teams", "teams");
  const checked = withPlaces({
    ...given,
    places: checkedPlaces,
    people,
    ...(given.limits && { limits: checkRows(limits, compiledLimit, "limits", issues, []) }),
    ...(given.balance && { balance: checkRows(balance, balanceSchema, "balance", issues, []) }),
    ...(given.together && { together: checkSets(given.together, "together", issues) }),
    ...(given.apart && { apart: checkSets(given.apart, "apart", issues) }),
  });
  // zod passes over the key "__proto__" in a record, and here that is a group like any other.
  for (const [index, { quotas }] of checked.places.entries()) {
    const quota = quotas && Object.getOwnPropertyDescriptor(quotas, "__proto__");
    if (quota) issues.push(...schemaIssues(quotaSchema, quota.value, ["places", index, "quotas", "__proto__"]));
  }
  return checked;
}

/** Whether a row stands for one that is not valid, so that what it lacks is no further issue. */
export function isStandIn(row: object): boolean {
  return standIns.has(row);
}

function checkSets<Set extends unknown[]>(sets: Set[], path: string, issues: Issue[]): Set[] {
  let names = 0;
  for (let index = 0; index < sets.length; index++) {
    const length = Array.isArray(sets[index]) ? sets[index].length : 0;
    refuseOver(LIMITS.setSize, length, [path, index], "people in one set");
    names += Math.max(1, length);
    refuseOver(LIMITS.ties, names, path, "names, in all sets together,");
  }
  return checkRows(sets, compiledSet, path, issues, []).map((set) => (isStandIn(set) ? ([] as unknown as Set) : set));
}

function checkRows<Row>(rows: Row[], schema: z.ZodType, path: string, issues: Issue[], names: (keyof Row)[]): Row[] {
  let checked = rows;
  for (let index = 0; index < rows.length; index++) {
    if (z.validate(schema, rows[index])) continue;
    issues.push(...schemaIssues(schema, rows[index], [path, index]));
    if (issues.length >= LIMITS.issues) throw new InputError("invalid_instance", issues.slice(0, LIMITS.issues));
    if (checked === rows) checked = [...rows];
    const standIn = names.flatMap((name): [keyof Row, unknown][] => {
      const value = rows[index]?.[name];
      if (typeof value === "string" || typeof value === "number") return [[name, value]];
      return name === "id" ? [[name, `${path}[${index}]`]] : [];
    });
    checked[index] = Object.fromEntries(standIn) as Row;
    standIns.add(checked[index] as object);
  }
  return checked;
}
