import * as z from "zod";
import { InputError, type Issue, issueAt } from "../errors.js";
import { LIMITS } from "../limits.js";
import { schemaIssues } from "../schema-issues.js";
import { type Instance, instanceSchema, personSchema, placeSchema, quotaSchema } from "./schema.js";

const outlineSchema = instanceSchema.extend({
  places: z.custom(Array.isArray, "expected a list"),
  people: z.custom(Array.isArray, "expected a list"),
});
const compiledPerson = z.compile(personSchema);
const compiledPlace = z.compile(placeSchema);

export function refuseOver(limit: number, actual: number, path: string, what: string): void {
  if (actual > limit)
    throw new InputError("limit_exceeded", [issueAt([path], `at most ${limit} ${what} are allowed`, actual)]);
}

/**
 * Checks types and keys row by row, so that a million bad rows cost no more than the first hundred.
 * Returns the instance with each bad row replaced by a stand-in, so that references can still be checked.
 */
export function checkShape(input: unknown, issues: Issue[]): Instance {
  issues.push(...schemaIssues(outlineSchema, input));
  const { places, people, groups } = (input ?? {}) as Instance;
  const outlined = Array.isArray(places) && Array.isArray(people);
  if (!outlined || !z.validate(instanceSchema.shape.groups, groups)) throw new InputError("invalid_instance", issues);
  refuseOver(LIMITS.people, people.length, "people", "rows of people");
  refuseOver(LIMITS.cells, places.length, "places", "places");

  const checked = {
    ...(input as Instance),
    places: checkRows(places, compiledPlace, "places", issues, ["id"]),
    people: checkRows(people, compiledPerson, "people", issues, ["id", "group"]),
  };
  // zod passes over the key "__proto__" in a record, and here that is a group like any other.
  for (const [index, { quotas }] of checked.places.entries()) {
    const quota = quotas && Object.getOwnPropertyDescriptor(quotas, "__proto__");
    if (quota) issues.push(...schemaIssues(quotaSchema, quota.value, ["places", index, "quotas", "__proto__"]));
  }
  return checked;
}

function checkRows<Row>(rows: Row[], schema: z.ZodType, path: string, issues: Issue[], names: (keyof Row)[]): Row[] {
  let checked = rows;
  for (let index = 0; index < rows.length; index++) {
    if (z.validate(schema, rows[index])) continue;
    issues.push(...schemaIssues(schema, rows[index], [path, index]));
    if (issues.length >= LIMITS.issues) throw new InputError("invalid_instance", issues.slice(0, LIMITS.issues));
    if (checked === rows) checked = [...rows];
    const standIn = names.map((name) => {
      const value = rows[index]?.[name];
      return [name, typeof value === "string" || typeof value === "number" ? value : `${path}[${index}]`];
    });
    checked[index] = Object.fromEntries(standIn);
  }
  return checked;
}
