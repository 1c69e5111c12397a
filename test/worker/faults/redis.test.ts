import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../../../shared/service/listen.js";
import { call } from "../../support/http.js";
import { pinned, SMALL } from "../../support/instances.js";
import { type TestProcess, urlOf } from "../../support/processes.js";
import { startRedisProcess } from "../../support/redis.js";
import { until } from "../../support/until.js";
import { SOLVED, stage } from "./support.js";

async function expectUnavailable(answer: ReturnType<typeof call>, code: string) {
  const { status, body, headers } = await answer;
  expect([status, body.code]).toEqual([503, code]);
  expect(Number(headers.get("retry-after"))).toBeGreaterThan(0);
}

test("while Redis is away the API says so, and afterwards everything goes on by itself", async () => {
  const redis = await startRedisProcess();
  const { url, run, addHeldWorker, submit, started, expectEnd } = await stage({}, redis);
  const worker = await addHeldWorker();
  const ids = [await submit(), await submit()];
  await started(ids[0]);
  const stream = await fetch(`${url}/v1/jobs/${ids[1]}/events`);

  await redis.kill();
  worker.release();
  await expectUnavailable(call(`${url}/v1/jobs`, { json: { instance: SMALL } }), "storage_unavailable");
  await expectUnavailable(call(`${url}/readyz`), "storage_unavailable");
  expect((await call(`${url}/healthz`)).status).toBe(200);
  expect((await call(`${url}/metrics`)).text).toContain("fairmatch_redis_up 0");
  const lateApi = await urlOf(run(["api"]));
  const lateWorker = run(["worker", "--health"], { FAIRMATCH_LOG_LEVEL: "info" });
  const health = await urlOf(lateWorker);
  expect([(await call(`${health}/healthz`)).status, (await call(`${health}/readyz`)).status]).toEqual([200, 503]);

  await redis.restart();
  for (const id of ids) await expectEnd(id, SOLVED);
  expect(await stream.text()).toContain("event: completed");
  await until(async () => (await call(`${health}/readyz`)).status === 200);
  await until(async () => (await call(`${lateApi}/readyz`)).status === 200);
  for (const alone of [lateWorker, worker]) {
    const other = alone === worker ? lateWorker : worker;
    if (alone === worker) process.kill(worker.pid, "SIGCONT");
    process.kill(other.pid, "SIGSTOP");
    const { body } = await call(`${lateApi}/v1/jobs`, { json: { instance: SMALL } });
    await alone.said(new RegExp(`${body.id}.*job completed`));
  }
});

test("a worker stops promptly while Redis is away", async () => {
  const redis = await startRedisProcess();
  const { api, addHeldWorker, submit, started } = await stage({}, redis);
  const worker = await addHeldWorker();
  await started(await submit());
  await redis.kill();
  expect((await Promise.all([worker.stop(), api.stop()])).map(({ code }) => code)).toEqual([0, 0]);
});

test("a full Redis refuses new jobs, lets old ones be read and erased, and loses none", async () => {
  const redis = await startRedisProcess();
  const { url, addHeldWorker, submit, started, client, expectEnd } = await stage({}, redis);
  const worker = await addHeldWorker();
  const [running, queued, cancelled, deleted] = [await submit(), await submit(), await submit(), await submit()];
  await started(running);

  await redis.client.config("SET", "maxmemory", "1");
  worker.release();
  await expectUnavailable(call(`${url}/v1/jobs`, { json: { instance: SMALL } }), "storage_full");
  expect((await client.cancel(cancelled)).state).toBe("cancelled");
  await client.delete(deleted);
  await worker.said(/the queue reported an error/);
  expect((await client.list()).jobs).toHaveLength(3);

  await redis.client.config("SET", "maxmemory", "0");
  for (const id of [running, queued]) await expectEnd(id, SOLVED);
  await expectEnd(cancelled, { state: "cancelled" });
});

