import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { largestBodyBytes, resultOf } from "../../api/lambda/result.js";
import { FairmatchClient } from "../../client/index.js";
import { builtFile } from "../../shared/built-file.js";
import { call, formOf } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { PAYLOAD_BYTES, startFunction, type TestFunction } from "../support/lambda.js";
import { functionUrl, httpApi, lattice, loadBalancer, restApi, type Shape } from "../support/lambda-events.js";
import { startGateway } from "../support/lambda-gateway.js";
import { startService, type TestService } from "../support/service.js";

const env = { FAIRMATCH_API_KEYS: "school:key" };
const key = "key";
const authorization = `Bearer ${key}`;
let service: TestService;
let fn: TestFunction;
beforeAll(async () => {
  service = await startService(env);
  fn = await startFunction(builtFile("api/lambda.js"), { ...env, REDIS_URL: service.redis.url });
});
afterAll(() => Promise.all([fn.stop(), service.stop()]));

async function behind(shape: Shape) {
  const { url, stop } = await startGateway(fn, shape);
  onTestFinished(stop);
  return { url, client: new FairmatchClient({ url, apiKey: key, retrySeconds: 0 }) };
}

const JOB = {
  headers: { authorization, "content-type": "application/json" },
  body: JSON.stringify({ instance: SMALL }),
};

describe.each([
  ["a function URL", functionUrl()],
  ["an HTTP API", httpApi()],
  ...["prod", "v1", "docs"].map((stage) => [`an HTTP API's stage ${stage}`, httpApi(stage)] as const),
  ["a REST API", restApi()],
  ["a REST API's stage v1, without binary types", restApi({ stage: "v1", binary: false })],
  ["a load balancer", loadBalancer()],
  ["a load balancer with multi-value headers", loadBalancer({ multiValue: true })],
  ["VPC Lattice", lattice()],
])("behind %s", (_, shape) => {
  test("a job is made, found, read and erased", async () => {
    const { url, client } = await behind(shape);
    const { body: job, headers } = await call(`${url}/v1/jobs`, JOB);
    expect(headers.get("location")).toBe(`${shape.prefix}/v1/jobs/${job.id}`);
    const result = `${url}/v1/jobs/${job.id}/result`;
    expect((await call(`${result}?wait=2%30`, { key })).body).toMatchObject({ status: "optimal", cost: 5 });
    expect(await client.resultCsv(job.id)).toEqual(await service.client.resultCsv(job.id));
    expect(Buffer.from(await client.resultXlsx(job.id)).toString("latin1", 0, 4)).toBe("PK\x03\x04");
    const head = await fetch(result, { method: "HEAD", headers: { authorization, "accept-encoding": "identity" } });
    expect(Number(head.headers.get("content-length"))).toBe(Buffer.byteLength((await call(result, { key })).text));
    // An escape is undone once, and so this is no digit.
    expect((await call(`${url}/v1/jobs?limit=%2531`, { key })).status).toBe(400);
    expect(await call(`${url}/v1/jobs/${job.id}`, { key, method: "DELETE" })).toMatchObject({ status: 204, text: "" });
  });

  test("the console and the reference find their parts", async () => {
    const { url } = await behind(shape);
    const [, base = "/"] = /<base href="(.*?)">/.exec((await call(url)).text) ?? [];
    expect((await call(`${new URL(`${base}console/main.js`, url)}`)).status).toBe(200);
    expect((await call(`${url}/docs`)).text).toContain("SwaggerUIBundle");
    const asset = "/docs/swagger-ui-bundle.js";
    expect((await call(url + asset)).text === (await call(service.url + asset)).text).toBe(true);
    expect((await call(`${url}/openapi.json`)).body.servers?.[0].url ?? "").toBe(shape.prefix);
  });
});

test.each([
  ["prod", "/prod"],
  ["v1", "/v1"],
  ["prod", ""],
  ["v1", ""],
])("at a custom domain, the stage %s may put '%s' in the path", async (stage, prefix) => {
  const event = httpApi(stage, "api.example").eventOf({ path: "/v1/jobs", ...JOB });
  const { headers, body } = await fn.invoke({ ...event, rawPath: `${prefix}/v1/jobs` });
  expect(headers.location).toBe(`/v1/jobs/${JSON.parse(body).id}`);
});

test("a REST API's base path, and an HTTP API's stage in payload format 1.0, stand before the routes", async () => {
  const event = restApi().eventOf({ path: "/v1/jobs", ...JOB }) as { requestContext: object };
  const at = (path: string, more = {}) => ({ ...event, path, requestContext: { ...event.requestContext, ...more } });
  const mapped = await fn.invoke(at("/fair/v1/jobs", { path: "/fair/v1/jobs", domainName: "api.example" }));
  expect(mapped.multiValueHeaders.location[0]).toMatch(/^\/fair\/v1\/jobs\/job_/);
  const staged = await fn.invoke({ ...at("/prod/v1/jobs"), version: "1.0" });
  expect(staged.multiValueHeaders.location[0]).toMatch(/^\/prod\/v1\/jobs\/job_/);
});

