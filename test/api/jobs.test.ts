import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { resultSchema } from "../../shared/result.js";
import { batchSchema, jobSchema } from "../../shared/service/job.js";
import { verify } from "../../solver/index.js";
import { call, formOf } from "../support/http.js";
import { INFEASIBLE, pinned, SMALL } from "../support/instances.js";
import { startService, type TestService } from "../support/service.js";

let service: TestService;
let jobs: string;
beforeAll(async () => {
  service = await startService();
  jobs = `${service.url}/v1/jobs`;
});
afterAll(() => service.stop());

const resultOf = async (id: string, query = "") => call(`${jobs}/${id}/result?wait=40${query}`);

describe("a job", () => {
  test("is accepted, solved and verified", async () => {
    const metadata = { term: "autumn", nested: [1, { "": null }] };
    const accepted = await call(jobs, { json: { instance: SMALL, metadata } });
    expect(accepted.status).toBe(202);
    expect(accepted.body).toMatchObject({ state: "queued", progress: null, size: { people: 4, places: 2, groups: 2 } });

    const { body: job } = await call(`${service.url}${accepted.headers.get("location")}?wait=40`);
    expect(jobSchema.strict().parse(job)).toMatchObject({ state: "completed", metadata, attempts: 1 });
    expect(job.summary).toMatchObject({ status: "optimal", cost: 5, measure: "max-min", seed: 0 });
    const result = resultSchema.parse((await resultOf(job.id)).body);
    expect(verify(SMALL, result)).toMatchObject({ valid: true, cost: 5 });
    expect((await call(`${jobs}/${job.id}/instance`)).body).toEqual(SMALL);
  });

  test("that is infeasible completes, with an explanation", async () => {
    const { id } = await service.client.submit({ instance: INFEASIBLE });
    expect(await service.client.wait(id)).toMatchObject({ state: "completed", summary: { status: "infeasible" } });
    expect((await service.client.result(id)).explanation?.message).toBeTruthy();
  });

  test("keeps names that are special to JavaScript", async () => {
    const body = `{"metadata":{"__proto__":1},"instance":{"places":[{"id":"__proto__","quotas":{"__proto__":{"max":0}}},
      {"id":"b"}],"people":[{"id":"constructor","group":"__proto__"}]}}`;
    const accepted = await call(jobs, { body });
    expect(accepted.text).toContain('"metadata":{"__proto__":1}');
    const result = await resultOf(accepted.body.id);
    expect(result.body.assignments).toEqual([{ person: "constructor", place: "b" }]);
    expect(result.text).toContain('"__proto__":1');
  });

  test("of many pieces arrives whole, gzipped or not, and its status stays small", async () => {
    const instance = pinned(120_000);
    const body = gzipSync(JSON.stringify({ instance }));
    const { id } = (await call(jobs, { body, headers: { "content-encoding": "gzip" } })).body;
    const packed = await resultOf(id);
    const plain = await call(`${jobs}/${id}/result`, { headers: { "accept-encoding": "identity" } });
    expect([packed, plain].map(({ headers }) => headers.get("content-encoding"))).toEqual(["gzip", null]);
    expect(plain.text === packed.text).toBe(true);
    expect(verify(instance, plain.body).valid).toBe(true);
    expect((await call(`${jobs}/${id}`)).text.length).toBeLessThan(1000);
    expect((await resultOf(id, "&format=csv")).text.trim().split("\n")).toHaveLength(120_001);
  });

  test("may be sent in UTF-16", async () => {
    const body = Buffer.from(`\ufeff${JSON.stringify({ instance: SMALL, metadata: "孛".repeat(99) })}`, "utf16le");
    expect((await call(jobs, { body })).status).toBe(202);
  });
});

describe("tables", () => {
  const people: [string, string] = ["people.csv", "id,group,eligible\nZoë,arts,north|south\n007,science,north\n"];
  const places: [string, string] = ["places.csv", "id,capacity\nnorth,2\nsouth,2\n"];

  test("go in as multipart, and come out as CSV and XLSX", async () => {
    const fields = { tolerance: "0", priority: "high", options: '{"seed":3}', metadata: '{"from":"form"}' };
    const { body: job } = await call(jobs, { body: formOf({ people, places, ...fields }) });
    expect(job).toMatchObject({ priority: "high", options: { seed: 3 }, metadata: { from: "form" } });
    const csv = await resultOf(job.id, "&format=csv");
    expect(csv.headers.get("content-type")).toContain("text/csv");
    expect(csv.text).toContain("Zoë,north");
    expect((await resultOf(job.id, "&format=csv&table=places")).text).toContain("south");
    const xlsx = await resultOf(job.id, "&format=xlsx");
    expect(xlsx.headers.get("content-disposition")).toBe(`attachment; filename="${job.id}.xlsx"`);
    expect(xlsx.text.slice(0, 2)).toBe("PK");
  });

  test("a form's tolerance replaces that of its instance file", async () => {
    const form = formOf({
      instance: ["a.json", JSON.stringify(INFEASIBLE)],
      tolerance: "1",
      measure: "",
      places: ["", ""],
    });
    const { id } = (await call(jobs, { body: form })).body;
    expect((await resultOf(id)).body).toMatchObject({ status: "optimal", tolerance: 1 });
  });

  test.each([
    [{ people, instance: "{}" }, "invalid_request", "either"],
    [{ tolerance: "1" }, "invalid_request", "either"],
    [{ people, pepole: "x" }, "invalid_request", "pepole: unknown field"],
    [{ people, tolerance: "some" }, "invalid_request", "tolerance"],
    [{ people, options: "{" }, "malformed_json", "options"],
    [{ people: ["staff.csv", "id,group\na,x\na,y\n"] as [string, string], places }, "invalid_table", "staff.csv"],
  ])("a wrong form is refused: %j", async (fields, code, detail) => {
    const { body } = await call(jobs, { body: formOf(fields) });
    expect(body).toMatchObject({ code, detail: expect.stringContaining(detail) });
  });
});

