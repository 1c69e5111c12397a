/** Reads who must be together or apart, and who are friends. */
import { LIMITS } from "../limits.js";
import type { CompactInstance } from "./compact.js";
import { type Report, text } from "./numbering.js";
import type { PlacedInstance } from "./schema.js";
import { refuseOver } from "./shape.js";

type Ties = Pick<CompactInstance, "together" | "apart" | "friends">;
type Name = string | number;

/** Returns the person's number, or reports the name and returns nothing. */
type Finder = (name: Name, path: () => PropertyKey[]) => number | undefined;

/** `numberOf` gives -1 for an id that nobody has. */
export function readTies(instance: PlacedInstance, numberOf: (id: string) => number, report: Report): Ties {
  const { people, together = [], apart = [] } = instance;
  const hasFriends = people.some(({ friends }) => friends !== undefined);
  const find: Finder = (name, path) => {
    const person = numberOf(text(name));
    if (person < 0) report(path(), "is not the id of a person", name);
    else if ((people[person].count ?? 1) > 1) report(path(), "is a row with a count above 1", name);
    else return person;
    return undefined;
  };
  return {
    together: readSets(together, "together", find, report),
    apart: readSets(apart, "apart", find, report),
    friends: hasFriends ? readFriends(instance, find, report) : undefined,
  };
}

function readSets(sets: Name[][], field: "together" | "apart", find: Finder, report: Report): number[][] {
  return sets.map((names, index) => {
    const members = new Set<number>();
    for (const [position, name] of names.entries()) {
      const person = find(name, () => [field, index, position]);
      if (person === undefined) continue;
      if (members.has(person) && field === "apart") report([field, index, position], "is listed twice", name);
      members.add(person);
    }
    return [...members];
  });
}

function readFriends({ people }: PlacedInstance, find: Finder, report: Report): Ties["friends"] {
  const start = new Int32Array(people.length + 1);
  for (let person = 0; person < people.length; person++) {
    const { length } = people[person].friends ?? [];
    if (length > LIMITS.friends) refuseOver(LIMITS.friends, length, ["people", person, "friends"], "friends");
    start[person + 1] = start[person] + length;
  }
  refuseOver(LIMITS.ties, start[people.length], "people", "friends, of all people together,");

  const list = new Int32Array(start[people.length]);
  for (let person = 0; person < people.length; person++) {
    const { friends = [], count = 1 } = people[person];
    if (count > 1 && friends.length > 0)
      report(["people", person, "friends"], "cannot be given for a row with a count above 1", friends);
    for (let position = 0; position < friends.length; position++) {
      const path = (): PropertyKey[] => ["people", person, "friends", position];
      const friend = find(friends[position], path);
      if (friend === person) report(path(), "is the person's own id", friends[position]);
      list[start[person] + position] = friend ?? 0;
    }
  }
  return { start, list };
}
