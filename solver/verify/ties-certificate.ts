/** Counts a certificate on `together` and `apart` again, by the sets that it lists alone. */
import type { Limit, PlacedInstance } from "../../shared/instance/schema.js";
import type { TieKind } from "../../shared/tie-kinds.js";
import type { Claim, Count } from "./claims.js";
import { mayBeLeftOut, type Name, openTo, personNumbers, text } from "./roster.js";
import { seatsAt } from "./seats.js";

/** People who must share a place. */
type Party = Set<string>;

/**
 * The claim's true numbers; nothing if it holds and has none; or why it is no argument about this instance. Its people
 * and sizes are those of the `part` that it counts in, though others may join them.
 */
export function recountTies(
  instance: PlacedInstance,
  part: PlacedInstance,
  kind: TieKind,
  claim: Claim,
): Count | string | undefined {
  const { people = [], places } = claim;
  const listed = (list: "together" | "apart"): string[][] =>
    (claim[list] ?? []).map((set) => (instance[list]?.[set] ?? []).map(text));
  const numberOf = personNumbers(instance.people);
  const numberInPart = part.people === instance.people ? numberOf : personNumbers(part.people);
  if (people.length < 2 || new Set(people).size < people.length || people.some((id) => numberInPart(id) < 0))
    return "must name two or more different people of those that it counts";

  const partyOf = partiesOf(listed("together"));
  const parties = [...new Set(people.map(partyOf))];
  const mayAllBeLeftOut = (party: Party): boolean =>
    [...party].every((id) => mayBeLeftOut(instance.people[numberOf(id)], instance));
  if (parties.some(mayAllBeLeftOut)) return "proves nothing where people may be unplaced";
  if (kind !== "too-many-apart" && parties.length > 1) return "must name sets of together that join its people";
  if (kind === "together-and-apart") {
    const isParted = listed("apart").some((set) => set.includes(people[0]) && set.includes(people[people.length - 1]));
    return isParted ? undefined : "must name a set of apart with the first and the last of its people";
  }

  const everywhere = instance.places.map(({ id }) => text(id));
  const inside = new Set(places);
  const listOf = (id: string): Name[] | undefined => openTo(instance.people[numberOf(id)], instance);
  for (const party of inside.size < everywhere.length ? parties : []) {
    const other = (inCommon([...party].map(listOf)) ?? everywhere).find((place) => !inside.has(place));
    if (other !== undefined) return `must name every place that its people can go to, and ${other} is one`;
  }
  if (kind === "no-common-place") return places.length === 0 ? undefined : "must name no place";
  if (kind === "too-many-together") {
    const limits = (claim.limits ?? []).map((limit) => part.limits?.[limit] as Limit);
    const { seats } = seatsAt(
      instance.places.filter(({ id }) => inside.has(text(id))),
      limits,
      everywhere,
    );
    return { required: people.length, available: seats.reduce((most, { capacity }) => Math.max(most, capacity), 0) };
  }
  const sets = listed("apart").map((set) => new Set(set.map(partyOf)));
  return parties.length === people.length && areAllApart(parties, sets)
    ? { required: people.length, available: places.length }
    : "must name sets of apart that part each two of its people";
}

function partiesOf(sets: string[][]): (id: string) => Party {
  const parties = new Map<string, Party>();
  const partyOf = (id: string): Party => parties.get(id) ?? (parties.set(id, new Set([id])).get(id) as Party);
  for (const set of sets) {
    for (const id of set) {
      const [smaller, larger] = [partyOf(set[0]), partyOf(id)].sort((a, b) => a.size - b.size);
      if (smaller !== larger) for (const member of smaller) parties.set(member, larger.add(member));
    }
  }
  return partyOf;
}

/** Nothing stands for every place. */
function inCommon(lists: (Name[] | undefined)[]): string[] | undefined {
  const [first, ...others] = lists.flatMap((list) => (list ? new Set(list.map(text)) : []));
  return first && [...first].filter((place) => others.every((other) => other.has(place)));
}

function areAllApart(parties: Party[], sets: Set<Party>[]): boolean {
  if (sets.some((set) => parties.every((party) => set.has(party)))) return true;
  const rivals = new Map(parties.map((party) => [party, new Set([party])]));
  for (const set of sets) {
    const named = [...set].filter((party) => rivals.has(party));
    for (const party of named) for (const other of named) rivals.get(party)?.add(other);
  }
  return [...rivals.values()].every(({ size }) => size === parties.length);
}
