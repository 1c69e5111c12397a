/** Bundles of which each two must be apart. */
import type { Spend } from "../../work.js";
import type { Bundle, Bundles } from "./bundles.js";

/** Each set of `apart`; then, for each bundle that has as many rivals as places, a clique grown greedily from it. */
export function* cliques(bundles: Bundles, spend: Spend): Generator<Bundle[]> {
  const { apart } = bundles.compact;
  for (const set of apart) yield set.map((person) => bundles.of(person));

  const crowded = new Set(bundles.all.filter((bundle) => bundle.rivals >= bundles.reachOf(bundle)));
  const known = new Map<Bundle, Set<Bundle>>();
  const rivalsOf = (bundle: Bundle): Set<Bundle> => {
    if (!known.has(bundle)) {
      spend(bundle.rivals);
      const named = bundle.apart.flatMap((set) => apart[set].map((person) => bundles.of(person)));
      known.set(bundle, new Set(named.filter((other) => other !== bundle && crowded.has(other))));
    }
    return known.get(bundle) as Set<Bundle>;
  };
  const rivalsAmong = (candidates: Bundle[], bundle: Bundle): Bundle[] => {
    spend(candidates.length);
    const rivals = rivalsOf(bundle);
    return candidates.filter((other) => rivals.has(other));
  };

  for (const first of [...crowded].sort((a, b) => b.rivals - a.rivals)) {
    if (first.apart.length < 2) continue;
    const rivals = [...rivalsOf(first)];
    // Those who share the most rivals with the first are the likeliest to be in one clique with it.
    let candidates = rivals
      .map((bundle) => ({ bundle, shared: rivalsAmong(rivals, bundle).length }))
      .sort((a, b) => b.shared - a.shared || bundles.reachOf(a.bundle) - bundles.reachOf(b.bundle))
      .map(({ bundle }) => bundle);
    const clique = [first];
    for (; candidates.length > 0; candidates = rivalsAmong(candidates, candidates[0])) clique.push(candidates[0]);
    yield clique;
  }
}

/** A few sets of `apart` that keep each two of the clique apart, those with the most of it first. */
export function covering(clique: Bundle[]): number[] {
  const inSet = new Map<number, number[]>();
  for (const [member, { apart }] of clique.entries())
    for (const set of apart) if (!inSet.get(set)?.push(member)) inSet.set(set, [member]);
  const largestFirst = [...inSet].sort(([, a], [, b]) => b.length - a.length);
  if (largestFirst[0][1].length === clique.length) return [largestFirst[0][0]];

  const covered = new Set<number>();
  const sets: number[] = [];
  for (const [set, members] of largestFirst) {
    const before = covered.size;
    for (const a of members) for (const b of members) if (a < b) covered.add(a * clique.length + b);
    if (covered.size > before) sets.push(set);
  }
  return sets;
}
