import { type CompactInstance, type CompactLimit, GONE } from "../../shared/instance/compact.js";
import { compareLists } from "../arithmetic.js";
import { cellOriginOf, type Draw } from "../lottery/draw.js";
import { gather } from "./gather.js";
import { totalsOf } from "./merge.js";
import { withOnlyPeople } from "./only-people.js";
import { sortPairs } from "./sort-pairs.js";

/**
 * The people and places of a draw, which may be only some, as an instance of their own. All is numbered and listed by the
 * draw, so that nothing of the input's order is left. The people can reach no other places, and shares stay everyone's.
 */
export function partOf(whole: CompactInstance, draw: Draw): CompactInstance {
  const { personOrigin, placeOrigin, groupOrigin } = draw;
  const few = withOnlyPeople(whole, personOrigin);
  const drawnPlace = new Int32Array(whole.placeCount).fill(GONE);
  for (const [place, origin] of placeOrigin.entries()) drawnPlace[origin] = place;
  const drawnGroup = new Int32Array(whole.groupCount);
  for (const [group, origin] of groupOrigin.entries()) drawnGroup[origin] = group;

  const pairPlace = few.pairPlace.map((place) => drawnPlace[place]);
  const pairCost = few.pairCost?.slice();
  for (let person = 0; person < few.personCount; person++)
    sortPairs(pairPlace, pairCost, few.start[person], few.start[person + 1]);
  const cellOrigin = cellOriginOf(draw);
  return {
    ...few,
    everyone: gather(totalsOf(whole), groupOrigin),
    placeCount: placeOrigin.length,
    group: few.group.map((group) => drawnGroup[group]),
    pairPlace,
    pairCost,
    previous: few.previous?.map((place) => drawnPlace[place] ?? place),
    placeTolerance: gather(few.placeTolerance, placeOrigin),
    minSize: gather(few.minSize, placeOrigin),
    capacity: gather(few.capacity, placeOrigin),
    quotaMin: gather(few.quotaMin, cellOrigin),
    quotaMax: gather(few.quotaMax, cellOrigin),
    optional: Uint8Array.from(placeOrigin, (place) => few.optional[place]),
    ...limitsIn(few, drawnPlace),
    balance: few.balance.map((rule) => (rule.scale ? rule : { ...rule, value: byFirstAppearance(rule.value) })),
    together: setsInOrder(few.together),
    apart: setsInOrder(few.apart),
    friends: few.friends && friendsInOrder(few.friends),
  };
}

/** Selections of the same people become one. */
function limitsIn(
  { limits: given, selections: lists }: CompactInstance,
  drawnPlace: Int32Array,
): Pick<CompactInstance, "limits" | "selections"> {
  const selections: Int32Array[] = [];
  const numberOf: number[] = [];
  for (const selection of [...lists.keys()].sort((a, b) => compareLists(lists[a], lists[b]))) {
    if (selections.length === 0 || compareLists(selections[selections.length - 1], lists[selection]) !== 0)
      selections.push(lists[selection]);
    numberOf[selection] = selections.length - 1;
  }
  const numbers = ({ who = -1, min, max, orNone, pooled }: CompactLimit): number[] => [who, min, max, +orNone, +pooled];
  const limits = given
    .map((limit) => ({
      ...limit,
      who: limit.who === undefined ? limit.who : numberOf[limit.who],
      places: limit.places
        .map((place) => drawnPlace[place])
        .filter((place) => place !== GONE)
        .sort(),
    }))
    .filter(({ places }) => places.length > 0)
    .sort((a, b) => compareLists(a.places, b.places) || compareLists(numbers(a), numbers(b)));
  return { limits, selections };
}

function byFirstAppearance(values: Float64Array): Float64Array {
  const numbers = new Map<number, number>();
  return values.map((value) => {
    if (!Number.isNaN(value) && !numbers.has(value)) numbers.set(value, numbers.size);
    return numbers.get(value) ?? value;
  });
}

function setsInOrder(sets: number[][]): number[][] {
  return sets
    .filter((set) => set.length > 1)
    .map((set) => set.toSorted((a, b) => a - b))
    .sort(compareLists);
}

function friendsInOrder({ start, list }: NonNullable<CompactInstance["friends"]>): CompactInstance["friends"] {
  const sorted = list.slice();
  for (let person = 0; person + 1 < start.length; person++)
    sortPairs(sorted, undefined, start[person], start[person + 1]);
  return { start, list: sorted };
}
