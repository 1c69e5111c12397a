/** The way of an instance: merge, renumber, decide (or find the smallest tolerance), then lower the cost or explain. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import type { Draw } from "../lottery/draw.js";
import { inDrawnOrder } from "../lottery/renumber.js";
import { atTolerance, type Merged } from "../problem/merge.js";
import { mergeWithoutCosts } from "../problem/without-costs.js";
import { OutOfMemory } from "../work.js";
import { type Conductor, Stopped } from "./conductor.js";
import { Decision, type Refutation } from "./decide.js";
import { explainRefutation, inInputOrder, reportUnplaced } from "./explain-refutation.js";
import { Incumbent } from "./incumbent.js";
import { SmallestTolerance } from "./smallest-tolerance.js";

/** Sends its findings through `conductor` as it goes. */
export async function solveCompact(
  compact: CompactInstance,
  lots: Promise<Draw>,
  options: ResolvedOptions,
  conductor: Conductor,
): Promise<StopReason> {
  try {
    await solveOrExplain(compact, lots, conductor, options.relativeGap);
    return "finished";
  } catch (error) {
    if (error instanceof Stopped) return conductor.isCancelled() ? "cancelled" : "time-limit";
    if (error instanceof OutOfMemory || isFailedAllocation(error)) return "memory-limit";
    throw error;
  } finally {
    conductor.finish();
  }
}

async function solveOrExplain(
  compact: CompactInstance,
  lots: Promise<Draw>,
  conductor: Conductor,
  relativeGap: number,
): Promise<void> {
  const plain = mergeWithoutCosts(compact);
  const draw = await lots;
  if (plain.personRow.includes(-1)) return reportUnplaced(plain, conductor);
  const merged = inDrawnOrder(plain, draw);
  const incumbent = new Incumbent(compact, draw, merged, conductor, relativeGap);
  const { tolerance } = compact;
  const refutation = await (tolerance === "min"
    ? solveForSmallestTolerance(merged, incumbent, conductor)
    : solveAtTolerance(merged, incumbent, conductor, tolerance));
  // No seat is at stake, so the input's order decides between equal reasons, and the seed does not.
  if (refutation)
    await explainRefutation(
      plain,
      conductor,
      inInputOrder(refutation, draw),
      tolerance === "min" ? plain.headcount : tolerance,
    );
}

function isFailedAllocation(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array length|maximum size/i.test(error.message);
}

async function solveAtTolerance(
  merged: Merged,
  incumbent: Incumbent,
  conductor: Conductor,
  tolerance: number,
): Promise<Refutation | undefined> {
  const decision = new Decision(atTolerance(merged, tolerance), conductor);
  await decision.pursue("thorough");
  if (decision.matching) incumbent.adopt(decision.matching, tolerance);
  await incumbent.lowerCost("thorough");
  return decision.refutation;
}

/** The last step of the proof can take all the time there is, so the cost is lowered quickly before each try at it. */
async function solveForSmallestTolerance(
  merged: Merged,
  incumbent: Incumbent,
  conductor: Conductor,
): Promise<Refutation | undefined> {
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
  await incumbent.lowerCost("thorough");
  return conductor.mayRefute ? tolerance.hopeless : undefined;
}
