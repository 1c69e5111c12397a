import { withoutTallies } from "../../problem/alone.js";
import { placeRulesOf } from "../../problem/place-rules.js";
import type { Certificate } from "../certificate.js";
import type { Bundle, Bundles } from "./bundles.js";

/** People who must be together, and have no place in common, or none that is large enough. */
export function lackOfRoom(bundles: Bundles): Certificate | undefined {
  const joined = bundles.all.filter(({ members }) => members.length > 1);
  if (joined.length === 0) return undefined;
  const scattered = joined.find((bundle) => bundles.reachOf(bundle) === 0);
  if (scattered) {
    const people = bundles.narrowest(scattered);
    return { kind: "no-common-place", places: [], groups: [], people, together: bundles.joining(people) };
  }

  const { capacity } = placeRulesOf(withoutTallies(bundles.compact), Infinity);
  const largestOfAll = capacity.reduce((most, seats) => Math.max(most, seats), 0);
  const largest = ({ places }: Bundle): number =>
    places?.reduce((most, place) => Math.max(most, capacity[place]), 0) ?? largestOfAll;
  const tooLarge = joined.find((bundle) => bundle.members.length > largest(bundle));
  return (
    tooLarge && {
      kind: "too-many-together",
      places: bundles.placesOf(tooLarge).toSorted((a, b) => a - b),
      groups: [],
      people: tooLarge.members,
      together: bundles.joining(tooLarge.members),
      required: tooLarge.members.length,
      available: largest(tooLarge),
      allowance: 0,
    }
  );
}
