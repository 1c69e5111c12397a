/** Certificates that need no search: single places, whole components and all places together. Linear time. */
import { labelComponents } from "../problem/components.js";
import { pinnedAndReach } from "../problem/incidence.js";
import type { Problem } from "../problem/problem.js";
import { type Certificate, dependsOnTolerance, precedence, type Rule } from "./certificate.js";
import { rulesToCheck } from "./rules.js";
import { type Headcounts, Tally } from "./tally.js";

/**
 * Among findings of equal precedence, takes the one on the fewest places or, where the tolerance plays a part, the one
 * with the greatest excess per place, which raises a bound on the tolerance furthest.
 */
export function countedCertificate(problem: Problem): Certificate | undefined {
  const rules = rulesToCheck(problem);
  const tally = new Tally(problem);
  let best: { places: number[]; headcounts: Headcounts; set: number; rule: Rule } | undefined;
  let bestScore = 0;

  forEachPlainSet(problem, (places, headcounts, set) => {
    tally.load(places, headcounts, set);
    for (let i = 0; i < rules.length; i++) {
      const excess = tally.excess(rules[i]);
      if (!(excess > 0)) continue;
      const { kind } = rules[i];
      const score = (dependsOnTolerance(kind) ? excess : 1) / places.length;
      if (best && (precedence(kind) - precedence(best.rule.kind) || score - bestScore) <= 0) continue;
      bestScore = score;
      best = { places: [...places], headcounts, set, rule: rules[i] };
    }
  });
  return best && tally.load(best.places, best.headcounts, best.set).certificate(best.rule);
}

/** `places` is only good during the call. */
function forEachPlainSet(
  problem: Problem,
  visit: (places: number[], headcounts: Headcounts, set: number) => void,
): void {
  const { groupCount, placeCount, rowCount, rowGroup, rowSize, rowStart, pairPlace } = problem;
  const { pinned, reach } = pinnedAndReach(problem);
  const ofPlaces = { confined: pinned, reach };
  const single = [0];
  for (let place = 0; place < placeCount; place++) {
    single[0] = place;
    visit(single, ofPlaces, place);
  }

  // Whoever reaches a component is confined to it. The last set is all of them together.
  const { placeComponent, componentCount } = labelComponents(problem);
  const people = new Float64Array((componentCount + 1) * groupCount);
  for (let row = 0; row < rowCount; row++) {
    people[placeComponent[pairPlace[rowStart[row]]] * groupCount + rowGroup[row]] += rowSize[row];
    people[componentCount * groupCount + rowGroup[row]] += rowSize[row];
  }
  const sets = Array.from({ length: componentCount + 1 }, (): number[] => []);
  for (let place = 0; place < placeCount; place++) {
    sets[placeComponent[place]].push(place);
    if (componentCount > 1) sets[componentCount].push(place);
  }
  const ofSets = { confined: people, reach: people };
  for (const [set, places] of sets.entries()) if (places.length > 1) visit(places, ofSets, set);
}
