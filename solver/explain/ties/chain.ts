import { groupBy } from "../../../shared/names/keys.js";
import type { Spend } from "../../work.js";
import type { Certificate } from "../certificate.js";
import type { Bundles } from "./bundles.js";

/** Two people who must be apart, and a chain of `together` sets between them. Yields ever shorter ones. */
export function* chains(bundles: Bundles, spend: Spend): Generator<Certificate> {
  if (bundles.compact.together.length === 0) return;
  let shortest = Infinity;
  for (const [index, set] of bundles.compact.apart.entries()) {
    for (const joined of groupBy(set, (person) => bundles.of(person)).values()) {
      const ends = new Set(joined);
      for (const first of joined.slice(0, -1)) {
        ends.delete(first);
        const { people, together } = chainFrom(bundles, first, ends, spend);
        if (together.length >= shortest) continue;
        shortest = together.length;
        yield { kind: "together-and-apart", places: [], groups: [], people, together, apart: [index] };
        if (shortest === 1) return;
      }
    }
  }
}

/** To the nearest of `ends`. Set i of `together` holds people i and i + 1. */
function chainFrom(
  bundles: Bundles,
  first: number,
  ends: Set<number>,
  spend: Spend,
): { people: number[]; together: number[] } {
  const links = bundles.linksFrom(first, spend);
  const people = [[...links.keys()].find((person) => ends.has(person)) as number];
  const together: number[] = [];
  for (let link = links.get(people[0]); link; link = links.get(link.from)) {
    people.push(link.from);
    together.push(link.set);
  }
  return { people: people.reverse(), together: together.reverse() };
}
