import type { CompactInstance } from "../../shared/instance/compact.js";
import { gather } from "./gather.js";

const DROPPED = -1;

/**
 * The instance with only `people`, none of them twice, numbered as listed. Names of others are dropped from selections,
 * sets and friends. Places, limits, sets, groups and values keep their numbers, and a mean its scale; shares become those
 * of the people kept. With everybody in order, it is the instance itself.
 */
export function withOnlyPeople(compact: CompactInstance, people: Int32Array): CompactInstance {
  const { personCount, group, count, anywhere, unplacedCost, previous, mustBePlaced, friends } = compact;
  if (people.length === personCount && people.every((person, index) => person === index)) return compact;

  const numberOf = new Int32Array(personCount).fill(DROPPED);
  for (let index = 0; index < people.length; index++) numberOf[people[index]] = index;
  const isKept = (person: number): boolean => person !== DROPPED;
  const renumbered = (set: number[]): number[] => set.map((person) => numberOf[person]).filter(isKept);
  return {
    ...compact,
    everyone: undefined,
    personCount: people.length,
    group: people.map((person) => group[person]),
    count: gather(count, people),
    anywhere: new Uint8Array(people.length).map((_, index) => anywhere[people[index]]),
    ...pairsOf(compact, people),
    unplacedCost: unplacedCost && gather(unplacedCost, people),
    previous: previous && people.map((person) => previous[person]),
    mustBePlaced: mustBePlaced && Uint8Array.from(people, (person) => mustBePlaced[person]),
    balance: compact.balance.map((rule) => ({ ...rule, value: gather(rule.value, people) })),
    selections: compact.selections.map((selected) =>
      selected
        .map((person) => numberOf[person])
        .filter(isKept)
        .sort(),
    ),
    together: compact.together.map(renumbered),
    apart: compact.apart.map(renumbered),
    friends: friends && friendsOf(friends, people, numberOf),
  };
}

function pairsOf(from: CompactInstance, people: Int32Array): Pick<CompactInstance, "start" | "pairPlace" | "pairCost"> {
  const start = new Int32Array(people.length + 1);
  for (let index = 0; index < people.length; index++)
    start[index + 1] = start[index] + from.start[people[index] + 1] - from.start[people[index]];
  const origin = new Int32Array(start[people.length]);
  for (let index = 0; index < people.length; index++)
    for (let pair = start[index], own = from.start[people[index]]; pair < start[index + 1]; ) origin[pair++] = own++;
  return {
    start,
    pairPlace: origin.map((pair) => from.pairPlace[pair]),
    pairCost: from.pairCost && gather(from.pairCost, origin),
  };
}

type Friends = NonNullable<CompactInstance["friends"]>;

function friendsOf(from: Friends, people: Int32Array, numberOf: Int32Array): Friends {
  const start = new Int32Array(people.length + 1);
  const list = new Int32Array(from.list.length);
  let next = 0;
  for (let index = 0; index < people.length; index++) {
    for (let tie = from.start[people[index]]; tie < from.start[people[index] + 1]; tie++)
      if (numberOf[from.list[tie]] !== DROPPED) list[next++] = numberOf[from.list[tie]];
    start[index + 1] = next;
  }
  return { start, list: list.slice(0, next) };
}
