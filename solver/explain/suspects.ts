/** The rules of an instance one by one, so that a search can find a few that conflict. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { Certificate } from "./certificate.js";
import { type RuleName, rulesIn, without } from "./loosened.js";

const LISTS = ["limits", "balance", "together", "apart"] as const;
type List = (typeof LISTS)[number];
const isList = (rule: RuleName): rule is List => LISTS.includes(rule as List);

/** An entry of one of the lists, or else a whole kind of rule. */
export interface Suspect {
  rule: RuleName;
  index: number;
}

/** Without what any allocation keeps. */
export function suspectsIn(compact: CompactInstance): Suspect[] {
  const binds: Record<List, boolean[]> = {
    limits: compact.limits.map(({ min, max }) => min > 0 || max < Infinity),
    balance: compact.balance.map(({ tolerance }) => tolerance !== "min"),
    together: compact.together.map((set) => set.length > 1),
    apart: compact.apart.map((set) => set.length > 1),
  };
  return rulesIn(compact).flatMap((rule) =>
    (isList(rule) ? binds[rule] : [true]).flatMap((isBinding, index) => (isBinding ? { rule, index } : [])),
  );
}

function indicesOf(suspects: Suspect[], list: RuleName): number[] {
  return suspects.flatMap(({ rule, index }) => (rule === list ? index : []));
}

/** Friends are a wish, and so no part of a conflict. */
export function withOnlyRules(compact: CompactInstance, suspects: Suspect[]): CompactInstance {
  const kept = <Entry>(list: List, entries: Entry[]): Entry[] =>
    indicesOf(suspects, list).map((index) => entries[index]);
  const dropped = rulesIn(compact).filter((rule) => indicesOf(suspects, rule).length === 0);
  return {
    ...dropped.reduce(without, compact),
    limits: kept("limits", compact.limits),
    balance: kept("balance", compact.balance),
    together: kept("together", compact.together),
    apart: kept("apart", compact.apart),
    friends: undefined,
  };
}

/** For suspects that a complete search has found to conflict. Its places are those that any but the ties bear on. */
export function conflictOf(compact: CompactInstance, suspects: Suspect[]): Certificate {
  const rules = [...new Set(suspects.map(({ rule }) => rule))];
  const listed = (list: List): number[] | undefined => (rules.includes(list) ? indicesOf(suspects, list) : undefined);
  const [limits, balance, together, apart] = LISTS.map(listed);
  const isEverywhere = rules.some((rule) => rule !== "limits" && rule !== "together" && rule !== "apart");
  const places = isEverywhere
    ? compact.capacity.keys()
    : (limits ?? []).flatMap((limit) => [...compact.limits[limit].places]);
  const people = suspects.flatMap(({ rule, index }) =>
    rule === "together" || rule === "apart" ? compact[rule][index] : [],
  );
  const inOrder = (numbers: Iterable<number>): number[] => [...new Set(numbers)].sort((a, b) => a - b);
  return {
    kind: "exhaustive-search",
    places: inOrder(places),
    groups: [],
    people: people.length > 0 ? inOrder(people) : undefined,
    rules,
    limits,
    balance,
    together,
    apart,
    listsRules: true,
  };
}
