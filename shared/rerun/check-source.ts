import * as z from "zod";
import { InputError, issueAt } from "../errors.js";
import type { Instance } from "../instance/schema.js";
import { quote } from "../names/quote.js";
import { schemaIssues } from "../schema-issues.js";
import { type Source, sourceSchema } from "../source.js";

const compiled = z.compile(sourceSchema);

/** Refuses a caller's source unless it is one of this instance, which must be valid. */
export function checkSource(given: unknown, { people }: Instance): Source {
  if (!z.validate(compiled, given))
    throw new InputError("invalid_instance", schemaIssues(sourceSchema, given, ["source"]));
  const { sheet, pins, standing } = given as Source;
  const refuse = (path: PropertyKey[], why: string, value?: unknown): never => {
    throw new InputError("invalid_instance", [issueAt(["source", ...path], `is not of this instance: ${why}`, value)]);
  };
  const byId = new Map(people.map((person) => [String(person.id), person]));
  for (const [index, { person, place }] of pins.entries()) {
    const eligible = byId.get(person)?.eligible;
    if (eligible?.length !== 1 || String(eligible[0]) !== place)
      refuse(["pins", index], `${quote(person)} is not pinned to ${quote(place)} there`);
  }
  if (standing?.priorities && standing.priorities.length !== people.length)
    refuse(["standing", "priorities"], `expected ${people.length}, one per row of people`, standing.priorities);
  if (!sheet) return given as Source;
  if (sheet.ids.length !== sheet.rows.length) refuse(["sheet", "ids"], "expected one per row", sheet.ids);
  const listed = new Set(sheet.ids);
  for (const [id, { count = 1 }] of byId) {
    if (!listed.has(id)) refuse(["sheet", "ids"], `${quote(id)} has no row`);
    if (count > 1 && (sheet.countColumn ?? Infinity) >= sheet.headers.length)
      refuse(["sheet", "countColumn"], `${quote(id)} has a count, and no column holds it`);
  }
  return given as Source;
}
