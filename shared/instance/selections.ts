import { LIMITS } from "../limits.js";
import { groupBy, nameKey } from "../names/keys.js";
import { quote } from "../names/quote.js";
import { attributeOf, GROUP } from "./attributes.js";
import { type Report, text } from "./numbering.js";
import type { Limit, Person, PlacedInstance } from "./schema.js";
import { isStandIn, refuseOver } from "./shape.js";

export type Who = NonNullable<Limit["who"]>;

/** Finds the people whom a limit's `who` selects. Limits with the same `who` share one list. */
export class Selections {
  /** Each in the people's order. */
  readonly lists: Int32Array[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly holders = new Map<string, Map<string | undefined, number[]>>();
  private readonly people: Person[];
  private readonly isKnown: (attribute: string) => boolean;
  private readonly report: Report;
  private selected = 0;

  /** `known` are the attributes that somebody has. */
  constructor({ people, groups }: PlacedInstance, known: Set<string>, report: Report) {
    this.people = people;
    this.isKnown = (attribute) =>
      (attribute === GROUP ? groups !== undefined || people[0]?.group !== undefined : known.has(attribute)) ||
      people.some(isStandIn);
    this.report = report;
  }

  /** The list's number. Nothing where `who` selects everyone. */
  add(who: Who, path: PropertyKey[]): number | undefined {
    const wanted = Object.keys(who)
      .sort()
      .map((attribute) => [attribute, text(who[attribute])]);
    if (wanted.length === 0) return undefined;
    const key = JSON.stringify(wanted);
    if (!this.numbers.has(key)) {
      refuseOver(LIMITS.selections, this.lists.length + 1, "limits", "different values of who");
      const list = wanted
        .map(([attribute, value]) => this.holdersOf(attribute, value, [...path, attribute]))
        .reduce((fewest, holders) => (holders.length < fewest.length ? holders : fewest))
        .filter((person) => wanted.every(([attribute, value]) => this.valueOf(person, attribute) === value));
      this.selected += list.length;
      refuseOver(LIMITS.pairs, this.selected, "limits", "people, in all different values of who together,");
      this.numbers.set(key, this.lists.push(Int32Array.from(list)) - 1);
    }
    return this.numbers.get(key);
  }

  private valueOf(person: number, attribute: string): string | undefined {
    const value = attributeOf(this.people[person], attribute);
    return value === undefined ? value : text(value);
  }

  /** A value that nobody has is no fault, since rules outlive rosters, unless it is a slip for one that somebody has. */
  private holdersOf(attribute: string, value: string, path: PropertyKey[]): number[] {
    if (!this.isKnown(attribute)) {
      this.report(path, "is not an attribute that anybody has", attribute);
      return [];
    }
    const byValue =
      this.holders.get(attribute) ?? groupBy(this.people.keys(), (person) => this.valueOf(person, attribute));
    this.holders.set(attribute, byValue);
    const holders = byValue.get(value);
    const meant = !holders && [...byValue.keys()].find((held) => held && nameKey(held) === nameKey(value));
    if (meant) this.report(path, `is a value that nobody has, though some have ${quote(meant)}`, value);
    return holders ?? [];
  }
}
