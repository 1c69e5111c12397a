import { afterAll, beforeAll, expect, test } from "vitest";
import { ApiError } from "../../client/index.js";
import { call, formOf } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { startReceiver } from "../support/receiver.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { drop, dropInBody, type Handler, saying, serving, through } from "./support.js";

let service: TestService;
beforeAll(async () => {
  service = await startApiOnly();
});
afterAll(() => service.stop());

const TABLE = { people: ["people.csv", "id,group,eligible\np,a,north\nq,b,north"] } as const;
const jobCount = async () => (await service.client.list({ limit: 1000 })).jobs.length;

test("a refusal keeps its code and issues", async () => {
  const refused = service.client.submit({ instance: { ...SMALL, tolerance: -1 } });
  await expect(refused).rejects.toBeInstanceOf(ApiError);
  await expect(refused).rejects.toMatchObject({ status: 422, code: "invalid_instance", issues: [{ value: -1 }] });
});

test("a large request goes through, gzipped", async () => {
  expect((await service.client.validate({ instance: pinned(10_000) })).size.people).toBe(10_000);
});

test("waiting reports progress, and can be abandoned", async () => {
  const { id } = await service.client.submit({ instance: SMALL });
  const abandon = new AbortController();
  const waiting = service.client.wait(id, { signal: abandon.signal, onProgress: ({ state }) => abandon.abort(state) });
  await expect(waiting).rejects.toBe("queued");
});

test.for([
  ["JSON, before its headers", drop, { instance: SMALL }, undefined],
  ["a form, in its body", dropInBody, formOf(TABLE), undefined],
  ["a blank key, at a gateway", saying(504), { instance: SMALL }, " "],
] as const)("a first answer that is lost makes one job: %s", async ([, loss, request, idempotencyKey], context) => {
  const { client, seen } = await serving(context, [through(service.url, loss), through(service.url)]);
  const before = await jobCount();
  expect((await client.submit(request, { idempotencyKey })).state).toBe("queued");
  expect([seen.length, await jobCount()]).toEqual([2, before + 1]);
});

test("a client that gives up tells the key, with which the caller's repeat makes no second job", async (context) => {
  const { client } = await serving(context, [through(service.url, drop)], { retrySeconds: 0 });
  const before = await jobCount();
  const { code, idempotencyKey } = await client.submit({ instance: SMALL }).catch((error) => error);
  await service.client.submit({ instance: SMALL }, { idempotencyKey });
  expect([code, await jobCount()]).toEqual(["unreachable", before + 1]);
});

test("a rotation whose answer was lost is made once", async (context) => {
  let first: unknown;
  const noting: Handler = async (response) => {
    first = await service.client.webhookSecret();
    response.destroy();
  };
  const { client } = await serving(context, [through(service.url, noting), through(service.url)]);
  expect(await client.rotateWebhookSecret()).toEqual(first);
});

test("a delete whose answer was lost succeeds, but not one that cannot have done anything", async (context) => {
  const { id } = await service.client.submit({ instance: SMALL });
  const deleteAfter = async (...first: Handler[]) =>
    (await serving(context, [...first, through(service.url)])).client.delete(id);
  await deleteAfter(through(service.url, drop));
  await expect(deleteAfter()).rejects.toMatchObject({ code: "not_found" });
  await expect(deleteAfter(saying(429))).rejects.toMatchObject({ code: "not_found" });
});

test("events go on after a stream has broken or ended, and give no state twice", async (context) => {
  const job = await service.client.submit({ instance: SMALL });
  const event = `: waiting\r\n\r\nevent: progress\r\ndata: ${JSON.stringify(job)}\r\n\r\n`;
  const broken: Handler = (response) => response.write(`${event}data: {"id`, () => response.destroy());
  const cancelling: Handler = (...both) => service.client.cancel(job.id).then(() => through(service.url)(...both));
  const { client, seen } = await serving(context, [broken, saying(200, event), cancelling]);
  const states: string[] = [];
  for await (const { state } of client.events(job.id)) states.push(state);
  expect([states, seen.length]).toEqual([["queued", "cancelled"], 3]);
});

