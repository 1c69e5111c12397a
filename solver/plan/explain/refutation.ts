import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { Certificate } from "../../explain/certificate.js";
import { rulesIn, without } from "../../explain/loosened.js";
import { withSources } from "../../explain/sources.js";
import { cellOriginOf, type Draw } from "../../lottery/draw.js";
import { atTolerance, type Merged } from "../../problem/merge.js";
import type { Conductor } from "../conductor.js";
import type { Refutation } from "../decide.js";
import { byFlow, flowTrials } from "./by-flow.js";
import { afterVerdict, announce, placeless, Reason } from "./reason.js";
import { suggestRemedies } from "./remedies.js";
import { suggestTolerance } from "./suggest-tolerance.js";

export async function reportPlaceless(compact: CompactInstance, merged: Merged, conductor: Conductor): Promise<void> {
  const certificate = withSources(compact, placeless(merged));
  await conductor.step("certificate", "Somebody has no eligible place.", () => {
    conductor.report({ certificate, phase: "explaining" });
    conductor.flush();
    return conductor.aside(() => suggestRemedies(compact, byFlow(compact, merged, conductor), certificate, conductor));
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
  const { headcount } = merged;
  const tolerance = compact.tolerance === "min" ? headcount : compact.tolerance;
  const problem = atTolerance(merged, tolerance);
  const send = (certificate: Certificate): void => announce(conductor, withSources(compact, certificate));
  const reason = new Reason(merged, problem, refutation, conductor, send);
  await afterVerdict(conductor, async () => {
    await reason.tellRootCause(problem, refutation);
    const hopeless = await suggestTolerance(merged, tolerance, reason.told, conductor);
    // No tolerance helps, so the reason to tell is one that holds at all of them.
    if (hopeless) await reason.tellRootCause(atTolerance(merged, headcount), hopeless);
    if (reason.told.kind === "exhaustive-search")
      reason.tell(await withRulesAtFault(compact, merged, reason.told, conductor));
    await suggestRemedies(compact, byFlow(compact, merged, conductor), withSources(compact, reason.told), conductor);
  });
}

/** Drops each kind of rule without which the places' conflict remains. */
async function withRulesAtFault(
  compact: CompactInstance,
  merged: Merged,
  certificate: Certificate,
  conductor: Conductor,
): Promise<Certificate> {
  const trials = flowTrials(compact, merged, conductor, certificate.places);
  let fewer = compact;
  for (const rule of rulesIn(compact)) {
    const variant = without(fewer, rule);
    if (rulesIn(variant).length > 0 && (await trials.attempt(variant)) === "infeasible") fewer = variant;
  }
  const inside = new Set(certificate.places);
  const limits = [...fewer.limits.keys()].filter((limit) =>
    fewer.limits[limit].places.some((place) => inside.has(place)),
  );
  return { ...certificate, rules: rulesIn(fewer), limits: limits.length > 0 ? limits : undefined };
}
