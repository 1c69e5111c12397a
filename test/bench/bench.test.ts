import { createHash } from "node:crypto";
import { devNull } from "node:os";
import fc from "fast-check";
import { expect, test } from "vitest";
import { contradiction, faultsOf } from "../../bench/answers.js";
import { baseline } from "../../bench/baseline/baseline.js";
import { FAMILIES, generate } from "../../bench/families.js";
import { verdictOf } from "../../bench/targets.js";
import { timeProcess } from "../../bench/timed-process.js";
import { exhaustive } from "../solver/support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../solver/support/instances.js";

test("the families do not change, so that figures stay comparable", () => {
  const instances = JSON.stringify(FAMILIES.map((family) => generate(family, 500, 2)));
  expect(createHash("sha256").update(instances).digest("hex").slice(0, 16)).toBe("2be9455759bcf023");
});

test("the baseline agrees with exhaustive search", async () => {
  const instances = fc.sample(smallInstances(ALL_RULES), { seed: 5, numRuns: 80 });
  for (const instance of instances.filter(({ people }) => people.length > 0)) {
    const answer = await baseline(instance, "HiGHS", 30);
    const best = exhaustive(instance);
    expect(answer.status).toBe(best ? "optimal" : "infeasible");
    expect(faultsOf(instance, answer)).toEqual([]);
    if (best) expect(contradiction(answer, { status: "optimal", ...best })).toBeUndefined();
  }
});

test.each([
  [{ status: "infeasible" }, "there is no matching"],
  [{ status: "optimal", tolerance: 4, cost: 1 }, "no tolerance below 4 works"],
  [{ status: "feasible", tolerance: 3, cost: 120, costBound: 101 }, "no matching costs less than 101"],
  [{ status: "optimal", tolerance: 3, cost: 100.001 }, undefined],
  [{ status: "optimal", tolerance: 2, cost: 500 }, undefined],
  [{ status: "feasible", tolerance: 9, toleranceBound: 3, cost: 500 }, undefined],
  [{ status: "unknown" }, undefined],
])("a matching of tolerance 3 and cost 100 is held against %j", (claim, disproved) => {
  expect(contradiction(claim, { status: "feasible", tolerance: 3, cost: 100 })).toBe(disproved);
});

test.each([
  [100_000, "optimal", { name: "HiGHS", seconds: 60 }, true],
  [100_000, "optimal", { name: "HiGHS", seconds: 59 }, false],
  [100_000, "feasible", { name: "HiGHS", seconds: 60 }, false],
  [1_000_000, "optimal", { name: "JSON.parse", seconds: 0.5 }, true],
  [1_000_000, "optimal", { name: "JSON.parse", seconds: 0.4 }, false],
  [10_000, "optimal", { name: "HiGHS", seconds: 60 }, undefined],
])("city at %i, %s in 2 s, against %j meets its target: %s", (size, status, reference, met) => {
  const product = { seconds: 2, answer: { status } };
  expect(verdictOf({ origin: { family: "city", size }, product, references: [reference], faults: [] })?.met).toBe(met);
});

test("a process that overruns is killed", async () => {
  const timing = await timeProcess([process.execPath, "-e", "for (;;);"], devNull, 0.2);
  expect(timing).toMatchObject({ killed: true, exitCode: null });
});