test("events end with an error when the job is deleted, and with the reason when they are abandoned", async () => {
  const { id } = await service.client.submit({ instance: SMALL });
  const abandon = new AbortController();
  const [abandoned, deleted] = [abandon.signal, undefined].map((signal) => service.client.events(id, { signal }));
  await Promise.all([abandoned.next(), deleted.next()]);
  const next = abandoned.next();
  abandon.abort("enough");
  await expect(next).rejects.toBe("enough");
  await service.client.delete(id);
  await expect(deleted.next()).rejects.toMatchObject({ name: "ApiError", code: "not_found" });
});

test("the client has a method for every operation in /openapi.json", async (context) => {
  const { client, seen, checks } = await serving(context, [through(service.url)], { health: through(service.url) });
  const receiver = await startReceiver();
  context.onTestFinished(receiver.stop);
  await service.addWorker();
  const webhook = { url: receiver.url };

  expect((await client.validate(SMALL)).valid).toBe(true);
  expect((await client.preview(formOf(TABLE))).people?.rowCount).toBe(2);
  const { id } = await client.submit({ instance: SMALL, webhook });
  for await (const job of client.events(id)) expect(job.id).toBe(id);
  expect((await client.list({ limit: 1 })).jobs).toEqual([await client.job(id)]);
  expect((await client.cancel(id)).state).toBe("completed");
  expect(await client.instance(id)).toMatchObject(SMALL);
  expect(await client.source(id)).toEqual({ pins: [], changes: {} });
  expect((await client.rerun(id, { keep: true })).rerunOf).toBe(id);
  expect((await client.whyNot(id, { person: "Zoë" })).question).toEqual({ job: id, person: "Zoë", place: "north" });
  expect((await client.result(id)).cost).toBe(5);
  expect(Buffer.from(await client.resultCsv(id)).toString()).toContain("Zoë");
  expect(Buffer.from(await client.resultCsv(id, { table: "summary" })).toString()).toContain("optimal");
  expect(Buffer.from(await client.resultXlsx(id)).toString("latin1", 0, 2)).toBe("PK");

  const body = Buffer.from(JSON.stringify(SMALL));
  const upload = await client.createUpload(body.length);
  await fetch(upload.url, { ...upload, body });
  expect((await client.validate({ upload: upload.id })).valid).toBe(true);
  await client.deleteUpload(upload.id);

  const batch = await client.submitBatch({ jobs: [{ instance: SMALL }], webhook });
  expect((await client.waitForBatch(batch.id)).counts.completed).toBe(1);
  expect(await client.cancelBatch(batch.id)).toMatchObject({ jobs: (await client.batch(batch.id)).jobs });
  const logs = [
    client.deliveries(id),
    client.resend(id),
    client.batchDeliveries(batch.id),
    client.resendBatch(batch.id),
  ];
  expect((await Promise.all(logs)).map((log) => log.webhookId)).toEqual(
    [id, id, batch.id, batch.id].map((subject) => `msg_${subject}`),
  );
  expect(await client.rotateWebhookSecret({ overlapSeconds: 5 })).toEqual(await client.webhookSecret());
  expect(seen.at(-2)).toMatchObject({
    url: expect.stringMatching(/overlapSeconds=5$/),
    headers: { "idempotency-key": expect.any(String) },
  });
  await Promise.all([client.delete(id), client.deleteBatch(batch.id)]);
  expect([await client.health(), await client.ready()]).toMatchObject([{ status: "ok" }, { status: "ok" }]);
  expect(await client.metrics()).toContain("# TYPE");

  const { paths } = (await call(`${service.url}/openapi.json`)).body;
  const operations = Object.keys(paths).flatMap((path) => Object.keys(paths[path]).map((verb) => `${verb} ${path}`));
  const used = [...seen, ...checks].map(({ method = "", url = "" }) => {
    return `${method.toLowerCase()} ${url.replace(/\?.*/, "").replace(/(job|batch|upload)_\w+/, "{id}")}`;
  });
  expect(new Set(used)).toEqual(new Set(operations));
});
