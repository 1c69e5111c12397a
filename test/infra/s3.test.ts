import { readdirSync } from "node:fs";
import { GetObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { childrenOf, isRunning, startProcess } from "../support/processes.js";
import { startBucket, type TestBucket } from "../support/s3.js";
import { until } from "../support/until.js";

describe("a test's bucket", () => {
  let bucket: TestBucket;
  beforeEach(async () => {
    bucket = await startBucket();
  });
  afterEach(() => bucket.stop());

  const clientWith = (secretAccessKey = bucket.env.AWS_SECRET_ACCESS_KEY) =>
    new S3Client({
      endpoint: new URL(bucket.env.FAIRMATCH_S3_URL).origin,
      region: bucket.env.AWS_REGION,
      credentials: { accessKeyId: bucket.env.AWS_ACCESS_KEY_ID, secretAccessKey },
      maxAttempts: 1,
    });
  const put = (Key: string, client = clientWith(), abortSignal?: AbortSignal) =>
    client.send(new PutObjectCommand({ Bucket: bucket.name, Key, Body: Buffer.alloc(3e6) }), { abortSignal });

  it("refuses a wrong signature", async () => {
    await expect(put("a", clientWith("another-secret"))).rejects.toMatchObject({ name: "SignatureDoesNotMatch" });
    expect(await bucket.keys()).toEqual([]);
  });

  it("goes away, falls silent, and comes back", async () => {
    await bucket.away();
    await expect(put("away")).rejects.toMatchObject({ code: "ECONNREFUSED" });
    await bucket.back();
    bucket.silence();
    await expect(put("silent", clientWith(), AbortSignal.timeout(500))).rejects.toMatchObject({ name: "AbortError" });
    await bucket.back();
    await put("back");
    expect(await bucket.keys()).toEqual(["back"]);
  });

  it("stores an object while it holds back the answer", async () => {
    bucket.holdPuts();
    let isAnswered = false;
    const sent = put("held").then(() => (isAnswered = true));
    await until(async () => (await bucket.keys()).includes("held"));
    const url = await getSignedUrl(clientWith(), new GetObjectCommand({ Bucket: bucket.name, Key: "held" }));
    expect((await (await fetch(url)).arrayBuffer()).byteLength).toBe(3e6);
    expect(isAnswered).toBe(false);
    await bucket.back();
    expect(await sent).toBe(true);
  });
});

it("leaves neither a process nor a file when the one who started the S3 server is killed", async () => {
  const folder = scratchFolder();
  const script = 'await (await import("./test/support/s3.ts")).startBucket(); console.log("started")';
  const { FAIRMATCH_TEST_S3 = "" } = process.env;
  const args = ["--import", "tsx", "--input-type=module", "-e", script];
  const owner = startProcess(process.execPath, args, { FAIRMATCH_TEST_S3, TMPDIR: folder });
  await owner.said(/started/);
  const below = (pid: number): number[] => childrenOf(pid).flatMap((child) => [child, ...below(child)]);
  const daemons = below(owner.pid);
  await owner.stop("SIGKILL");
  await until(() => !daemons.some(isRunning));
  expect(readdirSync(folder).filter((name) => name.startsWith("fairmatch"))).toEqual([]);
});