describe("validation", () => {
  test.each([{ instance: SMALL }, SMALL])("shows structure and plan, and queues nothing", async (json) => {
    const before = await service.client.list();
    const { body } = await call(`${service.url}/v1/validate`, { json });
    expect(body).toMatchObject({ valid: true, size: { people: 4 }, structure: { eligiblePairs: 6 } });
    expect(body.plan.length).toBeGreaterThan(0);
    expect((await service.client.list()).jobs[0].id).toBe(before.jobs[0].id);
  });
});

describe("Idempotency-Key", () => {
  const send = (key: string, json: unknown, url = jobs) => call(url, { json, headers: { "idempotency-key": key } });

  test("gives one job however many times, and however close together, it is sent", async () => {
    const answers = await Promise.all(Array.from({ length: 8 }, () => send("once", { instance: SMALL })));
    expect(new Set(answers.map(({ status, body }) => `${status} ${body.id}`)).size).toBe(1);
    expect(answers.filter(({ headers }) => headers.has("idempotent-replayed"))).toHaveLength(7);
  });

  test("is refused for another request, and is free again when its job is erased", async () => {
    const { id } = (await send("twice", { instance: SMALL })).body;
    for (const other of [{ instance: INFEASIBLE }, { instance: SMALL, metadata: 1 }]) {
      expect((await send("twice", other)).body).toMatchObject({ status: 422, code: "idempotency_key_reused" });
    }
    const asBatch = await send("twice", { jobs: [{ instance: SMALL }] }, `${service.url}/v1/batches`);
    expect(asBatch.body.code).toBe("idempotency_key_reused");
    await service.client.delete(id);
    expect((await send("twice", { instance: INFEASIBLE })).status).toBe(202);
  });
});

test("a batch of 1,000 is solved, in the order sent", async () => {
  const requests = Array.from({ length: 1000 }, (_, index) => ({ instance: SMALL, metadata: index }));
  const accepted = await service.client.submitBatch({ jobs: requests, metadata: "all" });
  const batch = batchSchema.strict().parse(await service.client.waitForBatch(accepted.id));
  expect(batch).toMatchObject({ state: "completed", counts: { completed: 1000, queued: 0 }, metadata: "all" });
  expect(await service.client.job(batch.jobs[617].id)).toMatchObject({ metadata: 617, batchId: batch.id });
});

describe("the service describes itself", () => {
  test("in OpenAPI, with every route of the API and no dangling reference", async () => {
    const { body, text } = await call(`${service.url}/openapi.json`);
    const routes = Object.entries(body.paths).flatMap(([path, item]) =>
      Object.keys(item as object).map((m) => `${m} ${path}`),
    );
    expect(routes).toEqual(
      expect.arrayContaining([
        "post /v1/jobs",
        "delete /v1/jobs/{id}",
        "post /v1/batches/{id}/deliveries",
        "get /readyz",
      ]),
    );
    for (const [, name] of text.matchAll(/#\/components\/schemas\/(\w+)/g))
      expect(body.components.schemas).toHaveProperty(name);
    expect(body.components.schemas.Instance.required).toEqual(["people"]);
  });

  test("on a page that needs nothing from outside", async () => {
    const { text } = await call(`${service.url}/docs`);
    const assets = [...text.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, path]) => `${service.url}/${path}`);
    expect(await Promise.all(assets.map(async (url) => (await call(url)).status))).toEqual([200, 200]);
  });

  test("in metrics that count what workers did, and name no job", async () => {
    const { text } = await call(`${service.url}/metrics`);
    expect(text).toMatch(/^fairmatch_jobs_ended_total\{state="completed"\} [1-9]/m);
    expect(text).toContain('route="/v1/jobs/:id"');
    expect(text).not.toMatch(/job_[0-9a-f]{24}/);
  });
});
