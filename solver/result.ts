import type { CheckedInstance } from "../shared/instance/read.js";
import type { ResolvedOptions } from "../shared/options.js";
import type { Explanation, Progress, Result, Step, Structure } from "../shared/result.js";
import type { Certificate } from "./explain/certificate.js";
import { describe } from "./explain/describe.js";
import { describeRemedy } from "./explain/describe-remedy.js";
import { namesOf } from "./explain/names.js";
import { assertVerified, judge } from "./judge.js";
import { type Findings, objectiveIn } from "./plan/findings.js";
import { compareValues } from "./ranking.js";
import type { Outset } from "./start/start.js";
import type { Outcome } from "./thread/supervise.js";
import type { TradeoffTable } from "./tradeoff-table.js";
import { checkCertificate } from "./verify/certificate.js";

/** Puts the caller's names to a solve's findings. Throws rather than return what the verifier does not accept. */
export function buildResult(
  checked: CheckedInstance,
  { seed, relativeGap }: ResolvedOptions,
  structure: Structure,
  { findings, stopReason }: Outcome,
  { tradeoff, outset }: { tradeoff?: TradeoffTable; outset?: Outset },
): Result {
  const { measure = "max-min", tolerance = "min" } = checked.instance;
  const { placement, certificate, steps = [] } = findings;
  const given = outset?.findings;
  let judged = placement && judge(checked, placement, findings, relativeGap);
  // The solver rounds otherwise than the verifier, so what it takes for as good may be worse in the last digit.
  if (given?.placement && compareValues(judged?.objectives, given.objectives) > 0)
    judged = judge(checked, given.placement, findings, relativeGap);
  return {
    status: certificate ? "infeasible" : "unknown",
    stopReason,
    measure,
    seed,
    ...(tolerance !== "min" ? { tolerance } : judged && { tolerance: judged.tolerance }),
    ...(tolerance === "min" && !certificate && { toleranceBound: objectiveIn(findings, "tolerance").bound ?? 0 }),
    ...judged,
    ...(tradeoff && { tradeoff: tradeoff.list(findings, judged) }),
    ...(certificate && { explanation: explain(checked, certificate, findings) }),
    structure,
    steps: joinSteps(outset?.steps ?? [], steps),
  };
}

/** One line for each algorithm, with its latest reason. */
function joinSteps(earlier: Step[], later: Step[]): Step[] {
  const steps = new Map(earlier.map((step) => [step.algorithm, step]));
  for (const step of later) {
    const milliseconds = step.milliseconds + (steps.get(step.algorithm)?.milliseconds ?? 0);
    steps.set(step.algorithm, { ...step, milliseconds });
  }
  return [...steps.values()];
}

function explain(checked: CheckedInstance, certificate: Certificate, findings: Findings): Explanation {
  const explanation = describe(certificate, namesOf(checked));
  assertVerified("certificate", checkCertificate(checked.instance, explanation));
  const { smallestTolerance, workingTolerance, remedies } = findings;
  return {
    ...explanation,
    ...(smallestTolerance !== undefined && { smallestTolerance }),
    ...(workingTolerance !== undefined && { workingTolerance }),
    ...(remedies && { remedies: remedies.map((remedy) => describeRemedy(remedy, checked)) }),
  };
}

/** `given` is the instance's own tolerance, if it has groups. */
export function progressOf(findings: Findings, given: number | "min" | undefined, elapsedSeconds: number): Progress {
  const { phase = "solving", algorithm, placement } = findings;
  const { value = given === "min" ? undefined : given, bound: toleranceBound } = objectiveIn(findings, "tolerance");
  const { value: cost, bound: costBound } = objectiveIn(findings, "cost");
  const best = placement && { tolerance: value, objectives: findings.objectives };
  const known = { algorithm, ...best, toleranceBound, cost, costBound };
  return {
    phase,
    elapsedSeconds,
    ...Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)),
  };
}
