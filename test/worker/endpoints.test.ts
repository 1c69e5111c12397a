import type { ServerResponse } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import type { FairmatchClient } from "../../client/index.js";
import { webhookEventSchema } from "../../shared/service/webhook.js";
import { ATTEMPTS_AT_ONCE, type Holders, Slots } from "../../worker/webhooks/slots.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startReceiver } from "../support/receiver.js";
import { until } from "../support/until.js";
import { stageOfTenants } from "./faults/support.js";

async function stageReceiver(answer: (response: ServerResponse, path: string) => unknown) {
  const staged = await stageOfTenants({ FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: "60" });
  const receiver = await startReceiver((response) => answer(response, response.req.url as string));
  onTestFinished(receiver.stop);
  return {
    ...staged,
    receiver,
    /** Jobs that end at once, each with a webhook to a path of the receiver. */
    owe: async (client: FairmatchClient, ...paths: string[]) => {
      const jobs = paths.map((path) => ({ instance: SMALL, webhook: { url: receiver.url + path } }));
      const batch = await client.submitBatch({ jobs });
      await client.cancelBatch(batch.id);
      return batch.jobs.map(({ id }) => id);
    },
    logOf: async (id: string, method = "GET") =>
      (await call(`${staged.url}/v1/jobs/${id}/deliveries`, { key: "key-a", method })).body,
  };
}

test("a silent receiver holds up only its own endpoint, and loses nothing when a worker dies", async () => {
  let isSilent = true;
  const { a, b, owe, receiver, addWorker, redis } = await stageReceiver(
    (response, path) => (isSilent && path.startsWith("/silent")) || response.end(),
  );
  const ids = await owe(a, ...Array.from({ length: 120 }, (_, index) => `/silent?job=${index}`));
  const worker = await addWorker();
  await until(async () => (await redis.client.hlen("{fairmatch}:parked")) >= 70);
  for (const client of [a, b]) await receiver.next((await owe(client, "/other"))[0]);
  expect(receiver.received).toHaveLength(52);

  await worker.stop("SIGKILL");
  isSilent = false;
  await addWorker();
  for (const id of ids) await receiver.next(id);
  await until(async () => (await redis.client.keys("*")).every((key) => !/:(owed:webhooks|parked|lines?)\b/.test(key)));
});

test("however many tenants have silent receivers, slots are left for the next", () => {
  const slots = new Slots();
  const taken = Array.from({ length: 8 }, (_, tenant) => {
    let count = 0;
    for (let webhook = 0; webhook < ATTEMPTS_AT_ONCE; webhook++) {
      const holders: Holders = [`${tenant} url ${webhook}`, `${tenant} host ${webhook % 8}`, `${tenant}`];
      if (slots.withRoom(holders).length < 3) continue;
      void slots.hold(holders, () => new Promise(() => {}));
      count++;
    }
    return count;
  });
  expect(taken).toEqual([500, 250, 125, 63, 31, 16, 8, 4]);
});

test.each([
  [429, () => "600"],
  [503, () => new Date(Date.now() + 600_000).toUTCString()],
])("a %i with Retry-After pauses the whole endpoint, and no other", async (status, retryAfter) => {
  const { a, b, owe, receiver, addWorker, logOf } = await stageReceiver((response, path) =>
    response.writeHead(path === "/hook?first" ? status : 200, { "retry-after": retryAfter() }).end(),
  );
  await addWorker();
  const isPutOff = async (id: string) => Date.parse((await logOf(id)).nextAttemptAt) > Date.now() + 500_000;
  const [first] = await owe(a, "/hook?first");
  await until(() => isPutOff(first));
  const [second, elsewhere] = await owe(a, "/hook?second", "/elsewhere");
  await until(() => isPutOff(second));
  expect(await logOf(second)).toMatchObject({ state: "pending", deliveries: [] });
  await receiver.next(elsewhere);
  await receiver.next((await owe(b, "/hook"))[0]);

  await logOf(second, "POST");
  await receiver.next(second);
});

test("a 429 alone pauses the endpoint until the next try", async () => {
  let count = 0;
  const { a, owe, receiver, addWorker, logOf } = await stageReceiver((response) =>
    response.writeHead(count++ === 0 ? 429 : 200).end(),
  );
  await addWorker();
  const [first] = await owe(a, "/");
  const [refused] = await until(async () => (await logOf(first)).deliveries.length > 0 && logOf(first)).then(
    (log) => log.deliveries,
  );
  const [second] = await owe(a, "/");
  await receiver.next(second);
  const { deliveries } = await until(async () => (await logOf(second)).state === "delivered" && logOf(second));
  expect(Date.parse(deliveries[0].at) - Date.parse(refused.at)).toBeGreaterThanOrEqual(2000);
});

test("after a 410 the URL is left alone, until a webhook is sent again by hand", async () => {
  let status = 410;
  const { a, b, owe, receiver, addWorker, logOf } = await stageReceiver((response) => response.writeHead(status).end());
  await addWorker();
  const hasFailed = (id: string) => until(async () => (await logOf(id)).state === "failed");
  await hasFailed((await owe(a, "/hook"))[0]);
  status = 200;
  const [second, other] = await owe(a, "/hook", "/hook?other");
  await hasFailed(second);
  expect((await logOf(second)).deliveries).toMatchObject([{ error: expect.stringContaining("410") }]);
  expect(receiver.about(second)).toEqual([]);
  await receiver.next(other);
  await receiver.next((await owe(b, "/hook"))[0]);

  await logOf(second, "POST");
  await receiver.next(second);
  await receiver.next((await owe(a, "/hook"))[0]);
});

test("a payload stays under 20 KB, and says what it leaves out", async () => {
  const { a, receiver, addWorker } = await stageReceiver((response) => response.end());
  const common = { webhook: { url: receiver.url }, metadata: "é".repeat(8000) };
  const batch = await a.submitBatch({ jobs: Array(100).fill({ instance: SMALL }), ...common });
  await a.cancelBatch(batch.id);
  const notices = Array.from({ length: 8 }, (_, index) => ({
    code: "gone" as const,
    message: `${index}`.repeat(1900),
  }));
  const job = await a.submit({ instance: SMALL, notices, ...common });
  await addWorker();
  for (const [id, field] of [
    [batch.id, "jobs"],
    [job.id, "notices"],
  ]) {
    const { body, event } = await receiver.next(id);
    expect(Buffer.byteLength(body)).toBeLessThan(20_000);
    expect(webhookEventSchema.parse(event)).toMatchObject({ omitted: [field], data: { metadata: common.metadata } });
    expect(event.data).not.toHaveProperty(field);
  }
});
