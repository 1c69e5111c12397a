import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../../shared/options.js";
import { solve } from "../../../solver/index.js";
import { exhaustive } from "../support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";
import { midSizedInstance } from "../support/mid-sized.js";

const UNPRICED = { counts: true, min: true };
const SUPPORT = {
  "feedback-edge": { rules: UNPRICED },
  "few-places": { rules: UNPRICED },
  "neighborhood-diversity": { rules: UNPRICED },
  "two-groups": { rules: { ...UNPRICED, costs: true }, groups: 2 },
};

function expectAgreement(algorithm, result, best) {
  // Search proves nothing, so it is held only to never claiming what is false.
  if (algorithm === "search" && result.status !== "optimal") {
    expect(result.status).toBe(best && result.assignments ? "feasible" : "unknown");
    return;
  }
  expect(result.status).toBe(best ? "optimal" : "infeasible");
  if (!best) return;
  expect(result.tolerance).toBe(best.tolerance);
  expect(Math.abs((result.cost ?? 0) - (best.cost ?? 0))).toBeLessThanOrEqual(1e-7 * (1 + Math.abs(best.cost ?? 0)));
}

describe.each(["auto", ...ALGORITHMS])("%s", (algorithm) => {
  const { rules = ALL_RULES, groups } = SUPPORT[algorithm] ?? {};
  const peer = algorithm === "ilp" ? "treewidth" : "ilp";
  const options = { algorithm, relativeGap: 0 };

  test("agrees with exhaustive search on small instances", async () => {
    const statuses = new Set();
    const property = fc.asyncProperty(
      smallInstances(rules, groups && { groups, fewestGroups: groups }),
      async (instance) => {
        const result = await solve(instance, options);
        expectAgreement(algorithm, result, exhaustive(instance));
        if (algorithm !== "auto") expect(result.steps.filter((step) => step.algorithm !== algorithm)).toEqual([]);
        statuses.add(result.status);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: algorithm === "auto" ? 600 : 200 });
    expect([...statuses]).toEqual(
      expect.arrayContaining(["optimal", algorithm === "search" ? "unknown" : "infeasible"]),
    );
  });

  test(`agrees with ${peer} on mid-sized instances`, async () => {
    const statuses = new Set();
    for (let seed = 0; seed < 30; seed++) {
      const instance = midSizedInstance(seed, rules, { groups: groups ?? [3, 3, 4, 1][seed % 4] });
      const reference = await solve(instance, { ...options, algorithm: peer });
      expectAgreement(algorithm, await solve(instance, options), reference.assignments && reference);
      statuses.add(reference.status);
    }
    expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
  });
});
