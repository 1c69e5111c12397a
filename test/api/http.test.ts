import { createHash } from "node:crypto";
import { once } from "node:events";
import { afterAll, beforeAll, expect, test } from "vitest";
import { key } from "../../shared/store/keys.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { urlOf } from "../support/processes.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { begin, numbered, unread } from "./support.js";

let service: TestService;
beforeAll(async () => {
  service = await startApiOnly({ FAIRMATCH_API_KEYS: "a:a", FAIRMATCH_MAX_BODY_MB: "8" });
});
afterAll(() => service.stop());

const authorization = "Bearer a";
const submit = (headers = {}) => call(`${service.url}/v1/jobs`, { key: "a", json: { instance: SMALL }, headers });
const metric = async (pattern: RegExp) => Number(pattern.exec((await call(`${service.url}/metrics`)).text)?.[1]);

test("HEAD on a job's events leaves no timer behind", async () => {
  const events = `${service.url}/v1/jobs/${(await submit()).body.id}/events`;
  for (const _ of numbered(30, Number)) {
    const { statusCode, headers } = await unread(events, { method: "HEAD", headers: { authorization } });
    expect([statusCode, headers["content-type"]]).toEqual([200, "text/event-stream"]);
  }
  expect((await metric(/^nodejs_active_resources\{type="Timeout"\} (\d+)/m)) || 0).toBeLessThan(15);
});

async function expecting(url: string, more: object) {
  const body = JSON.stringify({ instance: SMALL });
  const headers = { authorization, expect: "100-continue", "content-length": Buffer.byteLength(body), ...more };
  const { sending, answer } = begin(url, { method: "POST", headers });
  const heard: unknown[] = [];
  sending.on("continue", () => {
    heard.push(100);
    sending.end(body);
  });
  heard.push((await answer).statusCode);
  sending.destroy();
  return heard;
}

test.each([
  [[100, 202], "jobs", {}],
  [[400], "jobs", { "idempotency-key": "k".repeat(256) }],
  [[401], "jobs", { authorization: "Bearer b" }],
  [[404], "nothing", {}],
  [[413], "jobs", { "content-length": 9 * 2 ** 20 }],
  [[415], "jobs", { "content-encoding": "br" }],
])("a caller who expects 100 Continue hears %j", async (statuses, path, headers) => {
  expect(await expecting(`${service.url}/v1/${path}`, headers)).toEqual(statuses);
});

test("a caller who is over the request rate hears no 100 Continue", async () => {
  const url = await urlOf(service.run(["api"], { FAIRMATCH_REQUESTS_PER_MINUTE: "1" }));
  await until(async () => (await expecting(`${url}/v1/jobs`, {})).join() === "429");
});

test("an Idempotency-Key is the same with and without quotes", async () => {
  const ids = [];
  for (const sent of ['a"b\\c', '"a\\"b\\\\c"', "other"]) ids.push((await submit({ "idempotency-key": sent })).body.id);
  expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 0, 2]);
});

test("a job that was stored under a key with its quotes is still found", async () => {
  const { id } = (await submit({ "idempotency-key": "old" })).body;
  const stored = (sent: string) => key("tenant", "a", "idempotency", createHash("sha256").update(sent).digest("hex"));
  await service.redis.client.rename(stored("old"), stored('"old"'));
  expect((await submit({ "idempotency-key": '"old"' })).body.id).toBe(id);
});

test("OpenAPI has an export's refusal and a bare instance", async () => {
  const { paths } = (await call(`${service.url}/openapi.json`)).body;
  expect(paths["/v1/jobs/{id}/result"].get.responses[422].description).toContain("limit_exceeded");
  expect(paths["/v1/validate"].post.requestBody.content["application/json"].schema.anyOf).toEqual([
    { $ref: "#/components/schemas/JobRequest" },
    { $ref: "#/components/schemas/Instance" },
    { $ref: "#/components/schemas/FromUpload" },
  ]);
});

test("the latency histogram goes to 300 s, and leaves out the time of a long poll", async () => {
  const job = `${service.url}/v1/jobs/${(await submit()).body.id}`;
  await Promise.all(numbered(2, () => call(`${job}/result?wait=4`, { key: "a" })));
  expect(await metric(/_bucket\{le="300",.*result.*\} (\S+)/)).toBe(2);
  expect(await metric(/_seconds_sum\{.*result.*\} (\S+)/)).toBeLessThan(4);
});

test("an API that is told to stop serves on for its delay, unready and closing its connections", async () => {
  const api = service.run(["api"], { FAIRMATCH_STOP_DELAY_SECONDS: "5", FAIRMATCH_KEEP_ALIVE_SECONDS: "620" });
  const url = await urlOf(api);
  const headers = { authorization, connection: "keep-alive" };
  expect((await unread(`${url}/readyz`, { headers })).headers["keep-alive"]).toBe("timeout=620");
  const exited = api.stop();
  await until(async () => (await call(`${url}/readyz`)).body.code === "stopping");
  for (const path of ["healthz", "v1/jobs"]) {
    const response = await unread(`${url}/${path}`, { headers });
    expect([response.statusCode, response.headers.connection]).toEqual([200, "close"]);
    await once(response.resume(), "end");
  }
  expect((await exited).code).toBe(0);
});
