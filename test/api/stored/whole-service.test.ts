import readXlsxFile from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FairmatchClient, verifyWebhook } from "../../../client/index.js";
import { call } from "../../support/http.js";
import { SMALL } from "../../support/instances.js";
import { startReceiver } from "../../support/receiver.js";
import { startRedis } from "../../support/redis.js";
import { startApiOnly, type TestService } from "../../support/service.js";
import { until } from "../../support/until.js";
import { restoreWholeService } from "./restore.js";

const TENANTS = ["college", "school"];
const SOLVED = { state: "completed", summary: { status: "optimal", cost: 5 } };

let service: TestService;
let receiver: Awaited<ReturnType<typeof startReceiver>>;
let stored: Awaited<ReturnType<typeof restoreWholeService>>;
beforeAll(async () => {
  receiver = await startReceiver();
  const redis = await startRedis();
  stored = await restoreWholeService(redis.client, receiver.url, 8000);
  const FAIRMATCH_API_KEYS = TENANTS.map((tenant) => `${tenant}:${tenant}-key`).join();
  service = await startApiOnly(
    { FAIRMATCH_API_KEYS, FAIRMATCH_WEBHOOK_SECRET: "", FAIRMATCH_LEASE_SECONDS: "2" },
    redis,
  );
});
afterAll(async () => {
  receiver.stop();
  await service.stop();
});

const ask = (tenant: string, path: string, init = {}) => call(service.url + path, { key: `${tenant}-key`, ...init });
const clientOf = (tenant: string) => new FairmatchClient({ url: service.url, apiKey: `${tenant}-key` });

describe("before a worker starts", () => {
  test.each(TENANTS)(
    "%s's records, instances, results, exports, attempts and secret are as they were",
    async (tenant) => {
      const other = TENANTS.find((name) => name !== tenant);
      for (const [path, then] of Object.entries<string>(stored.answers[tenant])) {
        const { status, text, body } = await ask(tenant, path);
        if (status === 200 && /\/(instance|result)/.test(path)) expect(text, path).toBe(then);
        else expect(body, path).toMatchObject(JSON.parse(then));
        if (path !== "/v1/webhook-secret") expect((await ask(other, path)).status, path).toBe(404);
      }
    },
  );

  test("a result is exported as a workbook", async () => {
    const response = await fetch(`${service.url}/v1/jobs/${stored.ids.finished}/result?format=xlsx`, {
      headers: { authorization: "Bearer college-key" },
    });
    const [{ data }] = await readXlsxFile(Buffer.from(await response.arrayBuffer()));
    const csv = stored.answers.college[`/v1/jobs/${stored.ids.finished}/result?format=csv&table=assignments`];
    expect(data.map((row) => `${row}\r\n`).join("")).toBe(csv);
  });

  test("the lists and the metrics are as they were", async () => {
    for (const tenant of TENANTS) {
      for (const [path, ids] of Object.entries(stored.listed[tenant])) {
        expect(
          (await ask(tenant, path)).body.jobs.map(({ id }) => id),
          path,
        ).toEqual(ids);
      }
    }
    expect((await call(`${service.url}/metrics`)).text.split("\n")).toEqual(expect.arrayContaining(stored.metrics));
  });

  test.each(["finished", "infeasible", "batch"])(
    "the key of `%s` is replayed, and refused for another request",
    async (name) => {
      const { tenant, path, key, id, request } = stored.replays.find(({ id }) => id === stored.ids[name]);
      const send = (body: string) => ask(tenant, path, { body, headers: { "idempotency-key": key } });
      const { body, headers } = await send(request);
      expect([body.id, headers.get("idempotent-replayed")]).toEqual([id, "true"]);
      expect((await send(request.replace("s1", "s3"))).body.code).toBe("idempotency_key_reused");
    },
  );
});

