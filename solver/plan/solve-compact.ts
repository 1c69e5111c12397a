import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import { tiesCertificate } from "../explain/ties/index.js";
import type { Draw } from "../lottery/draw.js";
import { merge } from "../problem/merge.js";
import { OutOfMemory } from "../work.js";
import { Allocator } from "./allocator.js";
import { type Conductor, Stopped } from "./conductor.js";
import { explainRefutation, inInputOrder, reportPlaceless } from "./explain/refutation.js";
import { explainTallies } from "./explain/tallies.js";
import { flowGround } from "./flow-ground.js";
import type { HeadStart } from "./head-start.js";
import { mixedGround } from "./mixed/ground.js";
import { takesTallies } from "./mixed/sides.js";

/** Sends its findings through `conductor` as it goes. */
export async function solveCompact(
  compact: CompactInstance,
  lots: Promise<Draw>,
  options: ResolvedOptions,
  conductor: Conductor,
  headStart: HeadStart | undefined,
): Promise<StopReason> {
  try {
    await takeSteps(compact, lots, options, conductor, headStart);
    return conductor.cutShort ?? "finished";
  } catch (error) {
    if (error instanceof Stopped) return error.reason;
    if (error instanceof OutOfMemory || isFailedAllocation(error)) return "memory-limit";
    throw error;
  } finally {
    conductor.finish();
  }
}

/** The way of an instance, as `docs/architecture.md` lists it. */
async function takeSteps(
  compact: CompactInstance,
  lots: Promise<Draw>,
  options: ResolvedOptions,
  conductor: Conductor,
  headStart: HeadStart | undefined,
): Promise<void> {
  if (takesTallies(compact, options.algorithm))
    return takeStepsWithTallies(compact, await lots, options, conductor, headStart);
  const merged = merge(compact, "plain");
  const draw = await lots;
  if (merged.personRow.includes(-1)) return reportPlaceless(compact, merged, conductor);

  const ground = flowGround(compact, merged, draw, options.relativeGap);
  const allocator = new Allocator(ground, compact, options, conductor, headStart);
  const refutation = await allocator.allocate();
  // No seat is at stake, so the input's order decides between equal reasons, and the seed does not.
  if (refutation) await explainRefutation(compact, merged, inInputOrder(refutation, draw), conductor);
  if (options.tradeoff) await allocator.weighBalance();
}

async function takeStepsWithTallies(
  compact: CompactInstance,
  draw: Draw,
  options: ResolvedOptions,
  conductor: Conductor,
  headStart: HeadStart | undefined,
): Promise<void> {
  const onTies = tiesCertificate(compact);
  const ground = onTies ? undefined : mixedGround(compact, draw, options, conductor);
  const allocator = ground && new Allocator(ground, compact, options, conductor, headStart);
  if (!allocator || (await allocator.allocate())) await explainTallies(compact, onTies, conductor);
  if (options.tradeoff) await allocator?.weighBalance();
}

function isFailedAllocation(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array length|maximum size/i.test(error.message);
}
