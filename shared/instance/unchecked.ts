/** Looking into an instance that is yet to be validated. Whatever is not valid in it is passed over. */
import { attributeOf } from "./attributes.js";
import type { Person } from "./schema.js";

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isValue(value: unknown): value is string | number {
  return typeof value === "string" || typeof value === "number";
}

export function rowsOf<Row>(list: Row[] | undefined): Row[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

/** How many rows have each value of an attribute, or each group. */
export function usesOfValues(people: Person[], attribute: string): Map<string, number> {
  const uses = new Map<string, number>();
  for (const person of people) {
    const value = attributeOf(person, attribute);
    if (isValue(value)) uses.set(String(value), (uses.get(String(value)) ?? 0) + 1);
  }
  return uses;
}
