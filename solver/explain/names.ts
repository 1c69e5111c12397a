import type { CheckedInstance } from "../../shared/instance/read.js";
import type { Balance, Limit } from "../../shared/instance/schema.js";
import { limitNames } from "./wording.js";

/** The caller's names for a certificate's numbers. */
export interface Names {
  places: string[];
  placeWord: "place" | "team";
  /** The groups, or the values of an entry of `balance`. */
  groups(attribute: number | undefined): string[];
  person(index: number): string;
  set(list: "together" | "apart", index: number): string[];
  limits(indices: number[]): string;
  /** Of a limit; and the first limit of a selection. */
  who(limit: number): Limit["who"];
  limitOn(selection: number): number;
  balance: Balance[];
  worstCost?: number | "min";
}

export function namesOf({ instance, compact, groups, values }: CheckedInstance): Names {
  const person = (index: number): string => String(instance.people[index].id);
  return {
    places: instance.places.map(({ id }) => String(id)),
    placeWord: instance.teams ? "team" : "place",
    groups: (attribute) => (attribute === undefined ? groups : values[attribute]),
    person,
    set: (list, index) => compact[list][index].map(person),
    limits: (indices) => limitNames(instance, indices),
    who: (limit) => (compact.limits[limit].who === undefined ? undefined : instance.limits?.[limit].who),
    limitOn: (selection) => compact.limits.findIndex(({ who }) => who === selection),
    balance: instance.balance ?? [],
    worstCost: instance.worstCost,
  };
}
