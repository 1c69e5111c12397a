import type { CompactInstance } from "../../../shared/instance/compact.js";
import { familiesOf, recounted, withOnly } from "../../explain/blame.js";
import type { Certificate } from "../../explain/certificate.js";
import { countedCertificate } from "../../explain/counted.js";
import { firstEscape } from "../../explain/escape.js";
import { cellOriginOf, type Draw } from "../../lottery/draw.js";
import { pricedPlaces, pricesRefute } from "../../prices/refutation.js";
import { labelComponents } from "../../problem/components.js";
import { atTolerance, type Merged } from "../../problem/merge.js";
import type { Problem } from "../../problem/problem.js";
import type { Conductor } from "../conductor.js";
import { Decision, findCut, type Refutation } from "../decide.js";
import { LeastThreshold } from "../least-threshold.js";
import { LocalConflicts } from "../local-conflict.js";
import { toleranceThreshold } from "../objectives/tolerance.js";
import { Terms } from "../terms.js";

/** A conflict larger than this is not worth shrinking. */
const MOST_PLACES_TO_SHRINK = 1024;

export async function reportPlaceless(_: CompactInstance, { personRow }: Merged, conductor: Conductor): Promise<void> {
  const people = [...personRow.keys()].filter((person) => personRow[person] < 0);
  const certificate: Certificate = { kind: "no-place", places: [], groups: [], people };
  await conductor.step("certificate", "Somebody has no eligible place.", () => conductor.report({ certificate }));
}

/** A refutation of the problem in drawn order, by the input's numbers. */
export function inInputOrder({ places, prices, certificate }: Refutation, draw: Draw): Refutation {
  const { placeOrigin, groupOrigin } = draw;
  const restored = prices?.slice();
  if (prices && restored) for (const [cell, origin] of cellOriginOf(draw).entries()) restored[origin] = prices[cell];
  return {
    places: places.map((place) => placeOrigin[place]),
    prices: restored,
    certificate: certificate && {
      ...certificate,
      places: certificate.places.map((place) => placeOrigin[place]).sort((a, b) => a - b),
      groups: certificate.groups.map((group) => groupOrigin[group]),
    },
  };
}

/** Reports the verdict at once, and then, as time allows, a better reason for it and a tolerance that works. */
export async function explainRefutation(
  compact: CompactInstance,
  merged: Merged,
  refutation: Refutation,
  conductor: Conductor,
): Promise<void> {
  const tolerance = compact.tolerance === "min" ? merged.headcount : compact.tolerance;
  const problem = atTolerance(merged, tolerance);
  let told = refutation.certificate ?? bySearch(componentOf(problem, refutation.places[0]));
  const tell = (certificate: Certificate): void => {
    told = recounted(problem, certificate) ?? told;
    conductor.report({ certificate: told });
    conductor.flush();
  };
  const tellRootCause = async (refuted: Problem, conflict: Refutation): Promise<void> => {
    const certificate = await certificateOf(refuted, conductor, conflict);
    tell(certificate);
    const looser = await refuteWithoutBlamed(refuted, certificate, conductor, merged.headcount);
    if (looser?.refutation) await tellRootCause(looser.problem, looser.refutation);
  };
  tell(told);

  const improve = async (): Promise<void> => {
    await tellRootCause(problem, refutation);
    const { last } = toleranceThreshold({ plain: merged, priced: merged });
    const lower = firstEscape(told, (step) => atTolerance(merged, step), tolerance + 1, last);
    if (lower > last) return;
    const hopeless = await suggestTolerance(merged, conductor, lower);
    // No tolerance helps, so the reason to tell is one that holds at all of them.
    if (hopeless) await tellRootCause(atTolerance(merged, merged.headcount), hopeless);
  };
  conductor.report({ phase: "explaining", algorithm: undefined });
  const reason = "There is no matching, so the places at fault and a tolerance that works are sought.";
  await conductor.step("certificate", reason, () => conductor.aside(improve));
}

async function certificateOf(problem: Problem, conductor: Conductor, refutation: Refutation): Promise<Certificate> {
  return (
    countedCertificate(problem) ??
    findCut(problem, conductor) ??
    refutation.certificate ??
    bySearch(await narrow(problem, conductor, refutation))
  );
}

/**
 * A count may take in several kinds of rule. If the others cannot be kept even without one that it blames, loosening
 * that one would not help. Returns such a problem, refuted.
 */
async function refuteWithoutBlamed(
  problem: Problem,
  certificate: Certificate,
  conductor: Conductor,
  headcount: number,
): Promise<Decision | undefined> {
  const { blamed, counted } = familiesOf(certificate);
  if (counted.length < 2) return undefined;
  for (const family of blamed) {
    const looser = withOnly(
      problem,
      counted.filter((other) => other !== family),
      headcount,
    );
    const decision = new Decision(looser, conductor);
    await decision.pursue("bounded");
    if (decision.refutation) return decision;
  }
  return undefined;
}

function bySearch(places: number[]): Certificate {
  return { kind: "exhaustive-search", places: places.toSorted((a, b) => a - b), groups: [] };
}

function componentOf(problem: Problem, place: number): number[] {
  const { placeComponent } = labelComponents(problem);
  return [...placeComponent.keys()].filter((other) => placeComponent[other] === placeComponent[place]);
}

async function narrow(problem: Problem, conductor: Conductor, { places, prices }: Refutation): Promise<number[]> {
  const conflicts = new LocalConflicts(problem, conductor);
  const priced = prices && pricesRefute(problem, prices) ? pricedPlaces(problem, prices) : undefined;
  const region = priced ?? (await conflicts.around(places, false)) ?? componentOf(problem, places[0]);
  return region.length > MOST_PLACES_TO_SHRINK ? region : conflicts.shrink(region);
}

/** Returns a refutation if it turns out that no tolerance works. */
async function suggestTolerance(merged: Merged, conductor: Conductor, lower: number): Promise<Refutation | undefined> {
  const onChange = (): void => {
    const { best, isSettled } = search.standing();
    if (!best) return;
    const tolerance = threshold.stepOf(best);
    conductor.report({
      smallestTolerance: isSettled ? tolerance : undefined,
      workingTolerance: isSettled ? undefined : tolerance,
    });
  };
  const terms = new Terms({ plain: merged, priced: merged });
  const threshold = { ...toleranceThreshold(terms.rows), first: (): number => lower };
  const search = new LeastThreshold(threshold, { terms, start: undefined, conductor, onChange });
  await search.approach(true);
  while (!search.standing().isSettled && (await search.advance("bounded")));
  return search.refutation;
}
