import { PutBucketCorsCommand } from "@aws-sdk/client-s3";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { builtFile } from "../../shared/built-file.js";
import { findChromium } from "../support/chromium.js";
import { startFunction } from "../support/lambda.js";
import { restApi } from "../support/lambda-events.js";
import { startGateway } from "../support/lambda-gateway.js";
import { scattered } from "../support/lambda-instances.js";
import { startBucket } from "../support/s3.js";
import { startService } from "../support/service.js";

test("under a stage, the console uses the bucket for large results and files, or says why it cannot", async () => {
  const bucket = await startBucket();
  onTestFinished(bucket.stop);
  const env = { ...bucket.env, FAIRMATCH_API_KEYS: "school:key" };
  const service = await startService(env);
  onTestFinished(service.stop);
  const fn = await startFunction(builtFile("api/lambda.js"), { ...env, REDIS_URL: service.redis.url });
  onTestFinished(fn.stop);
  const { url, stop } = await startGateway(fn, restApi({ binary: false }));
  onTestFinished(stop);
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());

  // As gzip it would pass Lambda, but not this gateway; as text it passes neither.
  const people = scattered(5000).people.map((person) => ({ ...person, id: person.id.repeat(2) }));
  const { id } = await service.client.submit({ instance: { ...scattered(0), people } });
  await service.client.wait(id);

  const page = await browser.newPage();
  const policy = (await page.goto(url))?.headers()["content-security-policy"];
  expect(policy).toContain(`connect-src 'self' ${new URL(env.FAIRMATCH_S3_URL).origin};`);
  await page.getByLabel("Key").fill("key");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "New allocation" }).waitFor();
  await page.goto(`${url}#/jobs/${id}`);
  await page.getByText(/comes from the service's bucket.*CORS/).waitFor();

  const CORSRules = [{ AllowedMethods: ["GET"], AllowedOrigins: [new URL(url).origin] }];
  await bucket.client.send(new PutBucketCorsCommand({ Bucket: bucket.name, CORSConfiguration: { CORSRules } }));
  await page.getByRole("button", { name: "Try again" }).click();
  expect(await page.getByRole("region", { name: "Result", exact: true }).innerText()).toContain("5,000");

  // A roster that this gateway would not pass goes to the bucket, for its preview and for its job.
  await page.getByRole("link", { name: "New allocation" }).click();
  const rows = people.map(({ id }) => `${id},a,north`);
  const roster = {
    name: "roster.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(["id,group,eligible", ...rows].join("\n")),
  };
  await page.setInputFiles(".drop input", roster);
  await page
    .getByText(/go to the service's bucket.*CORS/)
    .first()
    .waitFor();
  CORSRules[0].AllowedMethods.push("PUT");
  await bucket.client.send(new PutBucketCorsCommand({ Bucket: bucket.name, CORSConfiguration: { CORSRules } }));
  await page.setInputFiles(".drop input", roster);
  await page.getByText("5,000 people for 1 place").waitFor();
  await page.getByRole("button", { name: "Allocate" }).click();
  expect(await page.getByRole("region", { name: "Result", exact: true }).innerText()).toContain("5,000");
});
