/** Explains an instance with rules on attributes or ties. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import type { Certificate } from "../../explain/certificate.js";
import { relaxationsOf } from "../../explain/relaxations.js";
import { shrink } from "../../explain/shrink.js";
import { withSources } from "../../explain/sources.js";
import { conflictOf, type Suspect, suspectsIn, withOnlyRules } from "../../explain/suspects.js";
import { atTolerance, merge } from "../../problem/merge.js";
import type { Conductor } from "../conductor.js";
import { ByTallies } from "./by-tallies.js";
import { afterVerdict, announce, byCounting, placeless, Reason } from "./reason.js";
import { suggestRemedies } from "./remedies.js";
import type { Trials } from "./trials.js";

/** In people, pairs and cells of all relaxations: a second or so. Any instance gets the `least` of them. */
const RELAXING = { budget: 20e6, least: 8 };

/**
 * `compact` is proven infeasible, and in input order. Reports the verdict at once, and then, as time allows, a better
 * reason for it and changes that would help. `onTies` is its `tiesCertificate`.
 */
export async function explainTallies(
  compact: CompactInstance,
  onTies: Certificate | undefined,
  conductor: Conductor,
): Promise<void> {
  announce(conductor, onTies ?? conflictOf(compact, suspectsIn(compact)));
  await afterVerdict(conductor, async () => {
    const means = new ByTallies(compact, conductor);
    const told = onTies ?? (await tellCount(compact, conductor)) ?? (await tellFewRules(compact, means, conductor));
    const wider = told.rules?.includes("tolerance") && (await means.widerTolerance());
    if (wider)
      conductor.report(wider.isProven ? { smallestTolerance: wider.value } : { workingTolerance: wider.value });
    await suggestRemedies(compact, means, told, conductor);
  });
}

/** Tells the first count that a relaxation has. */
async function tellCount(compact: CompactInstance, conductor: Conductor): Promise<Certificate | undefined> {
  const size = compact.personCount + compact.pairPlace.length + compact.quotaMin.length + compact.limits.length;
  let left = RELAXING.least + RELAXING.budget / size;
  let told: Certificate | undefined;
  for (const { relaxed, lift } of relaxationsOf(compact)) {
    conductor.checkpoint();
    const send = (certificate: Certificate): void => {
      if (certificate.kind === "exhaustive-search") return;
      told = lift(withSources(relaxed, certificate));
      announce(conductor, told);
    };
    const merged = merge(relaxed, "plain");
    const problem = atTolerance(merged, relaxed.tolerance);
    const certificate = merged.personRow.includes(-1) ? placeless(merged) : byCounting(problem, conductor);
    if (certificate?.kind === "no-place") send(certificate);
    else if (certificate) {
      const refutation = { places: certificate.places, certificate };
      await new Reason(merged, problem, refutation, conductor, send).tellRootCause(problem, refutation);
    }
    if (told || --left <= 0) break;
  }
  return told;
}

/** Drops whole kinds of rule, and then single entries, for as long as the rest is proven to conflict. */
async function tellFewRules(compact: CompactInstance, means: ByTallies, conductor: Conductor): Promise<Certificate> {
  const stillConflict = async (rest: Suspect[], trials: Trials): Promise<boolean> => {
    if ((await trials.attempt(withOnlyRules(compact, rest))) !== "infeasible") return false;
    conductor.report({ certificate: conflictOf(compact, rest) });
    return true;
  };
  const [onKinds, onEntries] = [means.trials(), means.trials()];
  let suspects = suspectsIn(compact);
  for (const kind of new Set(suspects.map(({ rule }) => rule))) {
    const rest = suspects.filter(({ rule }) => rule !== kind);
    if (rest.length > 0 && (await stillConflict(rest, onKinds))) suspects = rest;
  }
  const few = await shrink(
    suspects,
    (rest) => stillConflict(rest, onEntries),
    () => onEntries.isSpent,
  );
  return conflictOf(compact, few);
}
