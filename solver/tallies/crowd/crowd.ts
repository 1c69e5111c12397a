/**
 * An instance as `tallies` sees it. A *unit* goes to one place: it is one person, or people who must be together. Units
 * that no rule tells apart are of one *kind*, which has their profile and their pairs.
 */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { RowCosts } from "../../problem/merge.js";
import { RowTable } from "../../problem/row-table.js";
import { anyPlace, type Parties, partiesOf } from "./parties.js";
import { type Layout, Profiles } from "./profiles.js";

export interface Crowd extends Layout {
  compact: CompactInstance;
  /** Of real places. It is also the number of *nowhere*, where the unplaced sit. */
  placeCount: number;
  anyPlace: number;
  headcount: number;

  unitCount: number;
  unitKind: Int32Array;
  unitProfile: Int32Array;
  /** A cohort has this unit and those that follow it. */
  personUnit: Int32Array;

  kindCount: number;
  /** In units. Whoever is named in a tie is a kind of their own. */
  kindSize: Float64Array;
  kindProfile: Int32Array;
  isTied: Uint8Array;
  /** Kind k has the pairs `kindStart[k]` to `kindStart[k + 1] - 1`, as in `Parties`. */
  kindStart: Int32Array;
  pairPlace: Int32Array;
  costs: RowCosts | undefined;
  pairMoves: Float64Array | undefined;
  pairWorst: Float64Array | undefined;

  /** As in `Profiles`. */
  entryStart: Int32Array;
  entryTally: Int32Array;
  entryAmount: Float64Array;
}

/** `find`, but run only once for each crowd. */
export function perCrowd<Value extends object>(find: (crowd: Crowd) => Value): (crowd: Crowd) => Value {
  const known = new WeakMap<Crowd, Value>();
  return (crowd) => {
    const value = known.get(crowd) ?? find(crowd);
    known.set(crowd, value);
    return value;
  };
}

/** How many people a unit of this profile is. */
export function sizeOf({ entryStart, entryAmount }: Crowd, profile: number): number {
  return entryAmount[entryStart[profile]];
}

/** What a profile adds to one tally. */
export function amountOf({ entryStart, entryTally, entryAmount }: Crowd, profile: number, tally: number): number {
  for (let entry = entryStart[profile]; entry < entryStart[profile + 1]; entry++)
    if (entryTally[entry] === tally) return entryAmount[entry];
  return 0;
}

/** Adds a profile so many `times` to the row of tallies that starts at `tallies[at]`. */
export function addProfile(crowd: Crowd, profile: number, times: number, tallies: Float64Array, at: number): void {
  const { entryStart, entryTally, entryAmount } = crowd;
  for (let entry = entryStart[profile]; entry < entryStart[profile + 1]; entry++)
    tallies[at + entryTally[entry]] += times * entryAmount[entry];
}

/** Nothing if some unit has no place at all. */
export function crowdOf(compact: CompactInstance): Crowd | undefined {
  const { placeCount, count } = compact;
  const parties = partiesOf(compact);
  const { partyOf, members, firstPerson } = parties;
  const profiles = new Profiles(compact);
  const partyProfile = firstPerson.map((person, party) => {
    const people = members.get(party);
    return people ? profiles.ofSet(people) : profiles.ofPerson[person];
  });
  const isTied = tiedParties(compact, parties);
  const kinds = new RowTable({
    ...parties,
    personCount: firstPerson.length,
    placeCount,
    groupCount: 0,
    group: partyProfile,
    count: Float64Array.from(firstPerson, (person) => count[person]),
    anywhere: new Uint8Array(firstPerson.length),
    pairCost: parties.costs?.pairCost,
    label: labelsOf(compact, parties, isTied),
    keepsCosts: compact.worstCost === "min",
  });
  const partyKind = kinds.addAll();
  if (partyKind.includes(-1)) return undefined;

  const { rowCount: kindCount, rowSize: kindSize, rowStart: kindStart, pairPlace } = kinds.graph;
  const kindParty = new Int32Array(kindCount);
  const partyUnit = new Int32Array(firstPerson.length + 1);
  for (let party = 0; party < firstPerson.length; party++) {
    kindParty[partyKind[party]] = party;
    partyUnit[party + 1] = partyUnit[party] + count[firstPerson[party]];
  }
  const unitKind = new Int32Array(partyUnit[firstPerson.length]);
  for (let party = 0; party < firstPerson.length; party++)
    for (let unit = partyUnit[party]; unit < partyUnit[party + 1]; unit++) unitKind[unit] = partyKind[party];
  const ofKinds = (values: Float64Array): Float64Array => {
    const own = new Float64Array(pairPlace.length);
    for (let kind = 0; kind < kindCount; kind++)
      for (let pair = kindStart[kind], from = parties.start[kindParty[kind]]; pair < kindStart[kind + 1]; pair++)
        own[pair] = values[from++];
    return own;
  };
  const { costs, pairMoves, pairWorst } = parties;
  return {
    ...profiles.layout,
    compact,
    placeCount,
    anyPlace: anyPlace(compact),
    headcount: count.reduce((sum, people) => sum + people, 0),
    unitCount: unitKind.length,
    unitKind,
    unitProfile: unitKind.map((kind) => kinds.group[kind]),
    personUnit: partyOf.map((party) => partyUnit[party]),
    kindCount,
    kindSize,
    kindProfile: kinds.group.subarray(0, kindCount),
    isTied: Uint8Array.from(kindParty, (party) => isTied[party]),
    kindStart,
    pairPlace,
    costs: costs &&
      kinds.cost && { ...costs, pairCost: kinds.cost.subarray(0, pairPlace.length), offset: kinds.costOffset },
    pairMoves: pairMoves && ofKinds(pairMoves),
    pairWorst: pairWorst && ofKinds(pairWorst),
    entryStart: Int32Array.from(profiles.start),
    entryTally: Int32Array.from(profiles.tally),
    entryAmount: Float64Array.from(profiles.amount),
  };
}

/** Per party, 1 if `apart` or `friends` name it. */
function tiedParties({ apart, friends, personCount }: CompactInstance, { partyOf, firstPerson }: Parties): Uint8Array {
  const isTied = new Uint8Array(firstPerson.length);
  for (const set of apart) for (const person of set) isTied[partyOf[person]] = 1;
  if (!friends) return isTied;
  for (const person of friends.list) isTied[partyOf[person]] = 1;
  for (let person = 0; person < personCount; person++)
    if (friends.start[person + 1] > friends.start[person]) isTied[partyOf[person]] = 1;
  return isTied;
}

/** Parties with different labels are of different kinds. A sum does not show who in a set moves, or costs most. */
function labelsOf({ previous }: CompactInstance, parties: Parties, isTied: Uint8Array): Int32Array {
  const { members, firstPerson, pairMoves, pairWorst } = parties;
  const setsDiffer = pairMoves !== undefined || pairWorst !== undefined;
  return firstPerson.map((person, party) =>
    isTied[party] || (setsDiffer && members.has(party)) ? -3 - party : (previous?.[person] ?? 0),
  );
}
