import type { Certificate } from "../../explain/certificate.js";
import { firstEscape } from "../../explain/escape.js";
import { atTolerance, type Merged } from "../../problem/merge.js";
import type { Conductor } from "../conductor.js";
import type { Refutation } from "../decide.js";
import { LeastThreshold } from "../least-threshold.js";
import { toleranceThreshold } from "../objectives/tolerance.js";
import { Terms } from "../terms.js";

/** Reports a tolerance above the `refuted` one that works. Returns a refutation if it turns out that none does. */
export async function suggestTolerance(
  merged: Merged,
  refuted: number,
  certificate: Certificate,
  conductor: Conductor,
): Promise<Refutation | undefined> {
  const terms = new Terms({ plain: merged, priced: merged });
  const threshold = toleranceThreshold(terms.rows);
  const first = firstEscape(certificate, (step) => atTolerance(merged, step), refuted + 1, threshold.last);
  if (first > threshold.last) return undefined;

  const onChange = (): void => {
    const { best, isSettled } = search.standing();
    if (!best) return;
    const tolerance = threshold.stepOf(best);
    conductor.report({
      smallestTolerance: isSettled ? tolerance : undefined,
      workingTolerance: isSettled ? undefined : tolerance,
    });
  };
  const search = new LeastThreshold(
    { ...threshold, first: () => first },
    { terms, start: undefined, conductor, onChange },
  );
  await search.approach(true);
  while (!search.standing().isSettled && (await search.advance("bounded")));
  return search.refutation;
}
