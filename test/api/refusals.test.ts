import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { call } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { until } from "../support/until.js";

let service: TestService;
let jobs: string;
beforeAll(async () => {
  service = await startApiOnly({
    FAIRMATCH_MAX_BODY_MB: "8",
    FAIRMATCH_MAX_UPLOADS: "1",
    FAIRMATCH_MAX_TIME_LIMIT_SECONDS: "30",
    FAIRMATCH_HEAP_MB: "96",
  });
  jobs = `${service.url}/v1/jobs`;
});
afterAll(() => service.stop());
afterEach(async () => {
  expect(await service.redis.client.keys("*job_*")).toEqual([]);
});

const withPerson = (person: object) => ({ instance: { ...SMALL, people: [...SMALL.people, person] } });
const names = (length: number) => Array.from({ length }, (_, id) => id);
const GZIP = { "content-encoding": "gzip" };

test.each([
  [
    "an unknown key",
    withPerson({ id: "x", group: "arts", colour: 1 }),
    "invalid_instance",
    "instance.people[4].colour",
  ],
  ["a repeated id", withPerson({ id: "a2", group: "arts" }), "invalid_instance", "instance.people[4].id"],
  [
    "an unknown place",
    withPerson({ id: "x", group: "g", eligible: ["west"] }),
    "invalid_instance",
    "instance.people[4].eligible[0]",
  ],
  ["no instance", {}, "invalid_request", "instance"],
  ["null for an instance", { instance: null }, "invalid_instance", "instance"],
  ["null for a body", null, "invalid_request", ""],
  ["an instance with no envelope", SMALL, "invalid_request", ""],
  ["an unknown key in the envelope", { instance: SMALL, option: {} }, "invalid_request", "option"],
  ["an unknown algorithm", { instance: SMALL, options: { algorithm: "luck" } }, "invalid_options", "options.algorithm"],
  [
    "too long a time limit",
    { instance: SMALL, options: { timeLimitSeconds: 31 } },
    "limit_exceeded",
    "options.timeLimitSeconds",
  ],
  [
    "a webhook that is not HTTP",
    { instance: SMALL, webhook: { url: "ftp://127.0.0.1/" } },
    "invalid_request",
    "webhook.url",
  ],
  [
    "a webhook with a password",
    { instance: SMALL, webhook: { url: "http://a:b@127.0.0.1/" } },
    "invalid_request",
    "webhook.url",
  ],
  ["too much metadata", { instance: SMALL, metadata: "x".repeat(20_000) }, "invalid_request", "metadata"],
  [
    "too many cells",
    { instance: { groups: names(4000), places: names(4000).map((id) => ({ id })), people: [] } },
    "limit_exceeded",
    "instance.places",
  ],
])("%s gets a 422 that names the place", async (_, json, code, path) => {
  const { status, headers, body } = await call(jobs, { json });
  expect([status, headers.get("content-type")]).toEqual([422, "application/problem+json"]);
  expect(body).toMatchObject({ status, code, issues: [{ path }] });
});

test("an algorithm that does not apply is refused at once", async () => {
  const json = { ...withPerson({ id: "x", group: "third" }), options: { algorithm: "two-groups" } };
  expect((await call(jobs, { json })).body).toMatchObject({ status: 422, code: "algorithm_not_applicable" });
});

test.each([
  ["malformed JSON", { body: '{"instance": ' }, 400, "malformed_json"],
  ["an empty body", { method: "POST" }, 400, "malformed_json"],
  ["deep nesting", { body: "[".repeat(3_000_000) }, 422, "limit_exceeded"],
  [
    "deep nesting in UTF-16",
    { body: Buffer.from(`{"metadata":["\\"",${"[".repeat(40)}`, "utf16le") },
    422,
    "limit_exceeded",
  ],
  ["broken gzip", { body: gzipSync("{}").subarray(0, 15), headers: GZIP }, 400, "malformed_body"],
  ["another encoding", { body: "{}", headers: { "content-encoding": "br" } }, 415, "unsupported_encoding"],
  [
    "broken multipart",
    { body: "x", headers: { "content-type": "multipart/form-data; boundary=b" } },
    400,
    "malformed_body",
  ],
  ["too large a body", { body: Buffer.alloc(9 * 2 ** 20, " ") }, 413, "body_too_large"],
  [
    "too large a body after gunzip",
    { body: gzipSync(Buffer.alloc(64 * 2 ** 20, " ")), headers: GZIP },
    413,
    "body_too_large",
  ],
  ["a body too large for the heap", { body: `[${"{},".repeat(2_700_000)}{}]` }, 413, "body_too_large"],
  [
    "too long a key",
    { json: { instance: SMALL }, headers: { "idempotency-key": "k".repeat(256) } },
    400,
    "invalid_parameter",
  ],
])("%s is refused", async (_, init, status, code) => {
  expect((await call(jobs, init)).body).toMatchObject({ status, code });
});

