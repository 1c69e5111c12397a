/** A *party* is a row of people who is in no `together` set, or all the people of sets that overlap. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { NO_PREVIOUS } from "../../../shared/instance/compact.js";
import { type DecimalCosts, withoutDecimals } from "../../costs/decimals.js";
import { labelComponents } from "../../problem/components.js";
import { openPairs } from "../../problem/open-pairs.js";

/** The parties in order of their first person, each with the pairs that all its people have. */
export interface Parties {
  partyOf: Int32Array;
  /** The people of those parties that have several. */
  members: Map<number, number[]>;
  firstPerson: Int32Array;
  start: Int32Array;
  /** Ascending. After the instance's own places comes nowhere, and after that `anyPlace`. */
  pairPlace: Int32Array;
  /** Over the party's people: the sum of their costs, how many move, and the highest cost in the user's units. */
  costs: DecimalCosts | undefined;
  pairMoves: Float64Array | undefined;
  pairWorst: Float64Array | undefined;
}

/** The place of a pair that stands for every real place which has no pair of its own. */
export const anyPlace = ({ placeCount }: { placeCount: number }): number => placeCount + 1;

/** `compact` lists each person's pairs by ascending place. */
export function partiesOf(compact: CompactInstance): Parties {
  const { placeCount, personCount, previous, worstCost } = compact;
  const { partyOf, members, firstPerson } = joinSets(compact);
  const open = openPairs(compact);
  const decimals = open.pairCost && withoutDecimals(open.pairCost);
  const most = open.pairPlace.length + 2 * personCount;
  const start = new Int32Array(firstPerson.length + 1);
  const pairPlace = new Int32Array(most);
  const pairCost = decimals && new Float64Array(most);
  const pairMoves = previous && new Float64Array(most);
  const pairWorst = worstCost === "min" ? new Float64Array(most) : undefined;
  const cursor = open.start.slice();
  let next = 0;

  /** Places come in ascending order, so each person's list is passed once. */
  const addIfShared = (people: number[], place: number): void => {
    let [cost, moves, worst] = [0, 0, -Infinity];
    for (const person of people) {
      const end = open.start[person + 1];
      while (cursor[person] < end && open.pairPlace[cursor[person]] < place) cursor[person]++;
      const isListed = cursor[person] < end && open.pairPlace[cursor[person]] === place;
      if (!isListed && !open.anywhere[person]) return;
      if (isListed && decimals) cost += decimals.pairCost[cursor[person]];
      if (previous && previous[person] !== NO_PREVIOUS && previous[person] !== place) moves++;
      if (place !== placeCount) worst = Math.max(worst, isListed && open.pairCost ? open.pairCost[cursor[person]] : 0);
    }
    if (pairCost) pairCost[next] = cost;
    if (pairMoves) pairMoves[next] = moves;
    if (pairWorst) pairWorst[next] = worst;
    pairPlace[next++] = place;
  };

  for (let party = 0; party < firstPerson.length; party++) {
    const people = members.get(party) ?? [firstPerson[party]];
    const listing = people.find((person) => !open.anywhere[person]);
    if (listing === undefined && previous)
      for (const place of [...new Set(people.map((person) => previous[person]))].sort((a, b) => a - b))
        if (place >= 0) addIfShared(people, place);
    const lead = listing ?? people[0];
    for (let pair = open.start[lead]; pair < open.start[lead + 1]; pair++) addIfShared(people, open.pairPlace[pair]);
    if (listing === undefined && placeCount > 0) addIfShared(people, anyPlace(compact));
    start[party + 1] = next;
  }
  const costs = decimals && pairCost && { ...decimals, pairCost };
  return { partyOf, members, firstPerson, start, pairPlace: pairPlace.subarray(0, next), costs, pairMoves, pairWorst };
}

function joinSets({ personCount, together }: CompactInstance): Pick<Parties, "partyOf" | "members" | "firstPerson"> {
  const rowStart = new Int32Array(together.length + 1);
  for (const [set, { length }] of together.entries()) rowStart[set + 1] = rowStart[set] + length;
  const { placeComponent: partyOf, componentCount } = labelComponents({
    placeCount: personCount,
    rowCount: together.length,
    rowStart,
    pairPlace: Int32Array.from(together.flat()),
  });
  const firstPerson = new Int32Array(componentCount);
  const members = new Map<number, number[]>();
  for (let person = 0, party = 0; person < personCount; person++) {
    const own = partyOf[person];
    if (own === party) firstPerson[party++] = person;
    else if (!members.get(own)?.push(person)) members.set(own, [firstPerson[own], person]);
  }
  return { partyOf, members, firstPerson };
}
