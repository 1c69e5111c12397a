import { constants } from "node:buffer";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { freePort } from "../../infra/redis/process.js";
import { pinned, SMALL } from "../support/instances.js";
import { drop, dropInBody, type Handler, halfAnswer, saying, serving, silence } from "./support.js";

const JOB = '{"id":"job_1","finishedAt":"2026-01-01T00:00:00Z"}';
const job = saying(200, JOB);
const failure = (code: string, more = {}) => ({ name: "ApiError", code, ...more });
/** A client with this would outlast the test, if it tried again. */
const FOR_EVER = { retrySeconds: Infinity };

test("a busy server and a broken connection are tried again with the same Idempotency-Key", async (context) => {
  const { keys, client } = await serving(context, [drop, saying(503, "", { "retry-after": 0.01 }), job]);
  expect((await client.submit({ instance: SMALL })).id).toBe("job_1");
  expect(keys()).toEqual(Array(3).fill(keys()[0] ?? "a key"));
});

test.for([
  ["a wait beyond its patience", saying(429, "", { "retry-after": 999 }), failure("http_error", { status: 429 })],
  ...["Fri, 01 Jan 2100 00:00:00 GMT", "Fri Jan  1 00:00:00 2100"].map(
    (date) => [`a wait until ${date}`, saying(503, "", { "retry-after": date }), failure("http_error")] as const,
  ),
  ["a proxy's own page", saying(413, "<html>"), failure("http_error", { status: 413 })],
  ["another's JSON error", saying(400, '{"code":7,"detail":{},"issues":1}'), failure("http_error", { issues: [] })],
  ...["<html>", "", "null", '{"jobs":[]}'].map(
    (body) => [`a 200 of '${body}'`, saying(200, body), failure("invalid_response", { status: 200 })] as const,
  ),
] as const)("%s is not tried again", async ([, answer, error], context) => {
  const { keys, client } = await serving(context, [answer]);
  const thrown = await client.submit({ instance: SMALL }).catch((error) => error);
  expect(thrown).toMatchObject(error);
  expect(keys()).toEqual([thrown.idempotencyKey]);
});

test("a date in Retry-After is read by the server's clock", async (context) => {
  const headers = { date: "Fri, 01 Jan 2100 00:00:00 GMT", "retry-after": "Fri, 01 Jan 2100 00:00:01 GMT" };
  const { client } = await serving(context, [saying(503, "", headers), job]);
  expect((await client.job("job_1")).id).toBe("job_1");
});

test("a web page passes for neither a file nor events, and readiness is asked once", async (context) => {
  const page = saying(200, "<html>", { "content-type": "text/html" });
  const { client } = await serving(context, [page, page, saying(503)], FOR_EVER);
  await expect(client.resultCsv("job_1")).rejects.toMatchObject(failure("invalid_response"));
  await expect(client.events("job_1").next()).rejects.toMatchObject(failure("invalid_response"));
  await expect(client.ready()).rejects.toMatchObject({ status: 503 });
});

test("an answer that is cut short, or too long for a string, is an ApiError", async (context) => {
  const megabytes = Array(Math.ceil(constants.MAX_STRING_LENGTH / 2 ** 20) + 1).fill(Buffer.alloc(2 ** 20, " "));
  const endless: Handler = (response) => Readable.from(megabytes).pipe(response);
  const { client } = await serving(context, [dropInBody, endless], { retrySeconds: 0 });
  await expect(client.result("job_1")).rejects.toMatchObject(failure("unreachable", { status: 0 }));
  await expect(client.result("job_1")).rejects.toThrow(`longer than the ${constants.MAX_STRING_LENGTH} bytes`);
});

