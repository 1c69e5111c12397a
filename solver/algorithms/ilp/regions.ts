/**
 * Large-neighbourhood search. The gap between a matching and the price bound is a sum over places, so it shows where the
 * matching is weak. A region around each such place is solved on its own, with everybody else left where they are.
 */

import type { Bounds } from "../../measure/bounds.js";
import type { Cores } from "../../prices/core.js";
import { losses } from "../../prices/losses.js";
import { carve } from "../../problem/carve.js";
import { gather } from "../../problem/gather.js";
import { incidenceOf, placesAround } from "../../problem/incidence.js";
import type { Matching } from "../../problem/problem.js";
import { Run } from "../run.js";
import { solveWhole } from "./solve-core.js";

/** In places. A problem with fewer than `least` × `parts` is better solved whole. */
const REGION = { least: 20, most: 100, parts: 4 };
const PAIRS_PER_CELL = 3;
const NODES = 20;
/** In a row, before a pass is given up. */
const MOST_FAILURES = 3;

export async function improveRegions(run: Run, cores: Cores, bounds: Bounds, prices: Float64Array): Promise<void> {
  const size = Math.min(REGION.most, Math.floor(run.problem.placeCount / REGION.parts));
  for (let before = Infinity; size >= REGION.least && run.cost < before && !run.settled; ) {
    before = run.cost;
    await pass(run, cores, bounds, prices, size);
  }
}

async function pass(run: Run, cores: Cores, bounds: Bounds, prices: Float64Array, size: number): Promise<void> {
  const core = cores.upTo(cores.regretFor(PAIRS_PER_CELL * prices.length), run.best);
  const { problem } = core;
  const incidence = incidenceOf(problem);
  const matching = core.lower(run.best as Matching);
  const loss = losses(problem, bounds, prices, matching);
  const mean = loss.reduce((sum, own) => sum + own, 0) / loss.length;
  const seeds = [...loss.keys()].filter((place) => loss[place] > mean).sort((a, b) => loss[b] - loss[a]);
  const covered = new Set<number>();
  let failures = 0;
  for (const seed of seeds) {
    if (run.settled || failures === MOST_FAILURES) return;
    if (covered.has(seed)) continue;
    const places = placesAround(problem, incidence, [seed], size);
    for (const place of places.slice(0, size / 2)) covered.add(place);
    const region = carve(problem, incidence, places, matching);
    const local = new Run(region.problem, run.clock);
    local.offer(gather(matching, region.pairOrigin));
    const before = local.cost;
    await solveWhole(local, NODES);
    failures = local.cost < before ? 0 : failures + 1;
    if (!local.best || failures > 0) continue;
    for (const [pair, origin] of region.pairOrigin.entries()) matching[origin] = local.best[pair];
    run.offer(core.lift(matching.slice()));
  }
}
