import { afterAll, beforeAll, expect, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { urlOf } from "../support/processes.js";
import { startReceiver } from "../support/receiver.js";
import { keysHolding } from "../support/redis.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { until } from "../support/until.js";

// No worker runs unless a test starts one, so jobs stay queued. Each test has a tenant of its own.
const TENANTS = ["owner", "other", "lister", "urgent", "full", "hasty", "waiter", "batcher"];
const keyOf = (tenant: string) => `key:of-${tenant}`;

let service: TestService;
beforeAll(async () => {
  const FAIRMATCH_API_KEYS = TENANTS.map((tenant) => `${tenant}:${keyOf(tenant)}`).join(", ");
  service = await startApiOnly({ FAIRMATCH_API_KEYS, FAIRMATCH_MAX_QUEUED_JOBS: "7" });
});
afterAll(() => service.stop());

const clientOf = (tenant: string) => new FairmatchClient({ url: service.url, apiKey: keyOf(tenant), retrySeconds: 0 });
const as = (tenant: string, path: string, init = {}) =>
  call(`${service.url}/v1/${path}`, { key: keyOf(tenant), ...init });
const drain = async () => expect((await service.run(["worker", "--drain"]).exited).code).toBe(0);
const job = { instance: SMALL };

test("a key is needed, except to look at health, metrics and documents", async () => {
  for (const key of [undefined, "owner", `${keyOf("owner")}x`]) {
    const { body, headers } = await call(`${service.url}/v1/jobs`, { key });
    expect([body.code, headers.get("www-authenticate")]).toEqual(["unauthorized", "Bearer"]);
  }
  for (const path of ["healthz", "readyz", "metrics", "openapi.json", "docs"]) {
    expect((await call(`${service.url}/${path}`)).status).toBe(200);
  }
});

test("to another tenant, a job or batch does not exist", async () => {
  const batch = await clientOf("owner").submitBatch({ jobs: [job] }, { idempotencyKey: "shared" });
  const { paths } = (await call(`${service.url}/openapi.json`)).body;
  const routes = Object.keys(paths).filter((path) => path.includes("{id}"));
  expect(routes.length).toBeGreaterThan(8);
  for (const route of routes) {
    const path = route.slice(4).replace("{id}", route.includes("batches") ? batch.id : batch.jobs[0].id);
    for (const method of Object.keys(paths[route]))
      expect((await as("other", path, { method })).status, route).toBe(404);
  }
  expect((await clientOf("other").list()).jobs).toEqual([]);
  expect((await clientOf("other").submitBatch({ jobs: [job] }, { idempotencyKey: "shared" })).id).not.toBe(batch.id);
  expect((await clientOf("owner").job(batch.jobs[0].id)).state).toBe("queued");
});

test("listing is newest first, by state, and its pages do not shift", async () => {
  const client = clientOf("lister");
  const ids: string[] = [];
  for (let i = 0; i < 5; i++) ids.unshift((await client.submit(job)).id);
  await client.cancel(ids[3]);
  const first = await client.list({ limit: 2 });
  await client.delete(ids[1]);
  await client.submit(job);
  const rest = await client.list({ limit: 3, cursor: first.nextCursor as string });
  expect([...first.jobs, ...rest.jobs].map(({ id }) => id)).toEqual(ids);
  expect(rest.nextCursor).toBeNull();
  expect((await client.list({ state: "cancelled" })).jobs).toMatchObject([{ id: ids[3] }]);
});

test("a full queue refuses new jobs, but not a replay or another tenant", async () => {
  const client = clientOf("full");
  const batch = await client.submitBatch({ jobs: Array(7).fill(job) }, { idempotencyKey: "k" });
  const refused = await as("full", "jobs", { json: job });
  expect([refused.status, refused.body.code, refused.headers.get("retry-after")]).toEqual([429, "queue_full", "10"]);
  expect((await client.submitBatch({ jobs: Array(7).fill(job) }, { idempotencyKey: "k" })).id).toBe(batch.id);
  expect((await as("owner", "jobs", { json: job })).status).toBe(202);
  await client.cancel(batch.jobs[0].id);
  expect((await as("full", "jobs", { json: job })).status).toBe(202);
});

test("the request rate is counted per tenant, across API processes", async () => {
  const strict = await urlOf(service.run(["api"], { FAIRMATCH_REQUESTS_PER_MINUTE: "3" }));
  for (let i = 0; i < 2; i++) await clientOf("hasty").list();
  const ask = (tenant: string) => call(`${strict}/v1/jobs`, { key: keyOf(tenant) });
  expect((await ask("hasty")).status).toBe(200);
  const { body, headers } = await ask("hasty");
  expect(body).toMatchObject({ status: 429, code: "rate_limited" });
  expect(Number(headers.get("retry-after"))).toBeGreaterThan(0);
  expect((await ask("urgent")).status).toBe(200);
});

test("urgent jobs go first, and equals in order", async () => {
  const client = clientOf("urgent");
  const ids: string[] = [];
  for (const priority of ["low", "normal", "high", "normal"] as const)
    ids.push((await client.submit({ ...job, priority })).id);
  const { stdout } = await service.run(["worker", "--drain"]).exited;
  const started = [...stdout.matchAll(/"jobId":"(\w+)".*job started/g)].map(([, id]) => ids.indexOf(id));
  expect(started.filter((index) => index >= 0)).toEqual([2, 1, 3, 0]);
});

test("long polls and event streams hold until the job ends", async () => {
  const { id } = await clientOf("waiter").submit(job);
  expect((await as("waiter", `jobs/${id}?wait=0.05`)).body.state).toBe("queued");
  expect((await as("waiter", `jobs/${id}/result`)).body).toMatchObject({ status: 409, code: "result_not_ready" });
  const polled = as("waiter", `jobs/${id}?wait=9999`);
  const stream = await fetch(`${service.url}/v1/jobs/${id}/events`, {
    headers: { authorization: `Bearer ${keyOf("waiter")}` },
  });
  await drain();
  const { body } = await polled;
  expect(body.state).toBe("completed");
  const events = (await stream.text()).trim().split("\n\n");
  expect(events[0]).toMatch(/^event: progress\ndata: .*"state":"queued"/);
  expect(events.at(-1)).toBe(`event: completed\ndata: ${JSON.stringify(body)}`);
  expect((await as("waiter", `jobs/${id}/events`)).text.trim()).toBe(events.at(-1));
});

test("a queued job that is deleted ends its stream, and leaves nothing", async () => {
  const { id } = await clientOf("waiter").submit({ ...job, metadata: "private note" });
  const stream = await fetch(`${service.url}/v1/jobs/${id}/events`, {
    headers: { authorization: `Bearer ${keyOf("waiter")}` },
  });
  expect((await as("waiter", `jobs/${id}`, { method: "DELETE" })).status).toBe(204);
  expect(await stream.text()).toContain("event: deleted");
  expect(await keysHolding(service.redis.client, "private note")).toEqual([]);
  await until(async () => (await keysHolding(service.redis.client, id)).length === 0);
});

test("a batch sends one webhook, also when jobs are cancelled or deleted", async () => {
  const receiver = await startReceiver();
  const client = clientOf("batcher");
  const webhook = { url: receiver.url };
  const { id, jobs } = await client.submitBatch({ jobs: [job, { ...job, webhook }, job], webhook });
  expect(await client.cancel(jobs[1].id)).toMatchObject({ state: "cancelled", attempts: 0 });
  expect((await as("batcher", `jobs/${jobs[1].id}/result`)).body).toMatchObject({ status: 409, code: "no_result" });
  await client.delete(jobs[2].id);
  await drain();
  receiver.stop();
  const { body: batch } = await as("batcher", `batches/${id}`);
  expect(batch).toMatchObject({ state: "completed", counts: { completed: 1, cancelled: 2 } });
  expect(receiver.received.map(({ event }) => event.type).sort()).toEqual(["batch.completed", "job.cancelled"]);
  expect(receiver.about(id)[0].event.data).toEqual(batch);
});

test("a whole batch can be cancelled, and erased", async () => {
  const { id, jobs } = await clientOf("batcher").submitBatch({ jobs: [job, job] });
  const cancelled = await as("batcher", `batches/${id}/cancel`, { method: "POST" });
  expect(cancelled.body).toMatchObject({ state: "completed", counts: { cancelled: 2 } });
  await as("batcher", `batches/${id}`, { method: "DELETE" });
  for (const each of [id, jobs[0].id])
    await until(async () => (await keysHolding(service.redis.client, each)).length === 0);
});

test("an API that is told to stop answers those who are waiting", async () => {
  const api = service.run(["api"]);
  const { id } = await clientOf("waiter").submit(job);
  const headers = { authorization: `Bearer ${keyOf("waiter")}` };
  const stream = await fetch(`${await urlOf(api)}/v1/jobs/${id}/events`, { headers });
  expect((await api.stop()).code).toBe(0);
  expect(await stream.text()).toContain('"state":"queued"');
});
