import { MOST_COLUMNS, solveModel } from "../../highs/solve-model.js";
import type { Core } from "../../prices/core.js";
import { restrict } from "../../problem/restrict.js";
import { OutOfMemory, type Run } from "../run.js";
import { FairModel } from "./fair-model.js";

/** HiGHS's bounds are trusted to within these. */
const PRECISION = { absolute: 1e-6, relative: 1e-9 };

export function solveWhole(run: Run, nodeLimit?: number): Promise<void> {
  return solveCore(run, { ...restrict(run.problem, undefined), leastClosed: Infinity }, Infinity, nodeLimit);
}

/** No matching outside the core costs less than `outsideBound`. */
export async function solveCore(run: Run, core: Core, outsideBound: number, nodeLimit?: number): Promise<void> {
  if (core.problem.pairPlace.length > MOST_COLUMNS) throw new OutOfMemory();
  const bounds = run.tightBounds();
  if (!bounds) return;
  const fairModel = new FairModel(core.problem, bounds);
  const offer = (values: Float64Array): void => {
    const matching = fairModel.matchingOf(values, run);
    if (matching) run.offer(core.lift(matching));
  };
  const error = (bound: number): number => PRECISION.absolute + PRECISION.relative * Math.abs(bound);
  const prove = (bound: number): boolean => {
    if (run.best && bound > -Infinity) run.prove(Math.min(outsideBound, core.fixedCost + bound - error(bound)));
    return run.settled;
  };
  const { status, values, bound } = await solveModel(fairModel.model, run, {
    start: run.best && fairModel.valuesOf(core.lower(run.best)),
    nodeLimit,
    absoluteGap: Math.max(run.host.allowedGap() / 2, run.problem.wholeCosts ? 0.9 : 0),
    onSolution: offer,
    onBound: prove,
  });
  if (status === "infeasible") {
    if (!run.best) run.refute();
    return;
  }
  if (values) offer(values);
  prove(bound);
  // HiGHS has closed the gap as far as doubles can tell.
  if (status === "optimal" && core.fixedCost + bound + error(bound) >= run.sufficientBound)
    run.prove(Math.min(outsideBound, run.sufficientBound));
}
