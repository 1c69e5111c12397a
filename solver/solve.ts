import { readInstance } from "../shared/instance/read.js";
import type { Instance } from "../shared/instance/schema.js";
import { type Options, readOptions } from "../shared/options.js";
import type { Progress, Result } from "../shared/result.js";
import { assertApplicable } from "./applicable.js";
import type { Findings } from "./plan/findings.js";
import { buildResult } from "./result.js";
import { warmUp } from "./thread/pool.js";
import { now } from "./thread/protocol.js";
import { supervise } from "./thread/supervise.js";

export interface SolveOptions extends Options {
  /** Stops the solve. The promise still resolves, with the best matching so far and `stopReason: "cancelled"`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/**
 * Solves an instance on another thread, and verifies the answer on this one. The time limit counts from the call.
 * Infeasible is an answer; bad input rejects with an `InputError`. Leave `instance` unchanged until the promise settles.
 */
export async function solve(instance: Instance, { signal, onProgress, ...given }: SolveOptions = {}): Promise<Result> {
  const started = now();
  const report = (findings: Findings): void => onProgress?.(progressOf(findings, (now() - started) / 1000));
  const options = readOptions(given);
  warmUp();
  report({ phase: "reading" });
  const checked = readInstance(instance);
  assertApplicable(checked.compact, options.algorithm);

  const deadline = started + 1000 * options.timeLimitSeconds;
  const outcome = await supervise({ compact: checked.compact, options, deadline }, signal, report);
  report({ ...outcome.findings, phase: "verifying" });
  return buildResult(checked, outcome);
}

function progressOf(
  { phase = "solving", algorithm, tolerance, toleranceBound, cost, costGap = 0 }: Findings,
  elapsedSeconds: number,
): Progress {
  const known = {
    algorithm,
    tolerance,
    toleranceBound,
    cost,
    costBound: cost === undefined ? undefined : cost - costGap,
  };
  return {
    phase,
    elapsedSeconds,
    ...Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)),
  };
}
