import { type CompactInstance, needsTallies } from "../../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../../shared/options.js";
import type { Draw } from "../../lottery/draw.js";
import { labelComponents } from "../../problem/components.js";

/** Whether an instance, or some of its components, goes to `tallies` and its exact model. */
export function takesTallies(instance: CompactInstance, algorithm: ResolvedOptions["algorithm"]): boolean {
  return algorithm === "tallies" || needsTallies(instance);
}

/**
 * An instance's people and places in two draws: of the components that rules on attributes or ties touch, and of the
 * rest. There is only the first if the rest is nobody, or an algorithm was asked for by name.
 */
export function sidesOf(compact: CompactInstance, draw: Draw, algorithm: ResolvedOptions["algorithm"]): Draw[] {
  if (algorithm !== "auto") return [draw];
  const { personCount, placeCount, start, pairPlace, anywhere, limits, friends } = compact;
  const isTouched = new Uint8Array(personCount);
  for (const { value } of compact.balance)
    for (let person = 0; person < personCount; person++) if (!Number.isNaN(value[person])) isTouched[person] = 1;
  for (const people of [...compact.selections, ...compact.together, ...compact.apart, friends?.list ?? []])
    for (const person of people) isTouched[person] = 1;
  for (let person = 0; friends && person < personCount; person++)
    if (friends.start[person + 1] > friends.start[person]) isTouched[person] = 1;

  const { placeComponent, componentCount } = anywhere.includes(1)
    ? { placeComponent: new Int32Array(placeCount), componentCount: 1 }
    : labelComponents({
        placeCount,
        rowCount: personCount,
        rowStart: start,
        pairPlace,
        limits: limits.filter(({ pooled }) => pooled),
      });
  const componentOf = (person: number): number | undefined =>
    start[person + 1] > start[person] ? placeComponent[pairPlace[start[person]]] : anywhere[person] ? 0 : undefined;
  const isTallied = new Uint8Array(componentCount);
  for (let person = 0; person < personCount; person++) if (isTouched[person]) isTallied[componentOf(person) ?? -1] = 1;
  // Where none of the people whom a limit selects can come, only a minimum has anything to say.
  for (const { who, min, orNone, places } of limits)
    if (who !== undefined && min > 0 && !orNone) for (const place of places) isTallied[placeComponent[place]] = 1;

  const side = (wanted: number): Draw => ({
    ...draw,
    personOrigin: draw.personOrigin.filter((person) => (isTallied[componentOf(person) ?? -1] ?? 1) === wanted),
    placeOrigin: draw.placeOrigin.filter((place) => isTallied[placeComponent[place]] === wanted),
  });
  const rest = side(0);
  return rest.personOrigin.length > 0 ? [side(1), rest] : [draw];
}
