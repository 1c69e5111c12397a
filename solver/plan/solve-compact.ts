/** The way of an instance: merge, renumber, then settle the objectives or explain why there is no allocation. */
import type { CompactInstance } from "../../shared/instance/compact.js";
import type { ResolvedOptions } from "../../shared/options.js";
import type { StopReason } from "../../shared/result.js";
import { Dealer } from "../lottery/deal.js";
import type { Draw } from "../lottery/draw.js";
import { inDrawnOrder } from "../lottery/renumber.js";
import { merge, withTolerance } from "../problem/merge.js";
import { mergeWithoutCosts } from "../problem/without-costs.js";
import { OutOfMemory } from "../work.js";
import { Agenda } from "./agenda.js";
import { announcer } from "./announce.js";
import { type Conductor, Stopped } from "./conductor.js";
import { explainRefutation, inInputOrder, reportUnplaced } from "./explain-refutation.js";
import { objectivesOf } from "./objectives/index.js";
import { Terms } from "./terms.js";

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
  const drawn = inDrawnOrder(plain, draw);
  const rows = { plain: drawn, priced: compact.pairCost ? inDrawnOrder(merge(compact), draw) : drawn };
  const tolerance = compact.tolerance === "min" ? plain.headcount : compact.tolerance;
  const terms = new Terms(rows).narrowed((merged) => withTolerance(merged, tolerance));

  const announce = announcer(new Dealer(draw, rows.priced, compact.count), relativeGap);
  const onChange = (urgent: boolean): void => {
    conductor.reportStanding((inFull) => announce(agenda.scores(), inFull));
    if (urgent && !agenda.scores().every(({ isSettled }) => isSettled)) conductor.flush();
  };
  const agenda = new Agenda(objectivesOf(compact, rows, relativeGap), terms, conductor, onChange);
  onChange(false);
  await agenda.settle();
  // No seat is at stake, so the input's order decides between equal reasons, and the seed does not.
  if (agenda.refutation && conductor.mayRefute)
    await explainRefutation(plain, conductor, inInputOrder(agenda.refutation, draw), tolerance);
}

function isFailedAllocation(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed|array length|maximum size/i.test(error.message);
}
