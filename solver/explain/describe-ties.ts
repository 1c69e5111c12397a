/** The sentences of certificates on `together` and `apart`. */
import type { TieKind } from "../../shared/tie-kinds.js";
import type { Certificate } from "./certificate.js";
import type { Names } from "./names.js";
import { figure, list, MOST_NAMES, persons, shorten } from "./wording.js";

export function tiesSentence(kind: TieKind, certificate: Certificate, names: Names, places: string): string {
  const { together = [], limits, available = 0 } = certificate;
  const people = (certificate.people ?? []).map(names.person);
  const everyone = list(people, "people");
  const reach = certificate.places.length;
  const word = reach === 1 ? names.placeWord : `${names.placeWord}s`;
  const isEverywhere = reach === names.places.length;
  const given = `, given that ${setsPhrase(names, "together", together, " must be together")}`;
  switch (kind) {
    case "together-and-apart":
      return chainSentence(people.map(shorten));
    case "no-common-place":
      return `${everyone} must be together, but have no eligible ${names.placeWord} in common${together.length > 1 ? given : ""}`;
    case "too-many-together": {
      const largest = isEverywhere
        ? `the largest ${names.placeWord}`
        : `the largest ${names.placeWord} open to them all`;
      const only = `${places}, the only ${names.placeWord}${isEverywhere ? "" : " open to them all"},`;
      return `${everyone} must be together, but ${reach === 1 ? only : largest} holds ${certificate.selection === undefined ? persons(available) : `${figure(available)} of them`}${limits ? ` under ${names.limits(limits)}` : ""}`;
    }
    case "too-many-apart": {
      const lack = isEverywhere
        ? `there ${reach === 1 ? "is" : "are"} only ${figure(reach)} ${word}`
        : `they can go only to ${places}`;
      return `${everyone} must be apart, but ${lack}${together.length > 0 ? given : ""}`;
    }
  }
}

function chainSentence(people: string[]): string {
  const [first, last] = [people[0], people.at(-1)];
  if (people.length === 2) return `${first} and ${last} must be both together and apart`;
  const links = people.slice(2, MOST_NAMES).map((person, index) => `${people[index + 1]} and ${person} too`);
  if (people.length > MOST_NAMES)
    links.splice(1, links.length, `and so on through ${figure(people.length - 4)} more to ${last}`);
  return `${first} and ${people[1]} must be together, ${links.join(", ")}, but ${first} and ${last} must be apart`;
}

/** Each set with its `ending`; or, where they are many, their number. */
export function setsPhrase(names: Names, field: "together" | "apart", sets: number[], ending: string): string {
  if (sets.length > MOST_NAMES) return `the people in each of ${figure(sets.length)} sets${ending}`;
  return sets.map((set) => `${list(names.set(field, set), "people")}${ending}`).join("; ");
}
