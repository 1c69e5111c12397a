import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import type { Job } from "../../../client/index.js";
import { verify } from "../../../solver/index.js";
import { endless } from "../../support/instances.js";
import { childrenOf } from "../../support/processes.js";
import { until } from "../../support/until.js";
import { stage } from "./support.js";

const { instance, options } = endless();

/** A job that has saved an allocation, on a worker that is still improving it. */
async function stageSaved() {
  const staged = await stage();
  const { client, redis } = staged;
  const worker = await staged.addWorker();
  const id = await staged.submit({ instance, options });
  await until(async () => (await client.job(id)).saved);
  const record = `{fairmatch}:${id}`;
  return {
    ...staged,
    worker,
    id,
    savedCost: async () => (await client.job(id)).saved?.cost as number,
    /** Leaves the job no time, so that it can only end with what it has saved. */
    useUpTime: () => redis.client.hincrby(record, "spent", 1000 * options.timeLimitSeconds),
    editSaved: async (edit: (bytes: Buffer) => Buffer) =>
      redis.client.hset(
        `${record}:result`,
        0,
        edit((await redis.client.hgetBuffer(`${record}:result`, "0")) as Buffer),
      ),
    expectAllocation: async ({ summary, saved }: Job, cost: number) => {
      expect([summary?.status, saved]).toEqual(["feasible", undefined]);
      expect(verify(instance, await client.result(id))).toMatchObject({ valid: true, cost: summary?.cost });
      expect(summary?.cost).toBeLessThanOrEqual(cost);
    },
  };
}

test.each(["SIGTERM", "SIGKILL"] as const)("after %s the next worker goes on from there", async (signal) => {
  const { worker, id, client, addWorker, savedCost, started } = await stageSaved();
  const before = await until(async () => {
    const { progress } = await client.job(id);
    return progress && progress.elapsedSeconds > 2 && progress;
  });
  await worker.stop(signal);
  const cost = await savedCost();
  if (signal === "SIGTERM") expect(cost).toBeLessThanOrEqual(before.cost as number);

  await addWorker();
  await started(id, 2);
  const after = await until(async () => {
    const { progress } = await client.job(id);
    expect(progress?.elapsedSeconds).toBeGreaterThan(1.5);
    return progress?.cost !== undefined && progress;
  });
  expect(after.cost).toBeLessThanOrEqual(cost);
});

test("a job with no time left ends with what it has saved", async () => {
  const { worker, id, addWorker, savedCost, useUpTime, expectEnd, expectAllocation } = await stageSaved();
  await worker.stop();
  const cost = await savedCost();
  await useUpTime();
  await addWorker();
  await expectAllocation(await expectEnd(id, { state: "completed", summary: { stopReason: "time-limit" } }), cost);
});

test("a job that is cancelled between two workers returns what it has saved, and not before", async () => {
  const { worker, id, client, savedCost, expectAllocation } = await stageSaved();
  await worker.stop();
  await expect(client.result(id)).rejects.toMatchObject({ code: "result_not_ready" });
  const cost = await savedCost();
  const job = await client.cancel(id);
  expect(job).toMatchObject({ state: "cancelled", summary: { stopReason: "cancelled", cost } });
  await expectAllocation(job, cost);
});

test("a job that dies for the last time returns what it has saved", async () => {
  const { worker, id, savedCost, started, expectEnd, expectAllocation, client, noTraceOf } = await stageSaved();
  const cost = await savedCost();
  for (const attempt of [1, 2, 3]) {
    await started(id, attempt);
    process.kill(await until(() => childrenOf(worker.pid)[0]), "SIGKILL");
  }
  await expectAllocation(await expectEnd(id, { state: "failed", error: { code: "solver_crashed" } }), cost);
  await client.delete(id);
  await noTraceOf(id);
});

test.each([
  ["is damaged", (bytes: Buffer) => bytes.subarray(0, 100)],
  ["breaks a rule", (bytes: Buffer) => gzipSync(`${gunzipSync(bytes)}`.replace(/"place":"0-bin\d"/, '"place":"bin0"'))],
])("saved progress that %s is dropped, and the job starts afresh", async (_, edit) => {
  const { worker, id, client, addWorker, editSaved, useUpTime, expectEnd, expectAllocation } = await stageSaved();
  await worker.stop();
  await Promise.all([editSaved(edit), useUpTime()]);
  await (await addWorker()).said(/failed verification/);
  await until(async () => (await client.job(id)).progress?.cost !== undefined);
  await client.cancel(id);
  await expectAllocation(await expectEnd(id, { state: "cancelled" }), Infinity);
});
