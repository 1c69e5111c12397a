import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { handler } from "../../api/lambda.js";
import { formOf } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { startService, type TestService } from "../support/service.js";

const env = { FAIRMATCH_API_KEYS: "school:key" };
let service: TestService;
beforeAll(async () => {
  service = await startService(env);
  for (const [name, value] of Object.entries({ ...env, REDIS_URL: service.redis.url, FAIRMATCH_LOG_LEVEL: "silent" })) {
    vi.stubEnv(name, value);
  }
});
afterAll(() => service.stop());

const EVENTS = {
  "a function URL or HTTP API": (method: string, url: URL) => ({
    version: "2.0",
    rawPath: url.pathname,
    rawQueryString: url.search.slice(1),
    requestContext: { domainName: url.host, http: { method } },
  }),
  "a REST API": (httpMethod: string, url: URL) => ({
    httpMethod,
    path: url.pathname,
    queryStringParameters: Object.fromEntries(url.searchParams),
    requestContext: { domainName: url.host },
  }),
  "a load balancer": (httpMethod: string, url: URL) => ({
    httpMethod,
    path: url.pathname,
    queryStringParameters: Object.fromEntries(url.searchParams),
    requestContext: { elb: { targetGroupArn: "arn" } },
  }),
};

async function invoke(
  path: string,
  body?: Buffer,
  headers = {},
  shape: keyof typeof EVENTS = "a function URL or HTTP API",
) {
  const event = {
    ...EVENTS[shape](body ? "POST" : "GET", new URL(path, "https://api.example")),
    headers: { host: "api.example", authorization: "Bearer key", ...headers },
    body: body?.toString("base64"),
    isBase64Encoded: true,
  };
  const result = await handler(event as never);
  const bytes = Buffer.from(result.body, result.isBase64Encoded ? "base64" : "utf8");
  return { status: result.statusCode, bytes, json: () => JSON.parse(bytes.toString()) };
}

test("a start that failed is made again", async () => {
  vi.stubEnv("FAIRMATCH_API_KEYS", "");
  await expect(invoke("/readyz")).rejects.toThrow("FAIRMATCH_API_KEYS must be set");
  vi.stubEnv("FAIRMATCH_API_KEYS", env.FAIRMATCH_API_KEYS);
  expect((await invoke("/readyz")).status).toBe(200);
});

test("what is no request is refused", async () => {
  expect(JSON.parse((await handler({})).body).detail).toContain("not an HTTP request");
  expect((await invoke("/healthz", undefined, { host: "a b" }, "a load balancer")).status).toBe(400);
});

test.each(Object.keys(EVENTS) as (keyof typeof EVENTS)[])("a job goes through events from %s", async (shape) => {
  const accepted = await invoke("/v1/jobs", Buffer.from(JSON.stringify({ instance: SMALL })), {}, shape);
  expect(accepted.status).toBe(202);
  const result = await invoke(`/v1/jobs/${accepted.json().id}/result?wait=40`, undefined, {}, shape);
  expect(result.json()).toMatchObject({ status: "optimal", cost: 5 });
  expect((await invoke("/v1/jobs", undefined, { authorization: "Bearer other" }, shape)).status).toBe(401);
});

test("multipart goes in, and a workbook and the events come out whole", async () => {
  const form = new Response(formOf({ instance: ["small.json", JSON.stringify(SMALL)] }));
  const headers = { "content-type": form.headers.get("content-type") };
  const { id } = (await invoke("/v1/jobs", Buffer.from(await form.arrayBuffer()), headers)).json();
  expect((await invoke(`/v1/jobs/${id}/events`)).bytes.toString()).toContain("event: completed");
  const { bytes } = await invoke(`/v1/jobs/${id}/result?format=xlsx`);
  expect(bytes.subarray(-22, -18)).toEqual(Buffer.from("PK\x05\x06"));
});

test("more than 6 MB passes as gzip, and is otherwise refused with advice", async () => {
  const instance = pinned(140_000);
  const { id } = (
    await invoke("/v1/jobs", gzipSync(JSON.stringify({ instance })), { "content-encoding": "gzip" })
  ).json();
  expect((await invoke(`/v1/jobs/${id}/instance`)).json()).toMatchObject({ status: 406, code: "response_too_large" });
  const { bytes } = await invoke(`/v1/jobs/${id}/instance`, undefined, { "accept-encoding": "gzip" });
  expect(gunzipSync(bytes).toString() === JSON.stringify(instance)).toBe(true);
});