test("repeated parameters and headers, and a header beyond ASCII, are read", async () => {
  const headers = { ...JOB.headers, "idempotency-key": "école 学校", "accept-encoding": ["gzip", "br"] };
  const ids = new Set();
  for (const shape of [functionUrl(), restApi(), loadBalancer({ multiValue: true }), lattice()]) {
    ids.add(JSON.parse((await fn.invoke(shape.eventOf({ ...JOB, path: "/v1/jobs", headers }))).body).id);
    const list = await fn.invoke(shape.eventOf({ path: "/v1/jobs?limit=1&limit=x", headers }));
    expect(JSON.parse(list.body).jobs).toHaveLength(1);
  }
  expect([...ids]).toEqual([expect.stringMatching(/^job_/)]);
  const path = `/v1/jobs/${[...ids][0]}/instance`;
  expect(await fn.invoke(loadBalancer({ multiValue: true }).eventOf({ path, headers }))).toMatchObject({
    statusDescription: "200 OK",
    multiValueHeaders: { "content-encoding": ["gzip"] },
  });
  expect(await fn.invoke(restApi().eventOf({ path, headers }))).not.toHaveProperty("statusDescription");
});

test("a REST API that alters a body is told the cure, and one that unpacks it is understood", async () => {
  const { url, client } = await behind(restApi({ binary: false }));
  const cure = { code: "malformed_body", detail: expect.stringContaining("binaryMediaTypes to */*") };
  const headers = { ...JOB.headers, "content-encoding": "gzip" };
  expect((await call(`${url}/v1/jobs`, { headers, body: gzipSync(JOB.body) })).body).toMatchObject(cure);
  expect((await call(`${url}/v1/jobs`, { headers, body: JOB.body })).status).toBe(202);

  const instance = { ...SMALL, places: [...SMALL.places, { id: "\ufffd" }] };
  const { id } = await client.submit(formOf({ instance: ["sound.json", JSON.stringify(instance)] }));
  await client.wait(id);
  const body = formOf({ people: ["people.xlsx", await service.client.resultXlsx(id)] });
  expect((await call(`${url}/v1/jobs`, { key, body })).body).toMatchObject(cure);
});

test("what is too large as text passes a REST API as gzip, if it has binary types", async () => {
  const instance = pinned(140_000);
  const { id } = await service.client.submit({ instance });
  expect((await (await behind(restApi())).client.instance(id)).people).toHaveLength(140_000);
  await expect((await behind(restApi({ binary: false }))).client.instance(id)).rejects.toThrow("binaryMediaTypes");
});

test("text passes up to the front's limit, and beyond it a refusal names the bucket", async () => {
  const [fits, tooLarge] = await Promise.all(
    [16_000, 30_000].map((n) => service.client.submit({ instance: pinned(n) })),
  );
  const { url } = await behind(loadBalancer());
  const plain = { key, headers: { "accept-encoding": "identity" } };
  expect((await call(`${url}/v1/jobs/${fits.id}/instance`, plain)).text.length).toBeGreaterThan(750_000);
  const { body } = await call(`${url}/v1/jobs/${tooLarge.id}/instance`, plain);
  expect(body).toMatchObject({ status: 406, detail: expect.stringContaining("FAIRMATCH_S3_URL") });
});

test.each([
  [loadBalancer(), 1_000_000],
  [functionUrl(), PAYLOAD_BYTES],
])("a body of largestBodyBytes passes whatever it holds (%#)", async (shape, limit) => {
  const event = shape.eventOf({ path: "/" });
  const answerOf = (body: Buffer, takesGzip?: boolean) =>
    resultOf(event, new Response(body, { headers: { "content-type": "text/csv" } }), takesGzip);
  for (const filler of ["a", '"', "\x01", Buffer.of(0xff)]) {
    const body = Buffer.alloc(largestBodyBytes(event), filler);
    const result = await answerOf(body);
    expect(Buffer.from(result.body, result.isBase64Encoded ? "base64" : "utf8").equals(body)).toBe(true);
    expect(JSON.stringify(result).length).toBeLessThan(limit);
  }
  const larger = Buffer.alloc(limit, "a");
  expect((await answerOf(larger)).statusCode).toBe(406);
  expect(gunzipSync(Buffer.from((await answerOf(larger, true)).body, "base64")).equals(larger)).toBe(true);
});
