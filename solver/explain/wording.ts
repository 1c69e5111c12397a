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

/** By their ids, or else their paths. One that has no id also says whom it counts. */
export function limitNames({ limits = [] }: Instance, indices: number[]): string {
  const names = list(
    indices.map((index) => String(limits[index].id ?? `limits[${index}]`)),
    "limits",
  );
  const { id, who } = limits[indices[0]];
  if (id !== undefined) return `${indices.length === 1 ? "the limit" : "the limits"} for ${names}`;
  return indices.length === 1 && who && Object.keys(who).length > 0
    ? `the limit on ${whoPhrase(who)} (${names})`
    : names;
}

export function whoPhrase(who: NonNullable<Limit["who"]>): string {
  const values = Object.entries(who).map(([name, value]) => `${shorten(name)} ${shorten(String(value))}`);
  return `people with ${series(values, "values")}`;
}
