import { describe, expect, test } from "vitest";
import { solve, verify } from "../../../solver/index.js";
import { resume } from "../../../solver/start/resume.js";
import { expectBest } from "../support/agreement.js";
import { bestObjectives } from "../support/every-allocation.js";
import { seeds } from "../support/rules.js";
import {
  expectBoundsKept,
  expectNoWorse,
  expectTrueBounds,
  GROUNDS,
  randomStart,
  snapshotsOf,
} from "../support/starts.js";

describe.each(Object.entries(GROUNDS))("on the ground of %s", (_, instanceOf) => {
  test("a solve from a random start finds what exhaustive search does, and is never worse on the way", async () => {
    let started = 0;
    for (const seed of seeds(60)) {
      const instance = instanceOf(seed);
      const start = randomStart(instance, seed);
      if (!start) continue;
      started++;
      const [given, best, seen] = [verify(instance, start), bestObjectives(instance), []];
      const onProgress = (progress) => progress.phase === "reading" || seen.push(progress);
      const options = { start, seed, relativeGap: 0, onProgress };
      expectBest(instance, await solve(instance, options), "auto");
      seen.push(await solve(instance, { ...options, timeLimitSeconds: 1e-6 }));
      for (const report of seen) {
        expectNoWorse(report, given, `seed ${seed}`);
        expectTrueBounds(report, best, `seed ${seed}`);
      }
    }
    expect(started).toBeGreaterThan(15);
  });

  test("so does one that is resumed from any moment of another, and it keeps the bounds", async () => {
    let open = 0;
    for (const seed of seeds(24)) {
      const [instance, options] = [instanceOf(seed), { seed, relativeGap: 0 }];
      const best = bestObjectives(instance);
      for (const saved of await snapshotsOf(instance, options)) {
        const seen = [];
        const onProgress = (progress) => seen.push(progress);
        expectBest(instance, await resume(instance, saved, { ...options, onProgress }), "auto");
        seen.push(await resume(instance, saved, { ...options, timeLimitSeconds: 0 }));
        if (saved.status === "feasible") open++;
        for (const report of best ? [saved, ...seen] : []) {
          expectTrueBounds(report, best, `seed ${seed}`);
          expect(report.toleranceBound ?? 0).toBeGreaterThanOrEqual(
            saved.assignments ? 0 : (saved.toleranceBound ?? 0),
          );
          if (!saved.assignments) continue;
          expectNoWorse(report, saved, `seed ${seed}`);
          expectBoundsKept(report, saved, `seed ${seed}`);
        }
      }
    }
    expect(open).toBeGreaterThan(10);
  });
});
