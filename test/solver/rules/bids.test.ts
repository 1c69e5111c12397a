import { expect, test } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { openings } from "../../../solver/algorithms/pricing/openings.js";
import { CostScale, trueCost } from "../../../solver/costs/scale.js";
import { atTolerance, merge } from "../../../solver/problem/merge.js";
import { bestObjectives } from "../support/every-allocation.js";
import { exactRun } from "../support/problems.js";
import { mixedRules, seeds } from "../support/rules.js";

test("bids prove only what is true, and settle most problems by themselves", async () => {
  const outcomes = { settled: 0, refuted: 0, open: 0 };
  for (const seed of seeds(2500)) {
    const { people, ...rules } = mixedRules(seed);
    const whole = ({ costs, unplacedCost, previous, ...person }) => ({
      ...person,
      costs: costs?.map((cost) => Math.round(cost) % 7 || 0),
    });
    const instance = JSON.parse(
      JSON.stringify({
        ...rules,
        people: people.map(whole),
        tolerance: 1,
        evenSizes: false,
        allowUnplaced: false,
        worstCost: undefined,
      }),
    );
    const merged = merge(readInstance(instance).compact);
    if (!merged.problem.ifOpen || merged.personRow.includes(-1)) continue;
    const best = bestObjectives(instance);
    // Costs are only ever weighed where there is an allocation.
    const scale = best && merged.costs && new CostScale(atTolerance(merged, 1), merged.costs);
    const run = exactRun(scale?.problem ?? atTolerance(merged, 1));
    await openings.solve(run.problem, run);

    if (run.conflict) expect(best, `seed ${seed}`).toBeUndefined();
    if (scale) expect(scale.trueBound(run.bound), `seed ${seed}`).toBeLessThanOrEqual(best.cost);
    if (scale && run.settled) expect(trueCost(merged.costs, run.best), `seed ${seed}`).toBe(best.cost);
    outcomes[run.conflict ? "refuted" : run.settled ? "settled" : "open"]++;
  }
  expect(Math.min(outcomes.settled, outcomes.refuted)).toBeGreaterThan(Math.max(100, 2 * outcomes.open));
});
