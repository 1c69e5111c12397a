import type { Limit, Person } from "../../shared/instance/schema.js";
import { ownValue, text } from "./roster.js";

export type Who = NonNullable<Limit["who"]>;

/** The same for two that ask for the same values. */
export const keyOf = (who: Who = {}): string =>
  JSON.stringify(
    Object.keys(who)
      .sort()
      .map((name) => [name, text(who[name])]),
  );

export const selectsSome = (who: Who | undefined): who is Who => who !== undefined && Object.keys(who).length > 0;

export function matches(person: Person, who: Who): boolean {
  return Object.keys(who).every((name) => {
    const value = ownValue(person, name);
    return value !== undefined && text(value) === text(who[name]);
  });
}

/** Finds who matches. There may be thousands of different `who`, so each is tried only on the holders of its rarest value. */
export function matcherOf(people: Person[]): (who: Who) => number[] {
  const indexes = new Map<string, Map<string, number[]>>();
  const holders = (name: string, value: string): number[] => {
    const index = indexes.get(name) ?? byValue(people, name);
    indexes.set(name, index);
    return index.get(value) ?? [];
  };
  return (who) => {
    const [rarest, ...others] = Object.keys(who)
      .map((name) => holders(name, text(who[name])))
      .sort((a, b) => a.length - b.length);
    return others.length === 0 ? rarest : rarest.filter((person) => matches(people[person], who));
  };
}

function byValue(people: Person[], name: string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (let person = 0; person < people.length; person++) {
    const value = ownValue(people[person], name);
    if (value !== undefined && !index.get(text(value))?.push(person)) index.set(text(value), [person]);
  }
  return index;
}
