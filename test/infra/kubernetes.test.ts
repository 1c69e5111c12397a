import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { SMALL } from "../support/instances.js";
import { startReceiver } from "../support/receiver.js";
import { startApiOnly } from "../support/service.js";

const manifest = readFileSync("infra/kubernetes/worker.yaml", "utf8");

test("the keys that KEDA watches exist while there is work, and not otherwise", async () => {
  const watched = [...manifest.matchAll(/listName: "([^"]+)"/g)].map(([, name]) => name);
  const { client, redis, run, stop } = await startApiOnly();
  let answer = () => {};
  const receiver = await startReceiver((response) => {
    answer = () => response.end();
  });
  onTestFinished(() => stop().then(receiver.stop));
  const present = async () => (await redis.client.keys("*")).filter((key) => watched.includes(key)).sort();
  const keys = (...names: string[]) => names.map((name) => `{fairmatch}:${name}`);

  expect(await present()).toEqual([]);
  const { id } = await client.submit({ instance: SMALL, webhook: { url: receiver.url } });
  expect(await present()).toEqual(keys("owed:solve"));
  await client.cancel(id);
  expect(await present()).toEqual(keys("owed:webhooks", "webhooks:wait"));
  const worker = run(["worker", "--drain"]);
  await receiver.next(id);
  expect(await present()).toEqual(keys("owed:webhooks", "webhooks:active"));
  answer();
  await worker.exited;
  expect(await present()).toEqual([]);
});

test("by KEDA's rules, each job gets a worker, however many webhooks wait", async () => {
  const { triggers, scalingStrategy, maxReplicaCount } = parse(manifest).items[1].spec;
  const { client, redis, stop } = await startApiOnly();
  const receiver = await startReceiver();
  onTestFinished(() => stop().then(receiver.stop));
  const workersWanted = async () => {
    const lists = [];
    for (const { listName, listLength } of triggers.map(({ metadata }) => metadata)) {
      const count = (await redis.client.type(listName)) === "zset" ? "zcard" : "llen";
      const length = await redis.client[count](listName);
      lists.push({ length, workers: length / Number(listLength) });
    }
    const longest = lists.sort((a, b) => b.length - a.length).slice(0, 1);
    const counted = scalingStrategy?.multipleScalersCalculation === "sum" ? lists : longest;
    return Math.min(maxReplicaCount, Math.ceil(counted.reduce((sum, { workers }) => sum + workers, 0)));
  };

  expect(await workersWanted()).toBe(0);
  for (let sent = 0; sent < 30; sent++) {
    await client.cancel((await client.submit({ instance: SMALL, webhook: { url: receiver.url } })).id);
  }
  expect(await workersWanted()).toBe(1);
  for (let sent = 0; sent < 12; sent++) await client.submit({ instance: SMALL });
  expect(await workersWanted()).toBe(13);
});
