// The zips of `npm run build:lambda`, unpacked where none of the project's packages can be found.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { unzipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { call, formOf } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startFunction, type TestFunction } from "../support/lambda.js";
import { startGateway } from "../support/lambda-gateway.js";
import { startReceiver } from "../support/receiver.js";
import { startRedis } from "../support/redis.js";
import { startBucket, type TestBucket } from "../support/s3.js";
import { FUNCTIONS, variablesOf } from "./aws.js";

const folder = mkdtempSync(join(tmpdir(), "fairmatch-functions-"));
const stops: (() => unknown)[] = [() => rmSync(folder, { recursive: true })];
let bucket: TestBucket;
let worker: TestFunction;
let client: FairmatchClient;
let url: string;

function kept<Thing extends { stop: () => unknown }>(thing: Thing) {
  stops.unshift(thing.stop);
  return thing;
}

/** Runs a function from the zip and the handler that the template names, with the template's settings. */
async function deploy(name: string, RedisUrl: string) {
  const { CodeUri, Handler } = FUNCTIONS[name];
  const zip = readFileSync(join(folder, "built", relative("build/lambda", join("infra/aws", CodeUri))));
  for (const [path, bytes] of Object.entries(unzipSync(zip))) {
    mkdirSync(dirname(join(folder, name, path)), { recursive: true });
    writeFileSync(join(folder, name, path), bytes);
  }
  const variables = variablesOf(name, { RedisUrl, ApiKeys: "school:key", MemoryMB: "3008" });
  // There is no Lambda to ask for a worker: the tests invoke it, as its schedule would.
  const env = { ...variables, ...bucket.env, FAIRMATCH_WORKER_FUNCTION: "", FAIRMATCH_WEBHOOK_ALLOW: "127.0.0.1" };
  return kept(await startFunction(join(folder, name, Handler.replace(/\.handler$/, ".js")), { ...env, NODE_PATH: "" }));
}

beforeAll(async () => {
  execFileSync(process.execPath, ["infra/aws/build.mjs", join(folder, "built")]);
  const redis = kept(await startRedis());
  bucket = kept(await startBucket());
  worker = await deploy("Worker", redis.url);
  ({ url } = kept(await startGateway(await deploy("Api", redis.url))));
  client = new FairmatchClient({ url, apiKey: "key" });
});

afterAll(async () => {
  for (const stop of stops) await stop();
});

async function solved(request: Parameters<FairmatchClient["submit"]>[0]) {
  const { id } = await client.submit(request);
  await worker.invoke({}, FUNCTIONS.Worker.Timeout);
  return { id, result: await client.result(id) };
}

test.each(["/", "/console/main.js", "/docs", "/docs/swagger-ui-bundle.js", "/docs/swagger-ui.css", "/openapi.json"])(
  "the API serves %s",
  async (path) => expect((await call(url + path)).status).toBe(200),
);

test("a workbook goes in, and a workbook comes out", async () => {
  const people: [string, Uint8Array] = ["placements.xlsx", readFileSync("examples/placements.xlsx")];
  const { id, result } = await solved(formOf({ people, matrix: "costs", measure: "proportional", tolerance: "2" }));
  expect(result.status).toBe("optimal");
  const [{ data }] = await readXlsxFile(Buffer.from(await client.resultXlsx(id)));
  expect(data.length).toBe(1 + (result.assignments?.length ?? 0));
});

test("a table in an old encoding is read", async () => {
  const bytes = Buffer.from("id,group,eligible\np,a,Caf\xE9", "latin1");
  const { id } = await solved(formOf({ people: ["people.csv", bytes] }));
  expect(Buffer.from(await client.resultCsv(id)).toString()).toContain("Café");
});

test("HiGHS solves, the result is in the bucket, and the webhook is sent", async () => {
  const receiver = kept(await startReceiver());
  const { id, result } = await solved({
    instance: SMALL,
    options: { algorithm: "ilp" },
    webhook: { url: receiver.url },
  });
  expect(result).toMatchObject({ status: "optimal", cost: 5 });
  expect((await bucket.keys()).filter((name) => name.includes(id))).toHaveLength(2);
  await receiver.next(id);
});
