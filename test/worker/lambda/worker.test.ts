import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { key } from "../../../shared/store/keys.js";
import { verify } from "../../../solver/index.js";
import { call } from "../../support/http.js";
import { endless, SMALL } from "../../support/instances.js";
import type { Env } from "../../support/processes.js";
import { startReceiver } from "../../support/receiver.js";
import { until } from "../../support/until.js";
import { ownRedis } from "../faults/redis/support.js";
import { ownBucket, SOLVED, stage } from "../faults/support.js";
import { ownFunction, SCHEDULED, startInvoker } from "./support.js";

const { instance, options } = endless();

/** An API, and the worker's handler. No invocation may leave anything running. */
async function stageOnLambda(more: Env = {}) {
  const invoker = await startInvoker();
  const env = { ...invoker.env, FAIRMATCH_LEASE_SECONDS: "2", ...more };
  const redis = await ownRedis();
  const staged = await stage(env, redis);
  const worker = await ownFunction("worker", { ...env, REDIS_URL: redis.url });
  const invoke = async (seconds: number) => {
    const { stopReason } = await worker.invoke(SCHEDULED, seconds);
    expect(worker.invocations.at(-1)).toMatchObject({ resources: [], children: [] });
    return stopReason;
  };
  const crashes = () => redis.client.hget(key("totals"), "crashes");
  return { ...staged, redis, invoker, worker, invoke, crashes };
}

test("it does all that is owed, and no more, in each invocation", async () => {
  const { invoke, submit, client, receiver, worker, invoker } = await stageOnLambda();
  expect(await invoke(60)).toBe("drained");
  for (const _ of [1, 2]) {
    const ids = [await submit(), await submit()];
    expect(await invoke(60)).toBe("drained");
    for (const id of ids) expect([await client.job(id), receiver.about(id).length]).toMatchObject([SOLVED, 1]);
  }
  expect(invoker.calls).toBeGreaterThanOrEqual(2);
  expect(worker.output.stderr).toBe("");
});

test.each(["Redis", "a bucket"])("a solve goes on over short invocations, with its progress in %s", async (place) => {
  const bucket = place === "Redis" ? undefined : await ownBucket();
  const { invoke, submit, client, receiver, invoker, crashes } = await stageOnLambda(bucket?.env);
  const id = await submit({ instance, options: { ...options, timeLimitSeconds: 20 } });
  const costs: number[] = [];
  for (let job = await client.job(id); !job.finishedAt; ) {
    const calls = invoker.calls;
    const stopReason = await invoke(12);
    job = await client.job(id);
    costs.push((job.saved ?? job.summary)?.cost as number);
    if (!job.finishedAt) expect([stopReason, job.state, invoker.calls - calls]).toEqual(["out-of-time", "queued", 1]);
  }
  await invoke(10);
  expect(costs.length).toBeGreaterThanOrEqual(3);
  expect(costs).toEqual(costs.toSorted((a, b) => b - a));
  expect(await client.job(id)).toMatchObject({ state: "completed", summary: { stopReason: "time-limit" } });
  expect(verify(instance, await client.result(id))).toMatchObject({ valid: true, cost: costs.at(-1) });
  expect([receiver.about(id).length, await crashes()]).toEqual([1, null]);
  await bucket?.holds(2);
});

test("a question that outlasts its invocations ends at its time limit, with the best answer of any", async () => {
  const { invoke, submit, client } = await stageOnLambda();
  const about = await submit({ instance: generate("teams", 1000) });
  await invoke(60);
  const { id } = await client.whyNot(about, { person: "u0", place: "Team 1", options: { timeLimitSeconds: 10 } });
  await until(async () => (await invoke(12)) === "drained");
  const job = await client.job(id);
  expect(job).toMatchObject({
    state: "completed",
    summary: { stopReason: "time-limit", whyNot: { verdict: "possible" } },
  });
  expect(job.attempts).toBeGreaterThan(1);
});

test("a solve that finds nothing in any invocation still ends at its time limit", async () => {
  const { invoke, submit, client } = await stageOnLambda();
  const places = instance.places?.map((place) => (place.id === "overflow" ? { ...place, capacity: 0 } : place));
  const id = await submit({ instance: { ...instance, places }, options: { timeLimitSeconds: 7 } });
  await until(async () => (await invoke(6)) === "drained");
  const job = await client.job(id);
  expect(job).toMatchObject({ state: "completed", summary: { status: "unknown", stopReason: "time-limit" } });
  expect(job.attempts).toBeGreaterThan(1);
});

