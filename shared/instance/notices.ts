import { describeLookAlikes } from "../names/look-alikes.js";
import { boundNotices, type Notice } from "../notices.js";
import type { Instance } from "./schema.js";

/** What looks like a slip in an instance. Whatever is not valid in it is passed over: `solve` names that. */
export function noticesOf(instance: Instance): Notice[] {
  const uses = new Map<string, number>();
  const add = (group: unknown, count: number): void => {
    if (typeof group !== "string" && typeof group !== "number") return;
    const name = String(group);
    uses.set(name, (uses.get(name) ?? 0) + count);
  };
  if (Array.isArray(instance?.people)) for (const person of instance.people) add(person?.group, 1);
  if (Array.isArray(instance?.groups)) for (const group of instance.groups) add(group, 0);
  return groupNotices(uses);
}

/** `uses` counts the rows of each group. */
export function groupNotices(uses: Map<string, number>): Notice[] {
  const alike = describeLookAlikes(uses);
  if (alike === undefined) return [];
  const message = `These groups look alike, but are balanced as different groups: ${alike}. If they are one, spell it one way.`;
  return boundNotices([{ code: "look_alike", message }]);
}
