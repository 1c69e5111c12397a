import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { call, formOf } from "../support/http.js";
import { INFEASIBLE, pinned, SMALL } from "../support/instances.js";
import { type Env, urlOf } from "../support/processes.js";
import { keysHolding } from "../support/redis.js";
import { startBucket, type TestBucket } from "../support/s3.js";
import { startService, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { sendTo, uploadOf } from "../support/uploads.js";

const JOB = JSON.stringify({ instance: SMALL, metadata: { round: 1 } });
const MB = 2 ** 20;

describe.each(["Redis", "a bucket"])("uploads to %s", (place) => {
  let service: TestService;
  let bucket: TestBucket | undefined;
  beforeAll(async () => {
    bucket = place === "Redis" ? undefined : await startBucket();
    service = await startService({ ...bucket?.env, FAIRMATCH_API_KEYS: "a:a,b:b,c:c", FAIRMATCH_MAX_BODY_MB: "6" });
  });
  afterAll(async () => {
    await service.stop();
    await bucket?.stop();
  });

  const post = (path: string, json: object, more = {}) =>
    call(`${service.url}/v1/${path}`, { key: "a", json, ...more });
  const upload = (body: string | Uint8Array) => uploadOf(service.url, body, "a");
  const use = async (body: string | Uint8Array, path = "jobs") => post(path, { upload: (await upload(body)).id });
  const anotherApi = (env: Env) => urlOf(service.run(["api"], env));
  const isStored = async (id: string) =>
    bucket
      ? (await bucket.keys()).some((name) => name.includes(id))
      : (await service.redis.client.keys(`*${id}:*`)).length > 0;

  test.each([
    ["plain", (text: string) => text],
    ["gzipped", gzipSync],
  ])("a %s body makes the job that it would have made itself", async (_, encode) => {
    const instance = pinned(100_000);
    const made = await upload(encode(JSON.stringify({ instance, metadata: "late" })));
    expect(Object.keys(made)).toEqual(["id", "url", "method", "headers", "expiresAt"]);
    expect(made.url.startsWith(service.url)).toBe(!bucket);
    expect(Date.parse(made.expiresAt) - Date.now()).toBeLessThanOrEqual(900_000);

    const { status, body, headers } = await post("jobs", { upload: made.id });
    expect([status, body.metadata, headers.get("location")]).toEqual([202, "late", `/v1/jobs/${body.id}`]);
    expect(await isStored(made.id)).toBe(false);
    expect(await service.client.wait(body.id)).toMatchObject({ summary: { status: "optimal" } });
    expect(JSON.stringify(await service.client.instance(body.id)) === JSON.stringify(instance)).toBe(true);
    await service.client.delete(body.id);
    expect(await isStored(body.id)).toBe(false);
    await until(async () => (await keysHolding(service.redis.client, body.id)).length === 0);
  });

  test("a form, a batch, a check and a preview can come that way too", async () => {
    const people = "id,group,choice 1\np,g,north\n";
    const form = new Uint8Array(await new Response(formOf({ people: ["people.csv", people] })).arrayBuffer());
    const { id } = await upload(gzipSync(form));
    expect((await post("tables/preview", { upload: id })).body).toMatchObject({ people: { rowCount: 1 }, issues: [] });
    expect((await post("validate", { upload: id })).body).toMatchObject({ valid: true });
    expect((await post("jobs", { upload: id })).body).toMatchObject({ size: { people: 1 } });
    const batch = await use(JSON.stringify({ jobs: [{ instance: SMALL }, { instance: INFEASIBLE }] }), "batches");
    expect(await service.client.waitForBatch(batch.body.id)).toMatchObject({ counts: { completed: 2 } });
  });

  test.each([
    ["{ not JSON", 400, "malformed_json"],
    [gzipSync(JOB).subarray(0, 40), 400, "malformed_body"],
    [JSON.stringify({ instance: { ...SMALL, places: [] } }), 422, "invalid_instance"],
    [JSON.stringify({ upload: "upload_0" }), 422, "invalid_request"],
    [gzipSync(JOB.padEnd(7 * MB)), 413, "body_too_large"],
  ])("a wrong one is refused as any body is (%#)", async (body, status, code) => {
    expect((await use(body)).body).toMatchObject({ status, code });
  });

  test.each([
    ["uploads", {}, "invalid_request", /bytes/],
    ["uploads", { bytes: 0 }, "invalid_request", /bytes/],
    ["uploads", { bytes: 1.5 }, "invalid_request", /bytes/],
    ["uploads", { instance: pinned(50) }, "invalid_request", /Send only/],
    ["uploads", { bytes: 6 * MB + 1 }, "body_too_large", /6 MB/],
    ["jobs", { upload: 7 }, "invalid_request", /^upload: /],
    ["jobs", { upload: "x", priority: "high" }, "invalid_request", /priority: belongs in the body that is uploaded/],
    ["jobs", { upload: "../x" }, "not_found", /no such upload/],
  ])("/v1/%s refuses a wrong request (%#)", async (path, json, code, detail) => {
    expect((await post(path, json)).body).toMatchObject({ code, detail: expect.stringMatching(detail) });
  });

  test("its URL takes only the agreed length, and its id only its tenant", async () => {
    const made = (await post("uploads", { bytes: Buffer.byteLength(JOB) })).body;
    for (const body of [`${JOB} `, JOB.slice(1)]) expect(await sendTo(made, body)).toBe(bucket ? 403 : 400);
    const forged = made.url.replace(/(token|Signature)=./, "$&0");
    expect(await sendTo({ ...made, url: forged }, JOB)).toBe(bucket ? 403 : 404);
    expect((await post("jobs", { upload: made.id })).body).toMatchObject({ status: 409, code: "upload_incomplete" });

    expect(await sendTo(made, JOB)).toBe(200);
    expect((await post("jobs", { upload: made.id }, { key: "b" })).status).toBe(404);
    expect((await call(`${service.url}/v1/uploads/${made.id}`, { key: "b", method: "DELETE" })).status).toBe(404);
    expect((await post("jobs", { upload: made.id })).status).toBe(202);
  });

  test("it makes one job, however often it is used, and what is sent later changes nothing", async () => {
    const made = await upload(JOB);
    const answers = await Promise.all([1, 2, 3, 4].map(() => post("jobs", { upload: made.id })));
    const [{ id }] = answers.map(({ body }) => body);
    expect(answers.map(({ body }) => body.id)).toEqual([id, id, id, id]);
    expect(answers.filter(({ headers }) => !headers.has("idempotent-replayed"))).toHaveLength(1);

    await sendTo(made, JOB.replace("north", "nurth"));
    expect((await post("jobs", { upload: made.id })).body.id).toBe(id);
    expect(await service.client.instance(id)).toEqual(SMALL);
    for (const path of ["validate", "batches"]) expect((await post(path, { upload: made.id })).status).toBe(404);
    await service.client.delete(id);
    expect((await post("jobs", { upload: made.id })).status).toBe(404);
  });

  test("an Idempotency-Key goes by what was uploaded", async () => {
    const keyed = (json: object) => post("jobs", json, { headers: { "idempotency-key": "k" } });
    const [first, second, other] = await Promise.all([JOB, JOB, JOB.replace(":1}", ":2}")].map(upload));
    const { id } = (await keyed({ upload: first.id })).body;
    for (const json of [{ upload: first.id }, { upload: second.id }, JSON.parse(JOB)]) {
      expect((await keyed(json)).body.id).toBe(id);
    }
    expect(await isStored(second.id)).toBe(false);
    expect((await keyed({ upload: other.id })).body.code).toBe("idempotency_key_reused");
    await post("jobs", { upload: other.id });
    expect((await keyed({ upload: other.id })).body.code).toBe("idempotency_key_reused");
  });

  test("it counts towards the tenant's cap until it is used or deleted", async () => {
    const api = await anotherApi({ FAIRMATCH_MAX_STORED_MB: "1" });
    const ask = async (bytes: number) => (await call(`${api}/v1/uploads`, { key: "c", json: { bytes } })).body;
    expect((await ask(2 * MB)).code).toBe("limit_exceeded");
    const { id } = await uploadOf(api, randomBytes(0.75 * MB), "c");
    expect((await ask(0.5 * MB)).code).toBe("quota_exceeded");
    expect((await call(`${api}/v1/uploads/${id}`, { key: "c", method: "DELETE" })).status).toBe(204);
    expect(await isStored(id)).toBe(false);

    const people = [{ id: "p", attributes: { essay: randomBytes(0.6 * MB).toString("base64") } }];
    const large = await uploadOf(api, gzipSync(JSON.stringify({ instance: { places: [{ id: "v" }], people } })), "c");
    expect((await call(`${api}/v1/jobs`, { key: "c", json: { upload: large.id } })).status).toBe(202);
    expect((await ask(0.5 * MB)).code).toBe("quota_exceeded");
  });

  test("it is soon closed, and then erased: also if it is never used, or is sent again after its use", async () => {
    const api = await anotherApi({ FAIRMATCH_RETENTION_SECONDS: "1" });
    const [unused, used] = [await uploadOf(api, JOB, "b"), await uploadOf(api, JOB, "b")];
    await call(`${api}/v1/jobs`, { key: "b", json: { upload: used.id } });
    expect(await sendTo(used, JOB)).toBe(bucket ? 200 : 404);
    await until(() => Date.now() > Date.parse(unused.expiresAt) + 1500);
    expect(await sendTo(unused, JOB)).toBe(bucket ? 403 : 404);
    for (const { id } of [unused, used]) {
      await until(async () => !(await isStored(id)) && (await keysHolding(service.redis.client, id)).length === 0);
    }
  });
});
