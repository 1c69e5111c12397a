/**
 * More bundles that must all be apart than places that they can reach. Among bundles of which each two are apart, a
 * *clique*, Hall's theorem says that there are such unless each can be matched to a place of its own.
 */
import type { Spend } from "../../work.js";
import type { Certificate } from "../certificate.js";
import type { Bundle, Bundles } from "./bundles.js";
import { cliques, covering } from "./cliques.js";

/** No two people of one bundle may be in one set of `apart`. */
export function tooManyApart(bundles: Bundles, spend: Spend): Certificate | undefined {
  for (const clique of cliques(bundles, spend)) {
    const crowd = unmatched(bundles, clique, spend);
    if (crowd) return certificateOf(bundles, crowd);
  }
  return undefined;
}

/** Some of the clique, one more than the places that they reach. */
function unmatched(bundles: Bundles, clique: Bundle[], spend: Spend): Bundle[] | undefined {
  const { placeCount } = bundles.compact;
  const holder = new Map<number, Bundle>();
  // Those who reach as many places as the clique has members always find one.
  const choosy = clique.filter(
    (bundle) => bundle.places && bundles.reachOf(bundle) < Math.min(clique.length, placeCount),
  );
  for (const bundle of choosy) {
    const crowd = seat(bundle, holder, spend);
    if (crowd) return crowd;
  }
  return clique.length > placeCount ? clique.slice(0, placeCount + 1) : undefined;
}

/** Gives `first` a place by a shortest chain of moves. Where there is none, returns all who were asked to move. */
function seat(first: Bundle, holder: Map<number, Bundle>, spend: Spend): Bundle[] | undefined {
  const wantedBy = new Map<number, Bundle>();
  const askedToLeave = new Map<Bundle, number | undefined>([[first, undefined]]);
  for (const bundle of askedToLeave.keys()) {
    for (const place of bundle.places ?? []) {
      spend(1);
      if (wantedBy.has(place)) continue;
      wantedBy.set(place, bundle);
      const other = holder.get(place);
      if (other) {
        askedToLeave.set(other, place);
        continue;
      }
      for (let free: number | undefined = place; free !== undefined; ) {
        const mover = wantedBy.get(free) as Bundle;
        holder.set(free, mover);
        free = askedToLeave.get(mover);
      }
      return undefined;
    }
  }
  return [...askedToLeave.keys()];
}

function certificateOf(bundles: Bundles, crowd: Bundle[]): Certificate {
  const { placeCount, apart: sets } = bundles.compact;
  const isEverywhere = crowd.length > placeCount;
  const places = isEverywhere
    ? Array.from({ length: placeCount }, (_, place) => place)
    : [...new Set(crowd.flatMap((bundle) => bundles.placesOf(bundle)))].sort((a, b) => a - b);
  const apart = covering(crowd);
  const named = new Map(crowd.map((bundle): [Bundle, number[]] => [bundle, []]));
  for (const set of apart) for (const person of sets[set]) named.get(bundles.of(person))?.push(person);
  const together = [...named].flatMap(([bundle, people]) =>
    bundles.joining(isEverywhere ? people : [...people, ...bundles.narrowest(bundle)]),
  );
  const people = [...named.values()].map((own) => own.reduce((a, b) => Math.min(a, b))).sort((a, b) => a - b);
  const numbers = { required: people.length, available: places.length, allowance: 0 };
  return { kind: "too-many-apart", places, groups: [], people, together, apart, ...numbers };
}
