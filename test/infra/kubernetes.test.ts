import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { SMALL } from "../support/instances.js";
import { startReceiver } from "../support/receiver.js";
import { startApiOnly } from "../support/service.js";

test("the keys that KEDA watches exist while there is work, and not otherwise", async () => {
  const manifest = readFileSync("infra/kubernetes/worker.yaml", "utf8");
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