test("an address where nobody listens fails at once, unless somebody did", async (context) => {
  const nobody = new FairmatchClient({ url: `http://127.0.0.1:${await freePort()}`, ...FOR_EVER });
  await expect(nobody.job("job_1")).rejects.toMatchObject(failure("unreachable"));
  const { client, stop } = await serving(context, [() => stop()], FOR_EVER);
  await expect(client.job("job_1", { signal: AbortSignal.timeout(1500) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("what cannot be sent is an ApiError that shows no secret", async (context) => {
  const { url, seen, client } = await serving(context, [job]);
  const errors = [
    ...["", "nowhere", "ftp://127.0.0.1", url.replace("//", "//me:hush@")].map((url) => new FairmatchClient({ url })),
    ...["hush\nhush", "hush€"].map((apiKey) => new FairmatchClient({ url, apiKey })),
  ].map((wrong) => wrong.job("job_1"));
  errors.push(client.submit({ instance: SMALL }, { idempotencyKey: "a\nb" }));
  errors.push(client.submit({ instance: SMALL, metadata: 1n }));
  for (const error of await Promise.all(errors.map((call) => call.catch((error) => error)))) {
    expect(error).toMatchObject(failure("unsendable", { status: 0 }));
    expect(inspect(error)).not.toContain("hush");
  }
  await new FairmatchClient({ url: `${url}/under/` }).job("a/b?\ud800");
  expect(seen.map(({ url }) => url)).toEqual(["/under/v1/jobs/a%2Fb%3F%EF%BF%BD"]);
});

test.for([
  ["the headers", silence],
  ["the body", halfAnswer],
  ["a repeat", saying(503, "", { "retry-after": 30 })],
] as const)("an abort while waiting for %s rejects with its reason", async ([, answer], context) => {
  const { client } = await serving(context, [answer]);
  const signal = AbortSignal.timeout(200);
  expect(await client.job("job_1", { signal }).catch((error) => error === signal.reason)).toBe(true);
});

describe.concurrent("silence", () => {
  /** Beyond the least silence that a client bears. */
  const LONG_MS = 10_000;

  test("ends any call, wherever it falls", async (context) => {
    const failures = [silence, halfAnswer].map(async (answer) => {
      const { client } = await serving(context, [answer], { retrySeconds: 1 });
      const calls = [client.wait("a"), client.validate(SMALL), client.resultXlsx("a"), client.events("a").next()];
      return Promise.all(calls.map((call) => call.catch(({ code }) => code)));
    });
    expect((await Promise.all(failures)).flat()).toEqual(Array(8).fill("unreachable"));
  });

  test("on one connection leads to a repeat on another", async (context) => {
    const repeats = [silence, halfAnswer].map(async (answer) => {
      const { client, keys } = await serving(context, [answer, job], { retrySeconds: 16, health: job });
      await client.submit({ instance: SMALL });
      expect(keys()).toEqual([keys()[0], keys()[0]]);
    });
    await Promise.all(repeats);
  });

  test("is not what a server at work, a slow line or a long poll is", async (context) => {
    const late: Handler = (response, request) => sleep(LONG_MS).then(() => job(response, request.resume()));
    const trickle: Handler = async (response) => {
      for (const character of JOB) response.write(await sleep(LONG_MS / JOB.length, character));
      response.end();
    };
    const hold: Handler = (response, { url = "" }) =>
      setTimeout(() => response.end('{"id":"job_1"}'), 1000 * Number(url.split("wait=")[1]));
    const clientOf = async (...answers: Handler[]) =>
      (await serving(context, answers, { retrySeconds: 0, health: job })).client;
    const [busy, slow, polled] = [await clientOf(late), await clientOf(trickle), await clientOf(hold, hold, job)];
    const file = busy.resultXlsx("job_1").then((bytes) => JSON.parse(Buffer.from(bytes).toString()));
    const calls = [busy.submit({ instance: pinned(10_000) }), file, slow.job("job_1"), polled.wait("job_1")];
    expect(await Promise.all(calls)).toEqual(Array(4).fill(JSON.parse(JOB)));
  });
});