test("a nearly full Redis keeps its last room for the jobs that it has accepted", async () => {
  const redis = await startRedisProcess();
  const { url, addWorker, submit, expectEnd } = await stage({}, redis);
  const id = await submit();
  await redis.client.set("ballast", Buffer.alloc(42 * 2 ** 20));
  await redis.client.config("SET", "maxmemory", "52mb");
  await expectUnavailable(call(`${url}/v1/jobs`, { json: { instance: SMALL } }), "storage_full");
  await addWorker();
  await expectEnd(id, SOLVED);
});

/** Relays a process's connections to Redis, and kills the process in place of relaying a command that holds `marker`. */
async function killerAt(marker: string, redisUrl: string, victim: () => TestProcess) {
  const { hostname, port } = new URL(redisUrl);
  const relay = createServer((socket) => {
    const upstream = connect(Number(port), hostname).on("error", () => {});
    upstream.pipe(socket);
    socket.on("error", () => {}).on("close", () => upstream.destroy());
    socket.on("data", (data) => {
      if (!data.includes(marker)) return upstream.write(data);
      socket.pause();
      void victim().stop("SIGKILL");
    });
  });
  onTestFinished(() => void relay.close());
  return (await listen(relay, "127.0.0.1", 0)).replace("http", "redis");
}

test("a job whose API dies between storing and queueing is solved, and found again by its key", async () => {
  const { url, redis, run, addWorker, receiver, expectEnd } = await stage();
  const doomed: TestProcess = run(["api"], { REDIS_URL: await killerAt("solve:prioritized", redis.url, () => doomed) });
  const request = { json: { instance: SMALL, webhook: { url: receiver.url } }, headers: { "idempotency-key": "k" } };
  await expect(call(`${await urlOf(doomed)}/v1/jobs`, request)).rejects.toThrow("fetch failed");

  const again = await call(`${url}/v1/jobs`, request);
  expect(again.headers.get("idempotent-replayed")).toBe("true");
  await addWorker();
  await expectEnd(again.body.id, SOLVED);
});

test("an API that dies before it has recorded a job leaves only data that expires", async () => {
  const { redis, run, client } = await stage();
  const doomed: TestProcess = run(["api"], { REDIS_URL: await killerAt("mostQueued", redis.url, () => doomed) });
  // A small instance would travel with the record.
  const json = { instance: pinned(20_000) };
  await expect(call(`${await urlOf(doomed)}/v1/jobs`, { json })).rejects.toThrow("fetch failed");
  expect((await client.list()).jobs).toEqual([]);
  const [staged, ...others] = await redis.client.keys("*job_*");
  expect(others).toEqual([]);
  expect(await redis.client.ttl(staged)).toBeGreaterThan(0);
});

test("a webhook whose worker dies between ending the job and queueing it is still sent", async () => {
  const { redis, run, addWorker, submit, expectEnd } = await stage();
  const doomed: TestProcess = run(["worker"], { REDIS_URL: await killerAt("webhooks:id", redis.url, () => doomed) });
  const id = await submit();
  await doomed.exited;
  await addWorker();
  await expectEnd(id, { ...SOLVED, attempts: 1 });
});

test("a job whose lock lapses, as after a long outage, stays with its live worker", async () => {
  const { redis, addHeldWorker, addWorker, submit, started, expectEnd } = await stage({ FAIRMATCH_LEASE_SECONDS: "8" });
  const holder = await addHeldWorker();
  const id = await submit();
  await started(id);
  await redis.client.del(`{fairmatch}:solve:${id}:lock`);
  await addWorker();
  await until(() => redis.client.hexists(`{fairmatch}:solve:${id}`, "stc"), "the ticket to stall");
  await until(async () => !(await redis.client.hexists(`{fairmatch}:solve:${id}`, "stc")), "the other worker to pass");
  holder.release();
  await expectEnd(id, { ...SOLVED, attempts: 1 });
});