test("a job that no invocation is long enough for fails, with what it has saved", async () => {
  const { invoke, submit, redis, expectEnd } = await stageOnLambda();
  const id = await submit({ instance, options });
  await invoke(14);
  expect(Number(await redis.client.hget(key(id), "used"))).toBeGreaterThan(1000);
  await redis.client.hincrby(key(id), "used", 1000 * (options.timeLimitSeconds + 24));
  await invoke(20);
  await expectEnd(id, { state: "failed", error: { code: "timed_out" }, summary: { stopReason: "cancelled" } });
});

test("the next invocation takes over from one that died, and sends a retry that has come due", async () => {
  const { invoke, submit, client, worker, started, crashes, redis } = await stageOnLambda({
    FAIRMATCH_WEBHOOK_RETRY_SECONDS: "15",
  });
  const receiver = await startReceiver((response, count) => response.writeHead(count === 1 ? 500 : 200).end());
  onTestFinished(receiver.stop);
  const id = await submit({ instance, options: { ...options, timeLimitSeconds: 2 }, webhook: { url: receiver.url } });
  const doomed = worker.invoke(SCHEDULED, 60).catch(({ reason }) => reason);
  await started(id);
  await worker.kill();
  expect(await doomed).toBe("died");

  expect(await invoke(25)).toBe("drained");
  expect([await client.job(id), await crashes()]).toMatchObject([{ state: "completed", attempts: 2 }, "1"]);
  expect(receiver.about(id)).toHaveLength(1);
  const dueAt = Number(await redis.client.hget(key(id), "nextAttemptAt"));
  await until(() => Date.now() > dueAt);
  await invoke(10);
  expect(await client.deliveries(id)).toMatchObject({ state: "delivered" });
});

test("an attempt at a silent receiver is cut off in time, and is made again later", async () => {
  const { invoke, submit, client } = await stageOnLambda({ FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: "60" });
  const silent = await startReceiver(() => {});
  onTestFinished(silent.stop);
  const id = await submit({ webhook: { url: silent.url } });
  expect(await invoke(14)).toBe("out-of-time");
  expect(await client.deliveries(id)).toMatchObject({ state: "pending", deliveries: [{ delivered: false }] });
});

test("an outage is not waited out, but left to the schedule", async () => {
  const bucket = await ownBucket();
  const { invoke, submit, redis, invoker, client, crashes } = await stageOnLambda(bucket.env);
  const id = await submit();
  const calls = invoker.calls;
  await bucket.away();
  expect(await invoke(900)).toBe("unavailable");
  await bucket.back();
  await redis.kill();
  expect(await invoke(900)).toBe("unavailable");
  expect(invoker.calls).toBe(calls);
  await redis.restart();
  expect(await invoke(900)).toBe("drained");
  expect([await client.job(id), await crashes()]).toMatchObject([SOLVED, null]);
});

test("an invocation erases what has expired", async () => {
  const bucket = await ownBucket();
  const { invoke, submit, client, api } = await stageOnLambda({ ...bucket.env, FAIRMATCH_RETENTION_SECONDS: "8" });
  const id = await submit();
  await invoke(60);
  const { expiresAt } = await client.job(id);
  await api.stop();
  await until(() => Date.now() > Date.parse(expiresAt as string));
  expect(await bucket.keys()).toHaveLength(2);
  await invoke(60);
  expect(await bucket.keys()).toEqual([]);
});

test("the API wakes one worker for work that arrives, and a worker with a backlog another", async () => {
  const { url, invoke, submit, client, invoker, api, started } = await stageOnLambda();
  await client.validate(SMALL);
  expect(invoker.calls).toBe(0);
  const [long, next] = [await submit({ instance, options }), await submit()];
  expect(invoker.calls).toBe(1);

  const invoked = invoke(60);
  await started(long);
  await until(() => invoker.calls === 2);
  await client.delete(long);
  expect([await invoked, await client.job(next)]).toMatchObject(["drained", SOLVED]);

  await invoke(60);
  const calls = invoker.calls;
  await client.resend(next);
  expect(invoker.calls).toBe(calls + 1);
  await invoke(60);
  invoker.status = 403;
  expect((await call(`${url}/v1/jobs`, { json: { instance: SMALL } })).status).toBe(202);
  await api.said(/FAIRMATCH_WORKER_FUNCTION could not be invoked/);
});
