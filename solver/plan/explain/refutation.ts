import type { CompactInstance } from "../../../shared/instance/compact.js";
import { familiesOf, recounted, withOnly } from "../../explain/blame.js";
import type { Certificate } from "../../explain/certificate.js";
import { countedCertificate } from "../../explain/counted.js";
import { rulesIn, without } from "../../explain/loosened.js";
import { withSources } from "../../explain/sources.js";
import { cellOriginOf, type Draw } from "../../lottery/draw.js";
import { pricedPlaces, pricesRefute } from "../../prices/refutation.js";
import { labelComponents } from "../../problem/components.js";
import { atTolerance, type Merged } from "../../problem/merge.js";
import type { Problem } from "../../problem/problem.js";
import type { Conductor } from "../conductor.js";
import { Decision, findCut, type Refutation } from "../decide.js";
import { LocalConflicts } from "../local-conflict.js";
import { suggestRemedies } from "./remedies.js";
import { suggestTolerance } from "./suggest-tolerance.js";
import { Trials } from "./trials.js";

/** A conflict larger than this is not worth shrinking. */
const MOST_PLACES_TO_SHRINK = 1024;

export async function reportPlaceless(compact: CompactInstance, merged: Merged, conductor: Conductor): Promise<void> {
  const people = [...merged.personRow.keys()].filter((person) => merged.personRow[person] < 0);
  const certificate = withSources(compact, { kind: "no-place", places: [], groups: [], people });
  await conductor.step("certificate", "Somebody has no eligible place.", () => {
    conductor.report({ certificate, phase: "explaining" });
    conductor.flush();
    return conductor.aside(() => suggestRemedies(compact, merged, certificate, conductor));
  });
}

/** A refutation of the problem in drawn order, by the input's numbers. */
export function inInputOrder({ places, prices, certificate }: Refutation, draw: Draw): Refutation {
  const { placeOrigin, groupOrigin } = draw;
  const restored = prices?.slice();
  if (prices && restored) for (const [cell, origin] of cellOriginOf(draw).entries()) restored[origin] = prices[cell];
  return {
    places: places.map((place) => placeOrigin[place] ?? place),
    prices: restored,
    certificate: certificate && {
      ...certificate,
      places: certificate.places.map((place) => placeOrigin[place] ?? place).sort((a, b) => a - b),
      groups: certificate.groups.map((group) => groupOrigin[group]),
    },
  };
}

/** Reports the verdict at once, and then, as time allows, a better reason for it and changes that would help. */
export async function explainRefutation(
  compact: CompactInstance,
  merged: Merged,
  refutation: Refutation,
  conductor: Conductor,
): Promise<void> {
  const { headcount, realPlaces } = merged;
  const tolerance = compact.tolerance === "min" ? headcount : compact.tolerance;
  const problem = atTolerance(merged, tolerance);
  let told = bySearch(componentOf(problem, refutation.places[0]).filter((place) => place < realPlaces));
  const tell = (certificate = told): void => {
    const real = { ...certificate, places: certificate.places.filter((place) => place < realPlaces) };
    told = recounted(problem, real) ?? told;
    conductor.report({ certificate: withSources(compact, told) });
    conductor.flush();
  };
  const tellRootCause = async (refuted: Problem, conflict: Refutation): Promise<void> => {
    const certificate = await certificateOf(refuted, conductor, conflict);
    tell(certificate);
    const looser = await refuteWithoutBlamed(refuted, certificate, conductor, headcount);
    if (looser?.refutation) await tellRootCause(looser.problem, looser.refutation);
  };
  const improve = async (): Promise<void> => {
    await tellRootCause(problem, refutation);
    const hopeless = await suggestTolerance(merged, tolerance, told, conductor);
    // No tolerance helps, so the reason to tell is one that holds at all of them.
    if (hopeless) await tellRootCause(atTolerance(merged, headcount), hopeless);
    if (told.kind === "exhaustive-search") tell(await withRulesAtFault(compact, merged, told, conductor));
    await suggestRemedies(compact, merged, withSources(compact, told), conductor);
  };

  tell(refutation.certificate);
  conductor.report({ phase: "explaining", algorithm: undefined });
  const reason = "There is no allocation, so the rules at fault and changes that would help are sought.";
  await conductor.step("certificate", reason, () => conductor.aside(improve));
}

/** Drops each kind of rule without which the places' conflict remains. */
async function withRulesAtFault(
  compact: CompactInstance,
  merged: Merged,
  certificate: Certificate,
  conductor: Conductor,
): Promise<Certificate> {
  const trials = new Trials(compact, merged, conductor);
  let fewer = compact;
  for (const rule of rulesIn(compact)) {
    const variant = without(fewer, rule);
    if (rulesIn(variant).length > 0 && (await trials.attempt(variant, certificate.places)) === "infeasible")
      fewer = variant;
  }
  const inside = new Set(certificate.places);
  const limits = [...fewer.limits.keys()].filter((limit) =>
    fewer.limits[limit].places.some((place) => inside.has(place)),
  );
  return { ...certificate, rules: rulesIn(fewer), limits: limits.length > 0 ? limits : undefined };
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
