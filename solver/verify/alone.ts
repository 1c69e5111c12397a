/** The part of an instance that a certificate counts in, as `docs/explanations.md` describes it. */
import type { Limit, Person, PlacedInstance } from "../../shared/instance/schema.js";
import type { Claim } from "./claims.js";
import { ownValue, text } from "./roster.js";
import { keyOf, matches, selectsSome } from "./who.js";

/** It keeps its position. */
const SET_ASIDE: Limit = { places: [] };

/** No limit of it has a `who`. Returns text where the claim has no such part. */
export function alone(instance: PlacedInstance, { attribute, who }: Claim): PlacedInstance | string {
  if (attribute === undefined && !selectsSome(who))
    return { ...instance, limits: instance.limits?.map((limit) => (selectsSome(limit.who) ? SET_ASIDE : limit)) };
  if (attribute === undefined) {
    const people = instance.people.filter((person) => matches(person, who ?? {}));
    return withOnly(
      instance,
      people.map((person) => ({ ...person, group: undefined })),
      who,
    );
  }

  const entry = instance.balance?.find((entry) => entry.attribute === attribute);
  const { measure = "proportional", tolerance } = entry ?? {};
  if (who) return "names both an attribute and a who";
  if (!entry || measure === "mean") return `names ${attribute}, which is not an attribute whose counts are balanced`;
  const people = instance.people.flatMap((person) => {
    const value = ownValue(person, attribute);
    return value === undefined ? [] : { ...person, group: text(value) };
  });
  return { ...withOnly(instance, people), measure, tolerance };
}

/** Others may fill a minimum, so minimums count only if `people` are everyone, or if the limit is on just them. */
function withOnly(instance: PlacedInstance, people: Person[], who?: Limit["who"]): PlacedInstance {
  const { allowUnplaced, worstCost } = instance;
  const isEveryone = people.length === instance.people.length;
  const places = instance.places.map(({ id, capacity, minSize, optional }) => ({
    id,
    capacity,
    optional,
    ...(isEveryone && { minSize }),
  }));
  const limits = instance.limits?.map(({ who: own, ...limit }) => {
    if (selectsSome(own)) return keyOf(own) === keyOf(who) ? limit : SET_ASIDE;
    return isEveryone ? limit : { ...limit, min: 0 };
  });
  return { allowUnplaced, worstCost, places, limits, people };
}
