import type { Certificate } from "../explain/certificate.js";
import { countedCertificate } from "../explain/counted.js";
import { toleranceBound } from "../explain/tolerance-bound.js";
import { pricedPlaces, pricesRefute } from "../prices/refutation.js";
import { labelComponents } from "../problem/components.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import type { Problem } from "../problem/problem.js";
import type { Conductor } from "./conductor.js";
import { findCut, type Refutation } from "./decide.js";
import { LocalConflicts } from "./local-conflict.js";
import { SmallestTolerance } from "./smallest-tolerance.js";

/** A conflict larger than this is not worth shrinking. */
const MOST_PLACES_TO_SHRINK = 1024;

export async function reportUnplaced({ personRow }: Merged, conductor: Conductor): Promise<void> {
  const people = [...personRow.keys()].filter((person) => personRow[person] < 0);
  const certificate: Certificate = { kind: "no-place", places: [], groups: [], people };
  await conductor.step("certificate", "Somebody has no eligible place.", () => conductor.report({ certificate }));
}

/** Reports the verdict at once, and then, as time allows, a better reason for it and a tolerance that works. */
export async function explainRefutation(
  merged: Merged,
  conductor: Conductor,
  refutation: Refutation,
  tolerance: number,
): Promise<void> {
  const problem = atTolerance(merged, tolerance);
  let certificate = refutation.certificate ?? bySearch(componentOf(problem, refutation.places[0]));
  conductor.report({ certificate, toleranceBound: undefined });
  conductor.flush();

  await conductor.explain(async () => {
    if (!refutation.certificate) {
      certificate =
        countedCertificate(problem) ??
        findCut(problem, conductor) ??
        bySearch(await narrow(problem, conductor, refutation, certificate.places));
      conductor.report({ certificate });
      conductor.flush();
    }
    const lower = Math.max(tolerance + 1, toleranceBound(merged, certificate));
    if (lower <= merged.headcount && merged.sharesTolerance.includes(1))
      await suggestTolerance(merged, conductor, lower);
  });
}

function bySearch(places: number[]): Certificate {
  return { kind: "exhaustive-search", places: places.toSorted((a, b) => a - b), groups: [] };
}

function componentOf(problem: Problem, place: number): number[] {
  const { placeComponent } = labelComponents(problem);
  return [...placeComponent.keys()].filter((other) => placeComponent[other] === placeComponent[place]);
}

async function narrow(
  problem: Problem,
  conductor: Conductor,
  { places, prices }: Refutation,
  component: number[],
): Promise<number[]> {
  const conflicts = new LocalConflicts(problem, conductor);
  const priced = prices && pricesRefute(problem, prices) ? pricedPlaces(problem, prices) : undefined;
  const region = priced ?? (await conflicts.around(places, false)) ?? component;
  return region.length > MOST_PLACES_TO_SHRINK ? region : conflicts.shrink(region);
}

async function suggestTolerance(merged: Merged, conductor: Conductor, lower: number): Promise<void> {
  const search = new SmallestTolerance(merged, conductor, lower, () => {
    if (!search.matching) return;
    const proven = search.settled;
    conductor.report({
      smallestTolerance: proven ? search.upper : undefined,
      workingTolerance: proven ? undefined : search.upper,
    });
  });
  await search.approach(true);
  while (!search.settled && (await search.advance("bounded")));
}
