import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { solve, verify } from "../../../solver/index.js";
import { resume } from "../../../solver/start/resume.js";
import { endless } from "../../support/instances.js";
import { expectBoundsKept, expectNoWorse } from "../support/starts.js";

const { instance } = endless();

test("onBest gets a verified result that can be resumed, and no call overlaps one that is not over", async () => {
  const controller = new AbortController();
  const seen = [];
  const onBest = async (result) => {
    seen.push(result);
    await sleep(1200);
    controller.abort();
  };
  const last = await solve(instance, { signal: controller.signal, onBest });
  expect(seen).toHaveLength(1);
  const [saved] = seen;
  expect(Object.entries(saved).slice(0, 2)).toEqual([
    ["status", "feasible"],
    ["stopReason", "cancelled"],
  ]);
  expect(Object.keys(saved)).toEqual(Object.keys(last));
  expect(verify(instance, saved).faults).toEqual([]);

  const resumed = await resume(instance, JSON.parse(JSON.stringify(saved)), { timeLimitSeconds: 0.3 });
  expect(resumed.stopReason).toBe("time-limit");
  expectNoWorse(resumed, saved);
  expectBoundsKept(resumed, saved);
});

test("an error in onBest rejects the solve, and the next one works", async () => {
  const onBest = () => Promise.reject(new Error("full disk"));
  await expect(solve(instance, { onBest })).rejects.toThrow("full disk");
  expect((await solve(generate("sparse", 100, 1))).status).toBe("optimal");
});