describe("with a worker", () => {
  beforeAll(async () => void (await service.addWorker()));

  test("queued jobs run by priority, and not in the order they came", async () => {
    const jobs = await Promise.all(["high", "normal", "low"].map((name) => clientOf("college").wait(stored.ids[name])));
    expect(jobs).toMatchObject(Array(3).fill({ ...SOLVED, attempts: 1 }));
    const times = jobs.flatMap(({ startedAt, finishedAt }) => [startedAt, finishedAt]);
    expect(times).toEqual(times.toSorted());
  });

  test("the job of the killed worker is taken over, and so is the one that was handed back", async () => {
    expect(await clientOf("college").wait(stored.ids.killed)).toMatchObject({ ...SOLVED, attempts: 2 });
    expect(await clientOf("school").wait(stored.ids.handedBack)).toMatchObject({ ...SOLVED, attempts: 2 });
  });

  test.each([
    ["cancelled", "college", "/due", { type: "job.cancelled" }],
    ["killed", "college", "/killed", { type: "job.completed", data: SOLVED }],
    ["batch", "school", "/batch", { type: "batch.completed", data: { counts: { completed: 2, queued: 0 } } }],
    ["infeasible", "school", "/delayed", { type: "job.completed" }],
  ])("the webhook of `%s` arrives under its id, signed by both of %s's secrets", async (name, tenant, to, event) => {
    const id = stored.ids[name];
    const { path, body, headers } = await receiver.next(id);
    const log = stored.answers[tenant][`/v1/${name === "batch" ? "batches" : "jobs"}/${id}/deliveries`];
    expect([path, headers["webhook-id"]]).toEqual([to, JSON.parse(log).webhookId]);
    for (const secret of stored.secrets[tenant]) expect(verifyWebhook(secret, body, headers)).toMatchObject(event);
  });

  test("the delayed webhook waits its time, says what it said, and keeps its first attempt", async () => {
    const path = `/v1/jobs/${stored.ids.infeasible}/deliveries`;
    const then = JSON.parse(stored.answers.school[path]);
    const { deliveries } = await until(async () => {
      const { body } = await ask("school", path);
      return body.state === "delivered" && body;
    });
    expect(deliveries).toMatchObject([...then.deliveries, { status: 200 }]);
    expect(Date.parse(deliveries[1].at)).toBeGreaterThanOrEqual(Date.parse(then.nextAttemptAt));
    expect(receiver.about(stored.ids.infeasible)).toMatchObject([
      { headers: { "webhook-id": stored.failedAttempt.id }, event: JSON.parse(stored.failedAttempt.body) },
    ]);
  });

  test("a webhook that was settled is sent only when it is asked for", async () => {
    for (const [name, tenant] of Object.entries({ finished: "college", failed: "school" })) {
      expect(receiver.about(stored.ids[name])).toEqual([]);
      await ask(tenant, `/v1/jobs/${stored.ids[name]}/deliveries`, { method: "POST" });
      await receiver.next(stored.ids[name]);
    }
  });

  test.each(TENANTS)("a further rotation leaves both of %s's secrets signing", async (tenant) => {
    const { secret } = (await ask(tenant, "/v1/webhook-secret/rotate", { method: "POST" })).body;
    const { id } = await clientOf(tenant).submit({ instance: SMALL, webhook: { url: receiver.url } });
    const { body, headers } = await receiver.next(id);
    for (const one of [secret, ...stored.secrets[tenant]]) expect(verifyWebhook(one, body, headers).data.id).toBe(id);
  });

  test("every job can be erased, and new ones are taken", async () => {
    for (const tenant of TENANTS) {
      const client = clientOf(tenant);
      const { id } = await client.submit({ instance: SMALL });
      expect(await client.wait(id)).toMatchObject(SOLVED);
      for (const job of (await client.list()).jobs) if (job.id !== id) await client.delete(job.id);
      expect((await client.list()).jobs).toMatchObject([{ id }]);
    }
  });
});
