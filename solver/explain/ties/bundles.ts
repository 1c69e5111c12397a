import type { CompactInstance } from "../../../shared/instance/compact.js";
import { openPairs } from "../../problem/open-pairs.js";
import type { Spend } from "../../work.js";

/** How a person was reached: from whom, and by which of the `together` sets. */
type Links = Map<number, { from: number; set: number } | undefined>;

/** People who must all share one place. Someone who is in no set of `together` is a bundle of one. */
export interface Bundle {
  members: number[];
  /** Those open to all members. Nothing stands for every place. */
  places: number[] | undefined;
  /** The sets of `apart` that name a member. */
  apart: number[];
  /** The others in these sets, as often as they are named. */
  rivals: number;
}

/** The bundles of all people whom `together` or `apart` names. */
export class Bundles {
  readonly all: Bundle[] = [];
  readonly compact: CompactInstance;
  private readonly pairs: ReturnType<typeof openPairs>;
  private readonly bundleOf: (Bundle | undefined)[];
  private readonly setsOf = new Map<number, number[]>();

  constructor(compact: CompactInstance) {
    const { together, apart } = compact;
    this.compact = compact;
    this.pairs = openPairs(compact);
    this.bundleOf = new Array(compact.personCount).fill(undefined);
    for (const [index, set] of together.entries())
      for (const person of set) if (!this.setsOf.get(person)?.push(index)) this.setsOf.set(person, [index]);
    for (const set of together) for (const person of set) this.of(person);
    for (const [index, set] of apart.entries()) {
      for (const person of set) {
        const bundle = this.of(person);
        bundle.apart.push(index);
        bundle.rivals += set.length - 1;
      }
    }
  }

  of(person: number): Bundle {
    const known = this.bundleOf[person];
    if (known) return known;
    const members = this.isJoined(person) ? [...this.linksFrom(person).keys()] : [person];
    const bundle = { members, places: this.narrow(members).places, apart: [], rivals: 0 };
    for (const member of members) this.bundleOf[member] = bundle;
    this.all.push(bundle);
    return bundle;
  }

  isJoined(person: number): boolean {
    return this.setsOf.has(person);
  }

  /** How many places the bundle can go to. */
  reachOf({ places }: Bundle): number {
    return places?.length ?? this.compact.placeCount;
  }

  placesOf({ places }: Bundle): number[] {
    return places ?? Array.from({ length: this.compact.placeCount }, (_, place) => place);
  }

  isStranded(person: number): boolean {
    const { anywhere, start } = this.pairs;
    return anywhere[person] ? this.compact.placeCount === 0 : start[person] === start[person + 1];
  }

  /** Whether `worstCost` takes a place from the person. */
  isCutShort(person: number): boolean {
    const length = ({ start }: { start: Int32Array }): number => start[person + 1] - start[person];
    return length(this.pairs) < length(this.compact);
  }

  /** A few of the members, who have no more places in common than all of them. */
  narrowest({ members }: Bundle): number[] {
    return this.narrow(this.narrow(members).by.reverse()).by.reverse();
  }

  /** The whole bundle of `first`, nearest first. */
  linksFrom(first: number, spend?: Spend): Links {
    const links: Links = new Map([[first, undefined]]);
    const followed = new Set<number>();
    for (const from of links.keys()) {
      for (const set of this.setsOf.get(from) ?? []) {
        if (followed.has(set)) continue;
        followed.add(set);
        spend?.(this.compact.together[set].length);
        for (const person of this.compact.together[set]) if (!links.has(person)) links.set(person, { from, set });
      }
    }
    return links;
  }

  /** Sets of `together` that join these people of one bundle. */
  joining(people: number[]): number[] {
    const links = this.linksFrom(people[0]);
    const sets = new Set<number>();
    for (let person of people) {
      for (let link = links.get(person); link; link = links.get(person)) {
        sets.add(link.set);
        links.delete(person);
        person = link.from;
      }
    }
    return [...sets];
  }

  /** The places that people have in common, and those `by` whom they got fewer. */
  private narrow(people: number[]): { places: number[] | undefined; by: number[] } {
    const { anywhere, start, pairPlace } = this.pairs;
    const by: number[] = [];
    let places: number[] | undefined;
    for (const person of people) {
      if (anywhere[person]) continue;
      const own = Array.from(pairPlace.subarray(start[person], start[person + 1]));
      const before = places && new Set(places);
      places = before ? own.filter((place) => before.has(place)) : own;
      if (places.length < (before?.size ?? this.compact.placeCount)) by.push(person);
    }
    return { places, by };
  }
}
