/** Names and numbers for sentences that stay short at any size. */
import type { Instance, Limit } from "../../shared/instance/schema.js";

export const MOST_NAMES = 5;
const LONGEST_NAME = 60;

/** `parts` are short already. */
export function series(parts: string[], plural: string): string {
  const shown = parts.slice(0, parts.length > MOST_NAMES ? MOST_NAMES - 2 : MOST_NAMES);
  if (shown.length < parts.length) shown.push(`${figure(parts.length - shown.length)} other ${plural}`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function list(names: string[], plural: string): string {
  return series(
    names.map((name, index) => (index < MOST_NAMES ? shorten(name) : name)),
    plural,
  );
}

export function shorten(name: string): string {
  const characters = [...name.slice(0, 2 * LONGEST_NAME + 1)];
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : name;
}

export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
export const persons = (count: number): string => `${figure(count)} ${count === 1 ? "person" : "people"}`;

/** By their ids, or else their paths. */
export function limitNames({ limits = [] }: Instance, indices: number[]): string {
  const names = list(
    indices.map((index) => String(limits[index].id ?? `limits[${index}]`)),
    "limits",
  );
  if (limits[indices[0]].id === undefined) return names;
  return `${indices.length === 1 ? "the limit" : "the limits"} ${names}`;
}

export function whoPhrase(who: NonNullable<Limit["who"]>): string {
  const values = Object.entries(who).map(([name, value]) => `${shorten(name)} ${shorten(String(value))}`);
  return `people with ${series(values, "values")}`;
}
