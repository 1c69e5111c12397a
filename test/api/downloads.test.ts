import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { key } from "../../shared/store/keys.js";
import { resultToCsv } from "../../shared/tables/write.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { urlOf } from "../support/processes.js";
import { startRedisProcess } from "../support/redis.js";
import { startService, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { FAST_CLOCK, namesOf, numbered, unread, withIds } from "./support.js";

/** Its instance, result and CSV are each more than sockets can buffer, gzipped or not. */
const BULKY = {
  places: [{ id: "north" }],
  people: withIds(numbered(7000, () => randomBytes(1400).toString("base64"))),
};

let redis: Awaited<ReturnType<typeof startRedisProcess>>;
let service: TestService;
let job: string;
beforeAll(async () => {
  redis = await startRedisProcess();
  service = await startService({}, redis);
  ({ job } = await solved(BULKY));
});
afterAll(() => service.stop());

const GZIP = { headers: { "accept-encoding": "gzip" } };

async function solved(instance: object) {
  const { id } = (await call(`${service.url}/v1/jobs`, { json: { instance } })).body;
  await service.client.wait(id);
  return { id, job: `${service.url}/v1/jobs/${id}` };
}

async function download(url: string, options?: object) {
  const response = await unread(url, options);
  const bytes = await buffer(response);
  expect([response.statusCode, response.headers["content-length"]]).toEqual([200, String(bytes.length)]);
  return bytes;
}

test("large downloads arrive whole with their length, which HEAD tells too", async () => {
  const [plain, packed] = [await download(`${job}/result`), await download(`${job}/result`, GZIP)];
  expect(gunzipSync(packed).equals(plain)).toBe(true);
  const csv = await download(`${job}/result?format=csv`);
  expect(csv.equals(resultToCsv(JSON.parse(plain.toString())))).toBe(true);
  for (const [options, { length }] of [
    [{}, plain],
    [GZIP, packed],
  ] as const) {
    const { headers } = await unread(`${job}/result`, { ...options, method: "HEAD" });
    expect(headers["content-length"]).toBe(String(length));
  }
});

test.each([1, 3, 100])("stored pieces of %i bytes are read as any others", async (size) => {
  const { id, job } = await solved(SMALL);
  const whole = await download(`${job}/instance`, GZIP);
  const pieces = numbered(Math.ceil(whole.length / size), (at) => [at, whole.subarray(at * size, (at + 1) * size)]);
  await service.redis.client.hset(key(id, "instance"), Object.fromEntries(pieces));
  expect(JSON.parse((await download(`${job}/instance`)).toString())).toEqual(SMALL);
  expect(await download(`${job}/instance`, GZIP)).toEqual(whole);
});

test("a caller who never reads is dropped", async () => {
  const api = service.run(["api"], FAST_CLOCK);
  const result = `${job.replace(service.url, await urlOf(api))}/result`;
  const responses = await Promise.all([unread(result), unread(`${result}?format=csv`)]);
  await api.said(/took nothing.*took nothing/s);
  for (const response of responses) await expect(buffer(response)).rejects.toThrow("aborted");
});

test("a table that is too large to build is refused with advice", async () => {
  // 600 MB: each place's name stands in a row for every group.
  const { id } = await solved({ places: withIds(namesOf(300, 2000)), groups: namesOf(1000, 1), people: [] });
  for (const FAIRMATCH_HEAP_MB of ["96", "4096"]) {
    const url = await urlOf(service.run(["api"], { FAIRMATCH_HEAP_MB }));
    const { body } = await call(`${url}/v1/jobs/${id}/result?format=csv&table=balance`);
    expect(body).toMatchObject({
      status: 422,
      code: "limit_exceeded",
      detail: expect.stringContaining("take it as JSON"),
    });
  }
});

test("a download that meets an outage is broken", async () => {
  const response = await unread(`${job}/result`);
  await redis.kill();
  await expect(buffer(response)).rejects.toThrow("aborted");
  await redis.restart();
  await until(async () => (await call(job)).status === 200);
});

test("downloads of a job that is deleted meanwhile are broken, but for a file that was already built", async () => {
  const cut = await Promise.all(
    ["result", "instance"].flatMap((name) => [unread(`${job}/${name}`), unread(`${job}/${name}`, GZIP)]),
  );
  const built = await unread(`${job}/result?format=csv`);
  await call(job, { method: "DELETE" });
  for (const response of cut) await expect(buffer(response)).rejects.toThrow("aborted");
  expect(String((await buffer(built)).length)).toBe(built.headers["content-length"]);
  expect(service.api.output.stderr).toBe("");
});
