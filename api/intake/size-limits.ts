/** What the service asks of an instance beyond what the library does, so that no result or record is too large to keep. */
import { InputError, type Issue, issueAt } from "../../shared/errors.js";
import { attributeOf } from "../../shared/instance/attributes.js";
import { type CheckedInstance, readInstance } from "../../shared/instance/read.js";
import type { Instance } from "../../shared/instance/schema.js";
import { LIMITS } from "../../shared/limits.js";
import { REQUEST_LIMITS } from "../../shared/service/submission.js";
import { teamsAskedFor } from "./effort.js";
import { estimateResultSize, LEAST_PLACE_BYTES, type ResultSize } from "./result-size.js";

/** As `readInstance`, but also refuses names that are too long, and an instance whose result could be too large. */
export function readWithinLimits(instance: Instance, largestResultMegabytes: number): CheckedInstance {
  refuseManyTeams(instance, largestResultMegabytes);
  const checked = readInstance(instance);
  refuseLongNames(instance);
  refuseLargeResult(estimateResultSize(checked), largestResultMegabytes);
  return checked;
}

/** Making millions of teams, only to refuse them, would take many seconds. */
export function refuseManyTeams(instance: Instance, largestResultMegabytes: number): void {
  const teams = teamsAskedFor(instance);
  if (teams > LIMITS.cells) return;
  refuseLargeResult({ bytes: teams * LEAST_PLACE_BYTES, cause: `the list of ${teams} teams` }, largestResultMegabytes);
}

export function refuseLargeResult({ bytes, cause }: ResultSize, most: number): void {
  const megabytes = Math.ceil(bytes / 2 ** 20);
  if (megabytes <= most) return;
  const message = `its result could take ${megabytes} MB of JSON, and this server allows ${most} MB; the largest part is ${cause}`;
  throw new InputError("limit_exceeded", [issueAt([], message)]);
}

/** Those that a result or a job's record repeats. All others refer to one of these, or play no part. */
function refuseLongNames({ groups = [], places = [], limits = [], balance = [], people }: Instance): void {
  const issues: Issue[] = [];
  const refuse = (name: unknown, ...path: PropertyKey[]): void => {
    const message = `a name may have at most ${REQUEST_LIMITS.nameCharacters} characters`;
    if (issues.push(issueAt(path, message, name)) >= LIMITS.issues) throw new InputError("limit_exceeded", issues);
  };
  for (const [index, group] of groups.entries()) if (isLong(group)) refuse(group, "groups", index);
  for (const [index, { id }] of places.entries()) if (isLong(id)) refuse(id, "places", index, "id");
  for (const [index, { id, who = {} }] of limits.entries()) {
    if (isLong(id)) refuse(id, "limits", index, "id");
    for (const pair of Object.entries(who)) {
      if (pair.some(isLong)) refuse(pair.find(isLong), "limits", index, "who", pair[0]);
    }
  }
  for (const [index, { attribute }] of balance.entries()) {
    if (isLong(attribute)) refuse(attribute, "balance", index, "attribute");
  }
  for (let index = 0; index < people.length; index++) {
    const person = people[index];
    for (const field of NAMES_OF_A_PERSON) if (isLong(person[field])) refuse(person[field], "people", index, field);
    for (const { attribute } of balance) {
      const value = attributeOf(person, attribute);
      if (isLong(value)) refuse(value, "people", index, "attributes", attribute);
    }
  }
  if (issues.length > 0) throw new InputError("limit_exceeded", issues);
}

const NAMES_OF_A_PERSON = ["id", "group", "previous"] as const;

/** A character is one or two of a string's units. */
function isLong(name: unknown): boolean {
  const most = REQUEST_LIMITS.nameCharacters;
  return typeof name === "string" && name.length > most && (name.length > 2 * most || [...name].length > most);
}
