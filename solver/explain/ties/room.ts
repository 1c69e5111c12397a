/** People who must be together, and have no place in common, or none that is large enough. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { groupBy } from "../../../shared/names/keys.js";
import { selectionAlone, withoutTallies } from "../../problem/alone.js";
import { placeRulesOf } from "../../problem/place-rules.js";
import type { Spend } from "../../work.js";
import type { Certificate } from "../certificate.js";
import { tightest } from "../sources.js";
import type { Bundle, Bundles } from "./bundles.js";

export function lackOfRoom(bundles: Bundles): Certificate | undefined {
  const joined = bundles.all.filter(({ members }) => members.length > 1);
  if (joined.length === 0) return undefined;
  const scattered = joined.find((bundle) => bundles.reachOf(bundle) === 0);
  if (!scattered)
    return tooMany(
      bundles,
      joined.map(({ members }) => members),
      withoutTallies(bundles.compact),
    );
  const people = bundles.narrowest(scattered);
  return { kind: "no-common-place", places: [], groups: [], people, together: bundles.joining(people) };
}

/** The same for the people of one selection, under the limits on them. */
export function lackOfRoomForSome(bundles: Bundles, spend: Spend): Certificate | undefined {
  const { compact } = bundles;
  const bounded = groupBy(compact.limits, ({ who }) => who);
  for (const [selection, selected] of compact.selections.entries()) {
    const fewest = (bounded.get(selection) ?? []).reduce((least, { max }) => Math.min(least, max), Infinity);
    if (fewest === Infinity) continue;
    const joined = groupBy(
      selected.filter((person) => bundles.isJoined(person)),
      (person) => bundles.of(person),
    );
    const parties = [...joined.values()].filter(({ length }) => length > Math.max(1, fewest));
    if (parties.length === 0) continue;
    const certificate = tooMany(bundles, parties, selectionAlone(compact, selection));
    if (certificate) return { ...certificate, selection };
    spend(compact.placeCount + compact.limits.length + selected.length);
  }
  return undefined;
}

/** Each of the `parties` is of one bundle, and counts against the sizes of `relaxed`. */
function tooMany(bundles: Bundles, parties: number[][], relaxed: CompactInstance): Certificate | undefined {
  const { capacity } = placeRulesOf(relaxed, Infinity);
  const largestOfAll = capacity.reduce((most, seats) => Math.max(most, seats), 0);
  const largest = ({ places }: Bundle): number =>
    places?.reduce((most, place) => Math.max(most, capacity[place]), 0) ?? largestOfAll;
  const people = parties.find((party) => party.length > largest(bundles.of(party[0])));
  if (!people) return undefined;

  const bundle = bundles.of(people[0]);
  const places = bundles.placesOf(bundle).toSorted((a, b) => a - b);
  const sources = tightest(relaxed, places, "max", false);
  const limits = [...new Set(sources.filter((source) => typeof source === "number"))].sort((a, b) => a - b);
  return {
    kind: "too-many-together",
    places,
    groups: [],
    people,
    together: bundles.joining([...people, ...bundles.narrowest(bundle)]),
    limits: limits.length > 0 ? limits : undefined,
    rules: sources.includes("capacity") ? ["capacity"] : [],
    required: people.length,
    available: largest(bundle),
    allowance: 0,
  };
}
