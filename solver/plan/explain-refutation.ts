import type { Certificate } from "../explain/certificate.js";
import { countedCertificate } from "../explain/counted.js";
import { toleranceBound } from "../explain/tolerance-bound.js";
import { pricedPlaces, pricesRefute } from "../prices/refutation.js";
import { labelComponents } from "../problem/components.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import type { Problem } from "../problem/problem.js";
import { findCut, type Refutation } from "./decide.js";
import { LocalConflicts } from "./local-conflict.js";
import type { Session } from "./session.js";
import { SmallestTolerance } from "./smallest-tolerance.js";

/** A conflict larger than this is not worth shrinking. */
const MOST_PLACES_TO_SHRINK = 1024;

export async function reportUnplaced({ personRow }: Merged, session: Session): Promise<void> {
  const people = [...personRow.keys()].filter((person) => personRow[person] < 0);
  const certificate: Certificate = { kind: "no-place", places: [], groups: [], people };
  await session.step("certificate", "Somebody has no eligible place.", () => session.report({ certificate }));
}

/** Reports the verdict at once, and then, as time allows, a better reason for it and a tolerance that works. */
export async function explainRefutation(
  merged: Merged,
  session: Session,
  refutation: Refutation,
  tolerance: number,
): Promise<void> {
  const problem = atTolerance(merged, tolerance);
  let certificate = refutation.certificate ?? bySearch(componentOf(problem, refutation.places[0]));
  session.report({ certificate, toleranceBound: undefined });
  session.flush();

  await session.explain(async () => {
    if (!refutation.certificate) {
      certificate =
        countedCertificate(problem) ??
        findCut(problem, session) ??
        bySearch(await narrow(problem, session, refutation, certificate.places));
      session.report({ certificate });
      session.flush();
    }
    const lower = Math.max(tolerance + 1, toleranceBound(merged, certificate));
    if (lower <= merged.headcount && merged.sharesTolerance.includes(1)) await suggestTolerance(merged, session, lower);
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
  session: Session,
  { places, prices }: Refutation,
  component: number[],
): Promise<number[]> {
  const conflicts = new LocalConflicts(problem, session);
  const priced = prices && pricesRefute(problem, prices) ? pricedPlaces(problem, prices) : undefined;
  const region = priced ?? (await conflicts.around(places, false)) ?? component;
  return region.length > MOST_PLACES_TO_SHRINK ? region : conflicts.shrink(region);
}

async function suggestTolerance(merged: Merged, session: Session, lower: number): Promise<void> {
  const search = new SmallestTolerance(merged, session, lower, () => {
    if (!search.matching) return;
    const proven = search.settled;
    session.report({
      smallestTolerance: proven ? search.upper : undefined,
      workingTolerance: proven ? undefined : search.upper,
    });
  });
  await search.approach(true);
  while (!search.settled && (await search.advance("bounded")));
}
