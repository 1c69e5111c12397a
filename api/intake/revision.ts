/** `changes` and `pins`, whether of a rerun or of a form. */
import type { Instance } from "../../shared/instance/schema.js";
import { type Revisable, type Revised, type Revision, reviseChecked } from "../../shared/rerun/revise.js";
import { problemWith, refusalOf } from "../problem.js";
import { refuseManyTeams } from "./size-limits.js";

/** As `reviseChecked`. Its faults are those of the request, and not of `options`. */
export function reviseWithin(
  { largestResultMegabytes }: { largestResultMegabytes: number },
  before: Revisable,
  revision: Revision,
  isLaterRoster = false,
): Revised {
  refuseManyTeams(
    { teams: revision.changes?.teams, people: before.instance?.people } as Instance,
    largestResultMegabytes,
  );
  try {
    return inTermsOf(revision, () => reviseChecked(before, revision, isLaterRoster));
  } catch (error) {
    const refusal = refusalOf(error);
    throw refusal?.issues && refusal.code === "invalid_options"
      ? problemWith("invalid_request", refusal.issues)
      : error;
  }
}

/** Runs a check of the revised instance, so that a fault in a field that was changed has its path in `changes`. */
export function inTermsOf<Value>({ changes }: Revision, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal?.issues || !changes) throw error;
    const rename = (whole: string, field: string): string =>
      Object.hasOwn(changes, field) ? `changes.${field}` : whole;
    throw problemWith(
      refusal.code,
      refusal.issues.map((issue) => ({
        ...issue,
        path: issue.path.replace(/^(?:instance\.)?(\w+)(?=$|[.[])/, rename),
      })),
    );
  }
}
