import { expect, test } from "vitest";
import { key } from "../../../../shared/store/keys.js";
import { readMemory } from "../../../../shared/store/memory.js";
import { script } from "../../../../shared/store/script.js";
import { call } from "../../../support/http.js";
import type { Env } from "../../../support/processes.js";
import type { RedisProcess } from "../../../support/redis.js";
import { until } from "../../../support/until.js";
import { SOLVED, stage } from "../support.js";
import { deadPort, replicated, startCluster, startSentinelGroup } from "./groups.js";
import { readiness, storeAt } from "./support.js";

/** Kills the primary under one running job and two queued ones. Each ends once, and the replica takes over in all. */
async function expectFailover(
  REDIS_URL: string,
  { primary, replica, env }: { primary: RedisProcess; replica: RedisProcess; env?: Env },
) {
  const { url, addHeldWorker, submit, started, expectEnd, receiver } = await stage({ ...env, REDIS_URL }, replica);
  expect((await readiness(url)).body).toEqual({ status: "ok" });
  const worker = await addHeldWorker();
  const ids = [await submit(), await submit(), await submit()];
  await started(ids[0]);
  await replica.client.config("SET", "maxmemory-policy", "allkeys-lfu");
  await replicated(primary);

  await primary.kill();
  worker.release();
  for (const id of ids) await expectEnd(id, { ...SOLVED, attempts: 1 });
  await expectEnd(await submit(), SOLVED);
  expect(receiver.received).toHaveLength(4);
  expect((await call(`${url}/metrics`)).text).toContain('fairmatch_jobs_ended_total{state="completed"} 4');
  expect((await readiness(url)).body.warnings).toEqual([expect.stringContaining("allkeys-lfu")]);
}

const subscribers = async ({ client }: RedisProcess) => Number((await client.pubsub("NUMSUB", key("changes")))[1]);

test("with Sentinel, over TLS and past a dead sentinel, all jobs outlive the primary", async () => {
  const group = await startSentinelGroup(true);
  const sentinels = `localhost:${await deadPort()},localhost:${group.sentinelPort}`;
  await expectFailover(`rediss+sentinel://${sentinels}/main/2?sentinelPassword=watch`, group);
  expect(await group.replica.client.info("keyspace")).toContain("db2:");
  await until(() => subscribers(group.replica));
});

test("a URL that is wrong for a sentinel is told what to write", async () => {
  const host = `127.0.0.1:${(await startSentinelGroup()).sentinelPort}`;
  for (const [url, advice] of [
    [`redis://:watch@${host}`, "redis+sentinel://HOST:PORT,HOST:PORT/main"],
    [`redis+sentinel://${host}/main`, "?sentinelPassword="],
    [`redis+sentinel://${host}/other?sentinelPassword=watch`, "the primary's name"],
  ]) {
    expect(await (await storeAt(url)).checks.run()).toEqual({ fault: expect.stringContaining(advice) });
  }
});

test("with Cluster, over TLS and past a dead node, all jobs outlive the primary", async () => {
  const group = await startCluster(true);
  await expectFailover(`rediss+cluster://localhost:${await deadPort()},localhost:${group.others[0].front}`, group);
  await until(async () => (await Promise.all([group.replica, ...group.others].map(subscribers))).includes(1));
});

test("a plain URL of the primary finds the rest of its cluster", async () => {
  const group = await startCluster();
  await expectFailover(group.primary.url, group);
});

test("a plain URL of another node finds our shard, and no script runs while that is half moved", async () => {
  const { primary, others, slot } = await startCluster();
  await primary.client.config("SET", "maxmemory", "100mb");
  const store = await storeAt(others[0].url);
  expect((await readMemory(store)).most).toBe(100 * 2 ** 20);
  const countTwice = script<number>("call('INCR', key('sequence')) return call('INCR', key('second'))");
  expect(await countTwice(store.redis)).toBe(1);

  const target = others[1];
  const [from, to] = [await primary.client.cluster("MYID"), await target.client.cluster("MYID")];
  const migrate = (keys: string[]) =>
    primary.client.call("MIGRATE", "127.0.0.1", target.port, "", 0, 5000, "KEYS", ...keys);
  await target.client.cluster("SETSLOT", slot, "IMPORTING", from);
  await primary.client.cluster("SETSLOT", slot, "MIGRATING", to);
  await migrate([key("second")]);
  await expect(countTwice(store.redis)).rejects.toMatchObject({ code: "storage_unavailable" });

  await migrate(await primary.client.keys("*"));
  for (const { client } of [target, others[0]]) await client.cluster("SETSLOT", slot, "NODE", to);
  expect(await until(() => countTwice(store.redis).catch(() => 0))).toBe(2);
  expect([await store.redis.get(key("sequence")), (await readMemory(store)).most]).toEqual(["2", 0]);
});