test("a body of no stated length is cut off at the limit", async () => {
  const body = ReadableStream.from(names(12).map(() => Buffer.alloc(2 ** 20, " ")));
  expect((await call(jobs, { body, duplex: "half" })).body.code).toBe("body_too_large");
});

test("large uploads beyond the limit are told to come back, and small ones go on", async () => {
  const validate = (people: number) => call(`${service.url}/v1/validate`, { json: pinned(people) });
  const held = request(jobs, { method: "POST" }).on("error", () => {});
  // More than sockets can buffer: once it is written, the server is reading it.
  await new Promise((written) => held.write(Buffer.alloc(7.5 * 2 ** 20, " "), written));
  const refused = await validate(30_000);
  expect([refused.body.code, refused.headers.get("retry-after")]).toEqual(["busy", "2"]);
  expect((await validate(10)).status).toBe(200);
  held.destroy();
  await until(async () => (await validate(30_000)).status === 200);
});

test("a batch with any fault queues none of its jobs, and lists the faults of all", async () => {
  const json = { jobs: [{ instance: SMALL }, withPerson({ id: "x" }), { instance: SMALL, options: { seed: "x" } }] };
  const { body } = await call(`${service.url}/v1/batches`, { json });
  expect(body.issues).toMatchObject([{ path: "jobs[1].instance.people[4].group" }, { path: "jobs[2].options.seed" }]);
});

test.each([
  [0, "invalid_request"],
  [1001, "limit_exceeded"],
])("a batch of %i is refused", async (length, code) => {
  const json = { jobs: names(length).map(() => ({ instance: SMALL })) };
  expect((await call(`${service.url}/v1/batches`, { json })).body).toMatchObject({ status: 422, code });
});

test.each([
  "jobs/sequence",
  "jobs/solve:meta",
  `jobs/job_${"0".repeat(24)}`,
  "batches/1",
  "jobs/%ff/result",
  "nothing",
])("/v1/%s is not found", async (path) => {
  expect((await call(`${service.url}/v1/${path}`)).body).toMatchObject({ status: 404, code: "not_found" });
});

test.each(["?state=done", "?limit=0", "?cursor=(1", "/x?wait=soon", "/x/result?format=pdf"])(
  "%s is a bad parameter",
  async (query) => {
    expect((await call(jobs + query)).body).toMatchObject({ status: 400, code: "invalid_parameter" });
  },
);

test("a wrong method is told the right ones", async () => {
  const { status, headers } = await call(jobs, { method: "PUT" });
  expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD, POST"]);
});

test("without keys, only this machine's own pages and programs are served", async () => {
  const statusWith = (headers: Record<string, string>) =>
    new Promise((resolve) => request(jobs, { headers }, (response) => resolve(response.resume().statusCode)).end());
  expect(await statusWith({ origin: service.url, "sec-fetch-site": "same-origin" })).toBe(200);
  expect(await statusWith({ host: `localhost:${new URL(jobs).port}` })).toBe(200);
  expect(await statusWith({ origin: "https://other.example" })).toBe(403);
  expect(await statusWith({ origin: "null" })).toBe(403);
  expect(await statusWith({ "sec-fetch-site": "cross-site" })).toBe(403);
  expect(await statusWith({ host: "other.example" })).toBe(403);
  expect(service.api.output.stdout).toContain("no API keys are set");
});
