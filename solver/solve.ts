import { MessageChannel } from "node:worker_threads";
import type { CompactInstance } from "../shared/instance/compact.js";
import { readInstance } from "../shared/instance/read.js";
import type { Instance } from "../shared/instance/schema.js";
import { type Options, readOptions } from "../shared/options.js";
import type { Progress, Result, Structure } from "../shared/result.js";
import { assertApplicable } from "./applicable.js";
import { drawLots } from "./lottery/draw.js";
import type { Findings } from "./plan/findings.js";
import { buildResult, progressOf } from "./result.js";
import { measureStructure } from "./structure/measure-structure.js";
import { warmUp } from "./thread/pool.js";
import { now } from "./thread/protocol.js";
import { supervise } from "./thread/supervise.js";
import { TradeoffTable } from "./tradeoff-table.js";

export interface SolveOptions extends Options {
  /** Stops the solve. The promise still resolves, with the best allocation so far and `stopReason: "cancelled"`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/**
 * Solves an instance on another thread, and verifies the answer on this one. The time limit counts from the call.
 * Infeasible is an answer; bad input rejects with an `InputError`. Leave `instance` unchanged until the promise settles.
 */
export async function solve(instance: Instance, { signal, onProgress, ...given }: SolveOptions = {}): Promise<Result> {
  const started = now();
  let tolerance: Instance["tolerance"];
  const report = (findings: Findings): void => onProgress?.(progressOf(findings, tolerance, (now() - started) / 1000));
  const options = readOptions(given);
  warmUp();
  report({ phase: "reading" });
  const checked = readInstance(instance);
  const { compact } = checked;
  if (compact.hasGroups) tolerance = compact.tolerance;
  assertApplicable(compact, options.algorithm);

  const deadline = started + 1000 * options.timeLimitSeconds;
  report({ phase: "measuring" });
  const { port1: sender, port2: lots } = new MessageChannel();
  const tradeoff = options.tradeoff ? new TradeoffTable(checked, options.relativeGap) : undefined;
  const solving = supervise({ compact, lots, options, deadline }, signal, (findings) => {
    tradeoff?.take(findings);
    report(findings);
  });
  sender.postMessage(drawLots(checked, options.seed));
  sender.close();
  // The solver does not need the structure of the whole, so this thread measures it meanwhile.
  const [outcome, structure] = await Promise.all([solving, measure(compact)]);
  report({ ...outcome.findings, phase: "verifying" });
  return buildResult(checked, options, structure, outcome, tradeoff);
}

async function measure(compact: CompactInstance): Promise<Structure> {
  return measureStructure(compact);
}
