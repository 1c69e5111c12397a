/**
 * Branch and bound, depth first, for problems too small to be worth a HiGHS model. A node has bounds on every cell, and
 * its cheapest seating is one flow, updated from its parent's. Where that leaves a place unfair, one of its cells is cut
 * in two at the nearest fair count, and the measure carries the cut to the place's other cells.
 */
import { Seating } from "../../flow/seating.js";
import { type Bounds, copyBounds } from "../../measure/bounds.js";
import { FairCounts } from "../../measure/fair-counts.js";
import { NearestCounts } from "../../measure/nearest-counts.js";
import { nestingOf } from "../../problem/limits.js";
import { isFair } from "../../problem/problem.js";
import type { Run } from "../run.js";

interface Cut {
  place: number;
  /** The place's bounds before the cut. */
  min: Float64Array;
  max: Float64Array;
  /** The halves still to be tried, last first. */
  halves: { cell: number; least: number; most: number }[];
}

/**
 * Settles the run, unless its budget ends first, or the flow cannot keep every limit, or costs are too large for it to
 * be exact.
 */
export function branch(run: Run, rootBounds: Bounds): void {
  const { problem } = run;
  if (nestingOf(problem).loose.length > 0) return;
  const bounds = copyBounds(rootBounds);
  const fair = new FairCounts(problem, bounds);
  const seating = new Seating(problem, bounds, run.spend, problem.pairCost && run.prices);
  const chooseCut = cutChooser(run, bounds, fair, seating);
  const path: Cut[] = [];
  let leastPruned = Infinity;

  for (let seated = seating.solve(); !run.settled; ) {
    const cost = seated ? seating.certainCost() : Infinity;
    if (cost >= run.sufficientBound) leastPruned = Math.min(leastPruned, cost);
    else {
      const cut = chooseCut();
      if (cut) path.push(cut);
      else run.offer(seating.matching());
    }
    let cut = path.at(-1);
    for (; cut; cut = path.at(-1)) {
      bounds.cellMin.set(cut.min, cut.place * problem.groupCount);
      bounds.cellMax.set(cut.max, cut.place * problem.groupCount);
      if (cut.halves.length > 0) break;
      seating.setBounds(cut.place, bounds);
      path.pop();
    }
    const half = cut?.halves.pop();
    if (!cut || !half) {
      if (!run.best) run.refute();
      else if (seating.isExact) run.prove(Math.min(run.cost, leastPruned));
      return;
    }
    bounds.cellMin[half.cell] = half.least;
    bounds.cellMax[half.cell] = half.most;
    seated = fair.tighten(cut.place);
    if (seated) seating.setBounds(cut.place, bounds);
    seated &&= seating.rebalance();
  }
}

/** Cuts the cell that is furthest from fair. Nothing if every place is fair; no halves if one can never be. */
function cutChooser(run: Run, bounds: Bounds, fair: FairCounts, seating: Seating): () => Cut | undefined {
  const { problem } = run;
  const { groupCount } = problem;
  const nearest = new NearestCounts(fair, run.random);
  const counts = new Float64Array(groupCount);
  return () => {
    run.spend(200 + 40 * bounds.cellMin.length);
    let cut: Cut | undefined;
    let furthest = -1;
    for (let place = 0; place < problem.placeCount; place++) {
      for (let group = 0; group < groupCount; group++) counts[group] = seating.count(place, group);
      if (isFair(problem, place, counts, 0)) continue;
      fair.load(place);
      const distance = nearest.find(counts, 0);
      if (distance <= furthest) continue;
      furthest = distance;
      fair.load(place);
      const target =
        distance < Infinity
          ? nearest.target
          : counts.map((count, g) => (count > fair.min[g] ? fair.min[g] : fair.max[g]));
      cut = { place, min: fair.min.slice(), max: fair.max.slice(), halves: halvesOf(place, counts, target, fair) };
    }
    return cut;
  };
}

function halvesOf(
  place: number,
  counts: Float64Array,
  target: Float64Array,
  { min, max, groupCount }: FairCounts,
): Cut["halves"] {
  const distances = counts.map((count, group) => Math.abs(count - target[group]));
  const group = distances.indexOf(distances.reduce((a, b) => Math.max(a, b)));
  if (distances[group] === 0) return [];
  const cell = place * groupCount + group;
  const lowerEnd = Math.floor((counts[group] + target[group] - (counts[group] < target[group] ? 1 : 0)) / 2);
  const lower = { cell, least: min[group], most: lowerEnd };
  const upper = { cell, least: lowerEnd + 1, most: max[group] };
  return counts[group] > target[group] ? [upper, lower] : [lower, upper];
}
