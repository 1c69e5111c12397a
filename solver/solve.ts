import { MessageChannel } from "node:worker_threads";
import type { CompactInstance } from "../shared/instance/compact.js";
import { type CheckedInstance, readInstance } from "../shared/instance/read.js";
import type { Instance } from "../shared/instance/schema.js";
import { type Options, readOptions } from "../shared/options.js";
import type { Progress, Result, Structure } from "../shared/result.js";
import { assertApplicable } from "./applicable.js";
import { Herald } from "./best/herald.js";
import { Pace, sizeOfResult } from "./best/pace.js";
import { drawLots } from "./lottery/draw.js";
import type { Findings } from "./plan/findings.js";
import { buildResult, progressOf } from "./result.js";
import { headStartOf, type Outset, readStart, type Start } from "./start/start.js";
import { measureStructure } from "./structure/measure-structure.js";
import { warmUp } from "./thread/pool.js";
import { now } from "./thread/protocol.js";
import { type Outcome, supervise } from "./thread/supervise.js";
import { TradeoffTable } from "./tradeoff-table.js";

export interface SolveOptions extends Options {
  /** Stops the solve. The promise still resolves, with the best allocation so far and `stopReason: "cancelled"`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** An allocation to go on from, such as an earlier result. The result is never worse. Only its `assignments` count. */
  start?: Start;
  /**
   * Gets the verified result so far when it has improved: within seconds, or for a large instance as often as a twentieth
   * of the time allows. If it returns a promise, the next call waits for that.
   */
  onBest?: (result: Result) => unknown;
}

/**
 * Solves an instance on another thread, and verifies the answer on this one. The time limit counts from the call.
 * Infeasible is an answer; bad input rejects with an `InputError`. Leave `instance` unchanged until the promise settles.
 */
export async function solve(instance: Instance, { start, ...options }: SolveOptions = {}): Promise<Result> {
  return solveFrom(instance, (checked) => (start === undefined ? start : readStart(checked, start)), options);
}

export async function solveFrom(
  instance: Instance,
  readOutset: (checked: CheckedInstance) => Outset | undefined,
  { signal, onProgress, onBest, ...given }: Omit<SolveOptions, "start">,
): Promise<Result> {
  const started = now();
  const elapsed = (): number => now() - started;
  let tolerance: Instance["tolerance"];
  const report = (findings: Findings): void => onProgress?.(progressOf(findings, tolerance, elapsed() / 1000));
  const options = readOptions(given);
  warmUp();
  report({ phase: "reading" });
  const checked = readInstance(instance);
  const reading = elapsed();
  const { compact } = checked;
  if (compact.hasGroups) tolerance = compact.tolerance;
  assertApplicable(compact, options.algorithm);
  const outset = readOutset(checked);

  const deadline = started + 1000 * options.timeLimitSeconds;
  report({ ...outset?.findings, phase: "measuring" });
  const { port1: sender, port2: lots } = new MessageChannel();
  const tradeoff = options.tradeoff ? new TradeoffTable(checked, options.relativeGap, outset?.points) : undefined;
  const request = { compact, lots, options, deadline, headStart: outset && headStartOf(outset) };
  const solving = supervise(request, { ...outset?.findings }, signal, (findings) => {
    tradeoff?.take(findings);
    report(findings);
    herald?.take(findings);
  });
  sender.postMessage(drawLots(checked, options.seed));
  sender.close();
  // The solver does not need the structure of the whole, so this thread measures it meanwhile.
  const structure = measure(compact);
  const resultOf = async (outcome: Outcome): Promise<Result> =>
    buildResult(checked, options, await structure, outcome, { tradeoff, outset });
  const tell = async (findings: Findings): Promise<unknown> =>
    onBest?.(await resultOf({ findings, stopReason: "cancelled" }));
  const herald =
    onBest &&
    new Herald(
      { pace: new Pace(sizeOfResult(compact), reading), elapsed, tell, onError: solving.abandon },
      outset?.findings,
    );

  const [outcome] = await Promise.all([solving.outcome, structure]).finally(() => herald?.close());
  report({ ...outcome.findings, phase: "verifying" });
  return resultOf(outcome);
}

async function measure(compact: CompactInstance): Promise<Structure> {
  return measureStructure(compact);
}
