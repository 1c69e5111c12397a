import { DeleteObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { expect, test } from "vitest";
import { key } from "../../../shared/store/keys.js";
import { verify } from "../../../solver/index.js";
import { call } from "../../support/http.js";
import { endless, pinned, SMALL } from "../../support/instances.js";
import { type Env, urlOf } from "../../support/processes.js";
import { until } from "../../support/until.js";
import { readiness } from "./redis/support.js";
import { ownBucket, SOLVED, stage } from "./support.js";

const NO_BUCKET = { FAIRMATCH_S3_URL: "" };

async function stageWithBucket(env: Env = {}) {
  const bucket = await ownBucket();
  const staged = await stage({ ...bucket.env, ...env });
  const { redis } = staged;
  return {
    ...staged,
    bucket,
    blobsInRedis: async () =>
      (await redis.client.keys("*job_*")).filter((name) => /:(instance|result|staged)$/.test(name)),
    /** Waits until the job's worker has been kept waiting for the bucket for longer than a lease. */
    keptWaiting: (id: string) => until(async () => Number(await redis.client.hget(key(id), "idle")) > 2500),
  };
}

test("a job's instance, saved progress and result are in the bucket, and go with the job", async () => {
  const { bucket, client, submit, addWorker, started, expectEnd, blobsInRedis, noTraceOf } = await stageWithBucket();
  const worker = await addWorker();
  const { instance, options } = endless();
  const id = await submit({ instance, options });
  const { cost } = await until(async () => (await client.job(id)).saved);
  await worker.stop("SIGKILL");
  await addWorker();
  await started(id, 2);
  await client.cancel(id);
  await expectEnd(id, { state: "cancelled" });
  expect(verify(instance, await client.result(id)).cost).toBeLessThanOrEqual(cost as number);
  expect(Buffer.from(await client.resultCsv(id)).toString()).toContain("person,place");

  await bucket.holds(2);
  for (const name of await bucket.keys()) expect(name).toMatch(new RegExp(`^some/prefix/\\w+/${id}/\\w+$`));
  expect(await blobsInRedis()).toEqual([]);
  await client.delete(id);
  expect(await bucket.keys()).toEqual([]);
  await noTraceOf(id);
});

test("objects expire with their job, also while its record waits for a webhook", async () => {
  const { bucket, client, submit, addWorker, receiver } = await stageWithBucket({ FAIRMATCH_RETENTION_SECONDS: "2" });
  await addWorker();
  receiver.stop();
  const id = await submit();
  await client.wait(id);
  await bucket.holds(0);
  await expect(client.result(id)).rejects.toMatchObject({ code: "expired" });
});

test("jobs from before the bucket open and go on, and a process without it leaves the others alone", async () => {
  const { bucket, client, run, submit, addWorker, expectEnd, blobsInRedis } = await stageWithBucket();
  const before = await urlOf(run(["api"], NO_BUCKET));
  const submitBefore = async () => (await call(`${before}/v1/jobs`, { json: { instance: SMALL } })).body.id;
  const unaware = await addWorker(NO_BUCKET);
  const ended = await submitBefore();
  await client.wait(ended);
  const later = await submit();
  await unaware.said(/job left for a worker that has FAIRMATCH_S3_URL/);
  expect(await client.job(later)).toMatchObject({ state: "queued", attempts: 0 });
  await unaware.stop();

  const queued = await submitBefore();
  await addWorker();
  await expectEnd(later, SOLVED);
  await client.wait(queued);
  for (const id of [ended, queued]) {
    expect(await client.result(id)).toMatchObject(SOLVED.summary);
    expect(await client.instance(id)).toEqual(SMALL);
  }
  const refusal = (await call(`${before}/v1/jobs/${later}/result`)).body;
  expect(refusal).toMatchObject({ status: 503, detail: expect.stringContaining("FAIRMATCH_S3_URL is not set") });
  for (const id of [ended, queued, later]) await call(`${before}/v1/jobs/${id}`, { method: "DELETE" });
  await bucket.holds(0);
  expect(await blobsInRedis()).toEqual([]);
});

test.each(["away", "silence"] as const)("with the bucket at fault (%s), submissions get 503", async (fault) => {
  const { bucket, url, client, submit } = await stageWithBucket();
  const id = await submit();
  await bucket[fault]();
  const answers = await Promise.all([
    call(`${url}/v1/jobs`, { json: { instance: SMALL } }),
    call(`${url}/v1/jobs/${id}/instance`),
    until(async () => {
      const answer = await readiness(url);
      return answer.status !== 200 && answer;
    }),
  ]);
  for (const { body, headers } of [...answers, await call(`${url}/v1/uploads`, { json: { bytes: 9 } })]) {
    expect(body).toMatchObject({ status: 503, detail: expect.stringMatching(/^The bucket is unavailable/) });
    expect(headers.has("retry-after")).toBe(true);
  }
  expect((await client.list()).jobs.map((job) => job.id)).toEqual([id]);
  await client.delete(id);
  await bucket.back();
  await bucket.holds(0);
  expect(await client.job(await submit())).toMatchObject({ state: "queued" });
});

test.each([
  [
    "a bucket that is not there",
    (env: Env) => ({ FAIRMATCH_S3_URL: env.FAIRMATCH_S3_URL.replace("/fairmatch-", "/no-") }),
    /NoSuchBucket.*Create/,
  ],
  ["a wrong secret", () => ({ AWS_SECRET_ACCESS_KEY: "wrong" }), /SignatureDoesNotMatch/],
  ["a lack of credentials", () => ({ AWS_ACCESS_KEY_ID: "", AWS_SECRET_ACCESS_KEY: "" }), /AWS_ACCESS_KEY_ID/],
])("%s is named in the log and in /readyz", async (_, change, words) => {
  const { bucket, run } = await stageWithBucket();
  const api = run(["api"], change(bucket.env));
  expect((await readiness(await urlOf(api))).body).toMatchObject({ status: 503, detail: expect.stringMatching(words) });
  await api.said(words);
  expect(api.output.stderr).toBe("");
});

test("a job waits for the bucket to be read, and its result to be stored, and is solved once", async () => {
  const { bucket, client, redis, submit, addHeldWorker, addWorker, keptWaiting, expectEnd } = await stageWithBucket();
  const id = await submit();
  await bucket.away();
  const worker = await addHeldWorker();
  await keptWaiting(id);
  await bucket.back();
  await worker.said(/the bucket is available again/);
  await until(() => worker.output.stdout.match(/"call":"read","msg":"the bucket is available/));

  await bucket.away();
  await redis.client.hdel(key(id), "idle");
  worker.release();
  await addWorker();
  await keptWaiting(id);
  expect(await client.job(id)).toMatchObject({ state: "running" });
  await bucket.back();
  await expectEnd(id, { ...SOLVED, attempts: 1 });
  await bucket.holds(2);
});

test("a job that waits for the bucket can be cancelled, or handed back without a crash", async () => {
  const { bucket, client, redis, submit, addWorker, started, expectEnd } = await stageWithBucket();
  const [first, second] = [await submit(), await submit()];
  await bucket.away();
  const worker = await addWorker();
  await started(first);
  await client.cancel(first);
  await expectEnd(first, { state: "cancelled" });
  await started(second);
  await worker.stop();
  expect(await redis.client.hmget(key(second), "state", "crashes")).toEqual(["queued", null]);
});

test("an API that dies between writing an object and recording it leaves nothing", async () => {
  const { bucket, run, client } = await stageWithBucket();
  const doomed = run(["api"]);
  bucket.holdPuts();
  const sent = call(`${await urlOf(doomed)}/v1/jobs`, { json: { instance: SMALL } }).catch(() => "lost");
  await bucket.holds(1);
  await doomed.stop("SIGKILL");
  await bucket.back();
  await bucket.holds(0);
  expect([await sent, (await client.list()).jobs]).toEqual(["lost", []]);
});

test("an object is kept for a writer who is slow, and not attached by one who was frozen too long", async () => {
  const { bucket, url, api, run, redis, client } = await stageWithBucket();
  run(["api"]);
  const send = () => call(`${url}/v1/jobs`, { json: { instance: pinned(200_000) } });
  bucket.holdPuts();
  const slow = send();
  await bucket.holds(1);
  const [, firstDue] = await redis.client.zrange(key("erasing"), "0", "0", "WITHSCORES");
  await until(() => Date.now() > Number(firstDue) + 500);
  await bucket.back();
  await client.delete((await slow).body.id);

  bucket.holdPuts();
  const frozen = send();
  await bucket.holds(1);
  process.kill(api.pid, "SIGSTOP");
  await bucket.holds(0);
  await bucket.back();
  process.kill(api.pid, "SIGCONT");
  expect([(await frozen).status, (await client.list()).jobs]).toEqual([503, []]);
});

test.each(["dies", "finds the job deleted"])(
  "a worker that %s after writing its result leaves nothing",
  async (fate) => {
    const { bucket, client, submit, addWorker, expectEnd } = await stageWithBucket();
    const id = await submit();
    bucket.holdPuts();
    const worker = await addWorker();
    await bucket.holds(2);
    await (fate === "dies" ? worker.stop("SIGKILL") : client.delete(id));
    await bucket.back();
    if (fate === "dies") {
      await addWorker();
      await expectEnd(id, { ...SOLVED, attempts: 2 });
      await client.delete(id);
    }
    await bucket.holds(0);
  },
);

test("an object that Redis has forgotten is erased, and those of jobs and of others are not", async () => {
  const { bucket, client, redis, submit } = await stageWithBucket();
  const [kept, forgotten] = [await submit(), await submit()];
  const others = ["some/prefix/notes.txt", `some/prefix/0123/${forgotten}/4567`];
  for (const Key of others) await bucket.client.send(new PutObjectCommand({ Bucket: bucket.name, Key, Body: "x" }));
  await until(async () => (await redis.client.get(key("searched"))) === "all");
  await redis.client.del(key(forgotten), key("searched"));
  await bucket.holds(3);
  expect(await bucket.keys()).toEqual(expect.arrayContaining(others));
  expect(await client.instance(kept)).toEqual(SMALL);
});

test("a job whose object was taken from the bucket fails, and says so", async () => {
  const { bucket, submit, addWorker, expectEnd } = await stageWithBucket();
  const id = await submit();
  await bucket.client.send(new DeleteObjectCommand({ Bucket: bucket.name, Key: (await bucket.keys())[0] }));
  await addWorker();
  await expectEnd(id, { state: "failed", error: { message: expect.stringContaining("no longer in the bucket") } });
});
