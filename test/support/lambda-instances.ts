import { createHash } from "node:crypto";
import { pinned } from "./instances.js";

/** Few people whose ids do not compress: each takes about 500 bytes of gzip, in the instance and in its result. */
export function scattered(people: number) {
  const instance = pinned(people);
  const idOf = (id: string) => createHash("shake128", { outputLength: 500 }).update(id).digest("base64url");
  return { ...instance, people: instance.people.map((person) => ({ ...person, id: idOf(person.id) })) };
}
