/**
 * Relaxations of an instance with rules on attributes or ties, each of which is one flow again. Each has the same places,
 * and an allocation whenever the instance has. A limit that is dropped keeps its position, and covers no place.
 */
import { type CompactInstance, type CompactLimit, SHARED_TOLERANCE } from "../../shared/instance/compact.js";
import { withOnlyPeople } from "./only-people.js";

export const NO_LIMIT: CompactLimit = { places: new Int32Array(), min: 0, max: Infinity, orNone: false, pooled: false };

export function withoutTallies(compact: CompactInstance): CompactInstance {
  const limits = compact.limits.map((limit) => (limit.who === undefined ? limit : NO_LIMIT));
  return { ...compact, limits, balance: [], selections: [], together: [], apart: [], friends: undefined };
}

/** Those who have the attribute of `balance[index]`, which counts values, with their values as their groups. */
export function attributeAlone(compact: CompactInstance, index: number): CompactInstance {
  const { measure, tolerance, value, valueCount } = compact.balance[index];
  if (measure === "mean") throw new RangeError("a mean has no values to count");
  const holders = holdersOf(value);
  return {
    ...ungrouped(compact, holders, valueCount),
    hasGroups: true,
    measure,
    tolerance,
    group: holders.map((person) => value[person]),
  };
}

/** The people of `selections[selection]`, with the limits on them as limits on everyone. */
export function selectionAlone(compact: CompactInstance, selection: number): CompactInstance {
  const alone = ungrouped(compact, compact.selections[selection], 1);
  // An optional place without any of these people counts as closed, so a minimum on them allows 0 there.
  const limits = compact.limits.map(({ who, ...limit }, index) => (who === selection ? limit : alone.limits[index]));
  return { ...alone, limits };
}

/** The people who have a value, in order. */
export function holdersOf(value: Float64Array): Int32Array {
  const holders = new Int32Array(value.length);
  let length = 0;
  for (let person = 0; person < value.length; person++) if (!Number.isNaN(value[person])) holders[length++] = person;
  return holders.subarray(0, length);
}

/** Some people, all in the first of `groupCount` groups, under the bounds on sizes that hold for them alone. */
function ungrouped(compact: CompactInstance, people: Int32Array, groupCount: number): CompactInstance {
  const { placeCount, personCount } = compact;
  const few = withOnlyPeople(withoutTallies(compact), people);
  return {
    ...few,
    ...(people.length < personCount && {
      minSize: new Float64Array(placeCount),
      limits: few.limits.map((limit) => ({ ...limit, min: 0, orNone: false })),
    }),
    everyone: undefined,
    hasGroups: false,
    measure: "max-min",
    tolerance: "min",
    groupCount,
    group: new Int32Array(people.length),
    placeTolerance: new Float64Array(placeCount).fill(SHARED_TOLERANCE),
    quotaMin: new Float64Array(placeCount * groupCount),
    quotaMax: new Float64Array(placeCount * groupCount).fill(Infinity),
  };
}
