/** The way of an instance: merge, decide (or find the smallest tolerance), then lower the cost or explain. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import { OutOfMemory } from "../algorithms/run.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import { mergeWithoutCosts } from "../problem/without-costs.js";
import { Decision } from "./decide.js";
import { explainRefutation, reportUnplaced } from "./explain-refutation.js";
import { Incumbent } from "./incumbent.js";
import { type Channel, Session, Stopped } from "./session.js";
import { SmallestTolerance } from "./smallest-tolerance.js";

/** Sends its findings to `channel` as it goes. */
export async function solveCompact(
  compact: CompactInstance,
  options: ResolvedOptions,
  channel: Channel,
): Promise<StopReason> {
  const session = new Session(options, channel);
  try {
    const merged = mergeWithoutCosts(compact);
    const incumbent = new Incumbent(compact, merged, session, options.relativeGap);
    if (merged.personRow.includes(-1)) await reportUnplaced(merged, session);
    else if (compact.tolerance === "min") await solveForSmallestTolerance(merged, incumbent, session);
    else await solveAtTolerance(merged, incumbent, session, compact.tolerance);
    return "finished";
  } catch (error) {
    if (error instanceof Stopped) return channel.isCancelled() ? "cancelled" : "time-limit";
    if (error instanceof OutOfMemory || isFailedAllocation(error)) return "memory-limit";
    throw error;
  } finally {
    session.flush();
  }
}

function isFailedAllocation(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array length|maximum size/i.test(error.message);
}

async function solveAtTolerance(
  merged: Merged,
  incumbent: Incumbent,
  session: Session,
  tolerance: number,
): Promise<void> {
  const decision = new Decision(atTolerance(merged, tolerance), session);
  await decision.pursue("thorough");
  if (decision.refutation) await explainRefutation(merged, session, decision.refutation, tolerance);
  if (!decision.matching) return;
  incumbent.adopt(decision.matching, tolerance);
  await incumbent.lowerCost("thorough");
}

/** The last step of the proof can take all the time there is, so the cost is lowered quickly before each try at it. */
async function solveForSmallestTolerance(merged: Merged, incumbent: Incumbent, session: Session): Promise<void> {
  const tolerance = new SmallestTolerance(merged, session, 0, () => {
    session.report({ toleranceBound: tolerance.lower });
    if (tolerance.matching) incumbent.adopt(tolerance.matching, tolerance.upper);
  });
  session.report({ toleranceBound: 0 });
  await tolerance.approach();
  while (!tolerance.settled) {
    await incumbent.lowerCost("quick");
    if (session.only || !(await tolerance.advance("thorough"))) break;
  }
  if (tolerance.hopeless && session.mayRefute)
    await explainRefutation(merged, session, tolerance.hopeless, merged.headcount);
  else await incumbent.lowerCost("thorough");
}
