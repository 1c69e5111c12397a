/** Going on from a result of our own, whose bounds are trusted. For the worker, and not for users. */
import { type CheckedInstance, readInstance } from "../../shared/instance/read.js";
import type { Instance } from "../../shared/instance/schema.js";
import { readOptions } from "../../shared/options.js";
import { type Progress, type Result, resultSchema } from "../../shared/result.js";
import { parseWith } from "../../shared/schema-issues.js";
import { gapToClose } from "../costs/gap.js";
import { plainBound } from "../plan/plain-bounds.js";
import { type SolveOptions, solveFrom } from "../solve.js";
import { readClaims } from "../verify/claims.js";
import { verifyClaims } from "../verify/verify.js";
import { type Outset, placementOf, refuse } from "./start.js";

/** What is trusted, beside all that the verifier checks. */
const trustedSchema = resultSchema.pick({
  status: true,
  stopReason: true,
  objectives: true,
  tradeoff: true,
  steps: true,
});
const LEAST_SECONDS = 1e-6;

/**
 * As `solve` with a `start`, but `saved` is what `onBest` or `solve` gave for the same instance and options. Nothing that
 * follows has a worse allocation, or a weaker bound while the saved one holds. `timeLimitSeconds` is the time that is left.
 */
export async function resume(instance: Instance, saved: Result, options: SolveOptions): Promise<Result> {
  const { status, stopReason } = parseWith(trustedSchema, saved, "invalid_result", ["saved"]);
  const { relativeGap } = readOptions({ relativeGap: options.relativeGap });
  if ((saved.relativeGap ?? relativeGap) !== relativeGap)
    refuse("saved", [`the result was judged by a relativeGap of ${saved.relativeGap}, and not of ${relativeGap}`]);
  if (stopReason === "finished") {
    readSaved(readInstance(instance), saved);
    return saved;
  }
  const { start, timeLimitSeconds, onProgress, ...same } = options;
  const result = await solveFrom(instance, (checked) => readSaved(checked, saved), {
    ...same,
    // Nothing improves on a proof that there is no allocation. Only its remedies are still sought.
    ...(status === "infeasible" && { onBest: undefined }),
    timeLimitSeconds: timeLimitSeconds === undefined ? undefined : Math.max(timeLimitSeconds, LEAST_SECONDS),
    // That report comes before `saved` is verified, so it would have no allocation.
    onProgress: (progress: Progress) => progress.phase !== "reading" && onProgress?.(progress),
  });
  if (status === "infeasible" && result.status === "unknown") return { ...saved, stopReason: result.stopReason };
  return status === "optimal" && !options.tradeoff ? { ...result, stopReason: "finished" } : result;
}

function readSaved(checked: CheckedInstance, saved: Result): Outset {
  const { status, assignments, explanation, toleranceBound = 0, relativeGap = 0, tradeoff = [], steps } = saved;
  const claims = readClaims(saved, ["saved"]);
  const hasNothingToCheck =
    status === "unknown" || (status === "infeasible" && explanation?.kind === "exhaustive-search");
  if (!assignments && hasNothingToCheck) {
    const bounds = toleranceBound > 0 ? [{ name: "tolerance" as const, bound: toleranceBound, isProven: false }] : [];
    const objectives = bounds.map(({ name, bound }) => ({ name, value: undefined, bound }));
    return { findings: { objectives }, bounds, points: tradeoff, steps };
  }

  const { faults, objectives: attained = [] } = verifyClaims(checked.instance, claims);
  refuse("saved", faults);
  const objectives = attained.map(({ name, value }) => ({
    name,
    value,
    bound: saved.objectives?.find((own) => own.name === name)?.bound ?? plainBound(checked.compact, name),
  }));
  const isOptimal = status === "optimal";
  return {
    findings: {
      placement: assignments && placementOf(checked, assignments),
      objectives,
      gapToClose: gapToClose(relativeGap, !isOptimal),
    },
    bounds: objectives.map(({ name, value, bound }) => ({ name, bound, isProven: isOptimal || value === bound })),
    points: tradeoff,
    steps,
  };
}
