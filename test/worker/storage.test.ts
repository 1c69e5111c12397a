import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import type { ApiError, FairmatchClient, Instance } from "../../client/index.js";
import { SMALL } from "../support/instances.js";
import { startRedisProcess } from "../support/redis.js";
import { until } from "../support/until.js";
import { SOLVED, stageOfTenants } from "./faults/support.js";

/** Text that does not pack well. */
const noise = (seed: number, length: number) =>
  createHash("shake256", { outputLength: length }).update(`${seed}`).digest("base64").slice(0, length);

/** It and its result each pack to about so many kilobytes. */
const bulky = (kilobytes: number): Instance => ({
  places: [{ id: "v" }],
  people: Array.from({ length: kilobytes }, (_, person) => ({ id: noise(person, 1330) })),
});

/** It packs to about 40 KB, and its result to that much for each place. */
const swelling = (places: number): Instance => ({
  places: Array.from({ length: places }, (_, id) => ({ id })),
  people: Array.from({ length: 40 }, (_, id) => ({ id, group: noise(id, 1330) })),
});

async function fill(client: FairmatchClient, instance: Instance) {
  const ids: string[] = [];
  for (;;) {
    const answer = await client.submit({ instance }, { idempotencyKey: `${ids.length}` }).catch((e: ApiError) => e);
    if (!("id" in answer)) return { ids, refusal: answer };
    ids.push(answer.id);
  }
}

test("FAIRMATCH_MAX_STORED_MB refuses one tenant's new jobs, and loses none that were accepted", async () => {
  const { a, b, addWorker, redis } = await stageOfTenants({ FAIRMATCH_MAX_STORED_MB: "1" });
  await expect(a.submit({ instance: bulky(1100) })).rejects.toMatchObject({ status: 422, code: "limit_exceeded" });
  const { ids, refusal } = await fill(a, bulky(300));
  expect([ids.length, refusal]).toMatchObject([3, { status: 429, code: "quota_exceeded" }]);
  expect((await a.submit({ instance: bulky(300) }, { idempotencyKey: "0" })).id).toBe(ids[0]);
  expect(await redis.client.keys("*:instance")).toHaveLength(3);

  const rush = await Promise.allSettled(Array.from({ length: 40 }, () => b.submit({ instance: bulky(40) })));
  expect(rush.filter(({ status }) => status === "fulfilled").length).toBeCloseTo(24, -0.5);

  await addWorker();
  for (const id of ids) expect((await a.wait(id)).state).toBe("completed");
  await a.delete(ids[0]);
  await expect(a.submit({ instance: SMALL })).rejects.toMatchObject({ code: "quota_exceeded" });
  await a.delete(ids[1]);
  expect((await a.submit({ instance: SMALL })).state).toBe("queued");
});

test("what expires is taken off the tenant's account", async () => {
  const { a, addWorker, redis } = await stageOfTenants({ FAIRMATCH_RETENTION_SECONDS: "1" });
  await a.submitBatch({ jobs: [{ instance: SMALL }] });
  const accounts = () => redis.client.exists("{fairmatch}:stored", "{fairmatch}:charges");
  expect(await accounts()).toBe(2);
  await addWorker();
  await until(async () => (await accounts()) === 0);
});

test("with no cap, a tenant that fills Redis leaves room for another's small jobs", async () => {
  const { a, b, addWorker } = await stageOfTenants({}, await startRedisProcess("--maxmemory", "30mb"));
  const { ids, refusal } = await fill(a, bulky(1000));
  expect(refusal).toMatchObject({ status: 503, code: "storage_full" });
  expect(ids.length).toBeGreaterThan(12);
  expect((await a.submit({ instance: bulky(1000) }, { idempotencyKey: "0" })).id).toBe(ids[0]);

  // Nor can its results take that room, or the solver.
  const worker = await addWorker();
  await worker.said(/no room for the job's result/);
  expect(await b.wait((await b.submit({ instance: SMALL })).id)).toMatchObject(SOLVED);

  const [waiting] = (await a.list({ state: "running" })).jobs;
  for (const id of ids) if (id !== waiting.id) await a.delete(id);
  expect(await a.wait(waiting.id)).toMatchObject({ state: "completed", attempts: 1 });
});

test("a result that cannot be stored leaves nothing behind", async () => {
  const redis = await startRedisProcess("--maxmemory", "12mb");
  const { a, addWorker } = await stageOfTenants({ FAIRMATCH_LEASE_SECONDS: "600" }, redis);
  await addWorker();
  const { id } = await a.submit({ instance: swelling(400) });
  expect(await a.wait(id)).toMatchObject({ state: "failed", error: { code: "storage_full" } });
  expect((await redis.client.keys(`*${id}:*`)).filter((key) => !key.includes(":solve:"))).toEqual([
    `{fairmatch}:${id}:instance`,
  ]);
  expect(await a.wait((await a.submit({ instance: SMALL })).id)).toMatchObject(SOLVED);
});

test("a result that is waiting for room is not lost with its worker", async () => {
  const { a, addWorker } = await stageOfTenants({ FAIRMATCH_MAX_STORED_MB: "1" });
  const { jobs } = await a.submitBatch({ jobs: Array(2).fill({ instance: swelling(35) }) });
  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    const worker = await addWorker();
    await worker.said(/no room for the job's result/);
    await worker.stop(signal);
  }
  await a.delete(jobs[0].id);
  await addWorker();
  expect(await a.wait(jobs[1].id)).toMatchObject({ state: "completed", attempts: 3 });
});
