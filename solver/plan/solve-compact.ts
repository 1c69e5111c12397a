/** The way of an instance: merge, renumber, decide (or find the smallest tolerance), then lower the cost or explain. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import { OutOfMemory } from "../algorithms/run.js";
import { inDrawnOrder } from "../lottery/renumber.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import { mergeWithoutCosts } from "../problem/without-costs.js";
import { type Channel, Conductor, Stopped } from "./conductor.js";
import { Decision } from "./decide.js";
import { explainRefutation, reportUnplaced } from "./explain-refutation.js";
import { Incumbent } from "./incumbent.js";
import { SmallestTolerance } from "./smallest-tolerance.js";

/** Sends its findings to `channel` as it goes. */
export async function solveCompact(
  compact: CompactInstance,
  options: ResolvedOptions,
  channel: Channel,
): Promise<StopReason> {
  const conductor = new Conductor(options, channel);
  try {
    const plain = mergeWithoutCosts(compact);
    const draw = await channel.draw;
    const merged = inDrawnOrder(plain, draw);
    const incumbent = new Incumbent(compact, draw, merged, conductor, options.relativeGap);
    if (merged.personRow.includes(-1)) await reportUnplaced(merged, conductor);
    else if (compact.tolerance === "min") await solveForSmallestTolerance(merged, incumbent, conductor);
    else await solveAtTolerance(merged, incumbent, conductor, compact.tolerance);
    return "finished";
  } catch (error) {
    if (error instanceof Stopped) return channel.isCancelled() ? "cancelled" : "time-limit";
    if (error instanceof OutOfMemory || isFailedAllocation(error)) return "memory-limit";
    throw error;
  } finally {
    conductor.finish();
  }
}

function isFailedAllocation(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array length|maximum size/i.test(error.message);
}

async function solveAtTolerance(
  merged: Merged,
  incumbent: Incumbent,
  conductor: Conductor,
  tolerance: number,
): Promise<void> {
  const decision = new Decision(atTolerance(merged, tolerance), conductor);
  await decision.pursue("thorough");
  if (decision.refutation) await explainRefutation(merged, conductor, decision.refutation, tolerance);
  if (!decision.matching) return;
  incumbent.adopt(decision.matching, tolerance);
  await incumbent.lowerCost("thorough");
}

/** The last step of the proof can take all the time there is, so the cost is lowered quickly before each try at it. */
async function solveForSmallestTolerance(merged: Merged, incumbent: Incumbent, conductor: Conductor): Promise<void> {
  const tolerance = new SmallestTolerance(merged, conductor, 0, () => {
    conductor.report({ toleranceBound: tolerance.lower });
    if (!tolerance.matching) return;
    incumbent.adopt(tolerance.matching, tolerance.upper);
    // Sent at once: the next probe may run past the deadline before its first checkpoint.
    if (!tolerance.settled) conductor.flush();
  });
  conductor.report({ toleranceBound: 0 });
  await tolerance.approach();
  while (!tolerance.settled) {
    await incumbent.lowerCost("quick");
    if (conductor.only || !(await tolerance.advance("thorough"))) break;
  }
  if (tolerance.hopeless && conductor.mayRefute)
    await explainRefutation(merged, conductor, tolerance.hopeless, merged.headcount);
  else await incumbent.lowerCost("thorough");
}
