/** The two handlers, each in a process of its own, and no other worker. */
import { randomBytes } from "node:crypto";
import { get, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { FairmatchClient, verifyWebhook } from "../../../client/index.js";
import { key } from "../../../shared/store/keys.js";
import { verify } from "../../../solver/index.js";
import { call, formOf } from "../../support/http.js";
import { pinned, SMALL } from "../../support/instances.js";
import { functionUrl, loadBalancer, type Shape } from "../../support/lambda-events.js";
import { startGateway } from "../../support/lambda-gateway.js";
import { startReceiver } from "../../support/receiver.js";
import { startService, WEBHOOK_SECRET } from "../../support/service.js";
import { until } from "../../support/until.js";
import { ownRedis } from "../faults/redis/support.js";
import { ownBucket } from "../faults/support.js";
import { ownFunction, startInvoker } from "./support.js";

const KEYS = { FAIRMATCH_API_KEYS: "school:key" };
const authorization = "Bearer key";

async function stageServerless(shape: Shape) {
  const [redis, bucket, invoker] = await Promise.all([ownRedis(), ownBucket(), startInvoker()]);
  const env = { ...invoker.env, ...bucket.env, ...KEYS, REDIS_URL: redis.url };
  const [api, worker] = await Promise.all([ownFunction("api", env), ownFunction("worker", env)]);
  const invoked: Promise<unknown>[] = [];
  invoker.onCall = () => invoked.push(worker.invoke({}, 900).catch((error) => error));
  const gateway = await startGateway(api, shape, 300);
  onTestFinished(gateway.stop);
  return { redis, bucket, gateway, invoked, client: new FairmatchClient({ url: gateway.url, apiKey: "key" }) };
}

test("a million people go from an upload to a signed webhook and a verified download", {
  timeout: 600_000,
}, async () => {
  const { redis, bucket, gateway, invoked, client } = await stageServerless(loadBalancer());
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const instance = generate("city", 1_000_000);
  const { id } = await client.submit({ instance, options: { timeLimitSeconds: 400 }, webhook: { url: receiver.url } });
  expect(await Promise.all(invoked)).toEqual([{ stopReason: "drained" }]);

  const [{ body, headers }, ...others] = receiver.received;
  const completed = { type: "job.completed", data: { id, attempts: 1, summary: { status: "optimal" } } };
  expect([verifyWebhook(WEBHOOK_SECRET, body, headers), others]).toMatchObject([completed, []]);
  const result = await client.result(id);
  expect([verify(instance, result).valid, result.assignments?.length]).toEqual([true, 1_000_000]);
  expect(gateway.seen.at(-1)?.status).toBe(303);
  expect(Math.max(...gateway.seen.map(({ bytes }) => bytes))).toBeLessThan(100);

  const ofJob = await redis.client.keys(`*${id}*`);
  expect(ofJob.sort()).toEqual([key(id), key(id, "deliveries")]);
  await client.delete(id);
  expect(await bucket.keys()).toEqual([]);
});

test("what is too large for the host comes by a redirect, in each format, and also for a job in Redis", async () => {
  const { redis, bucket, gateway, client } = await stageServerless(loadBalancer());
  const instance = pinned(250_000);
  const before = await startService(KEYS, redis);
  onTestFinished(before.stop);
  const inRedis = (await before.client.wait((await before.client.submit({ instance })).id)).id;
  await before.worker.stop();
  const inBucket = (await client.wait((await client.submit({ instance })).id)).id;
  const streaming = await startService({ ...KEYS, ...bucket.env }, redis);
  onTestFinished(streaming.stop);

  const download = async (url: string, headers = {}) => {
    const response = await new Promise<IncomingMessage>((got) => get(url, { headers }, got));
    return { status: response.statusCode, headers: response.headers, bytes: await buffer(response) };
  };
  for (const [id, path, encoding] of [
    [inBucket, "result", "gzip"],
    [inBucket, "result", "identity"],
    [inBucket, "result?format=csv", "gzip"],
    [inBucket, "result?format=xlsx", "gzip"],
    [inRedis, "instance", "gzip"],
    [inRedis, "result?format=csv", "identity"],
  ]) {
    const ask = (api: string) =>
      download(`${api}/v1/jobs/${id}/${path}`, { authorization, "accept-encoding": encoding });
    const [redirect, again] = [await ask(gateway.url), await ask(gateway.url)];
    const [link, sameLink] = [redirect, again].map(({ headers }) => `${headers.location}`);
    expect([redirect.status, sameLink.split("?")[0]], path).toEqual([303, link.split("?")[0]]);
    const file = await download(link);
    if (path.endsWith("xlsx")) {
      expect(file.bytes.subarray(-22, -18)).toEqual(Buffer.from("PK\x05\x06"));
      expect(file.headers["content-disposition"]).toBe(`attachment; filename="${id}.xlsx"`);
      continue;
    }
    const streamed = await ask(streaming.url);
    for (const name of ["content-type", "content-encoding", "content-disposition"]) {
      expect(file.headers[name], `${name} of ${path}`).toBe(streamed.headers[name]);
    }
    expect(file.bytes.equals(streamed.bytes), path).toBe(true);
  }
  expect(
    (await call(`${gateway.url}/v1/jobs/${inBucket}/result?format=csv&table=summary`, { key: "key" })).status,
  ).toBe(200);

  await bucket.holds(7);
  await client.delete(inRedis);
  await bucket.holds(5);
  for (const copy of await redis.client.zrangebyscore(key("erasing"), 0, Date.now() + 3_600_000)) {
    await redis.client.zadd(key("erasing"), 0, copy);
  }
  await bucket.holds(2);
  expect((await client.resultCsv(inBucket)).length).toBeGreaterThan(1_000_000);
  await client.delete(inBucket);
  expect(await bucket.keys()).toEqual([]);
});

test("a job from tables is run again, and its source and its table of people come by a redirect", async () => {
  const { bucket, gateway, client } = await stageServerless(loadBalancer());
  const rows = Array.from({ length: 2000 }, (_, id) => `${id},x,y,${randomBytes(600).toString("hex")}\n`);
  const people = `id,choice 1,choice 2,essay\n${rows.join("")}`;
  const first = await client.wait((await client.submit(formOf({ people: ["p.csv", people], groupColumn: "none" }))).id);
  const { id } = await client.wait(
    (await client.rerun(first.id, { keep: true, pins: [{ person: 0, place: "y" }] })).id,
  );
  await client.delete(first.id);
  expect([(await client.source(id)).pins.length, gateway.seen.at(-1)?.status]).toEqual([1, 303]);
  const table = Buffer.from(await client.resultCsv(id, { table: "people" })).toString();
  expect([table.split("\r\n")[1], gateway.seen.at(-1)?.status]).toEqual([`${rows[0].trim()},y,2`, 303]);
  await client.delete(id);
  expect(await bucket.keys()).toEqual([]);
});

test("objects that the API could not erase are erased by the worker that it wakes", async () => {
  const { bucket, client, invoked } = await stageServerless(functionUrl());
  const { id } = await client.wait((await client.submit({ instance: SMALL })).id);
  await Promise.all(invoked);
  bucket.silence();
  const deleted = client.delete(id);
  await until(() => invoked.length === 2);
  await bucket.back();
  await Promise.all([deleted, ...invoked]);
  expect(await bucket.keys()).toEqual([]);
});
