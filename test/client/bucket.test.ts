import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { freePort } from "../../infra/redis/process.js";
import { builtFile } from "../../shared/built-file.js";
import { listen } from "../../shared/service/listen.js";
import { scratchFolder } from "../support/folder.js";
import { formOf } from "../support/http.js";
import { startFunction, type TestFunction } from "../support/lambda.js";
import { loadBalancer } from "../support/lambda-events.js";
import { startGateway, type TestGateway } from "../support/lambda-gateway.js";
import { scattered } from "../support/lambda-instances.js";
import { fairmatch, urlOf } from "../support/processes.js";
import { startBucket, type TestBucket } from "../support/s3.js";
import { startService, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { drop, type Handler, saying, serving, silence, through } from "./support.js";

const apiKey = "the-api-key";
/** Gzipped, the first passes a load balancer but for the client's margin. The second does not, nor does its result. */
const [LARGE, TOO_LARGE] = [scattered(1100), scattered(3000)];

let bucket: TestBucket;
let bucketUrl: string;
let service: TestService;
let fn: TestFunction;
let gateway: TestGateway;
let url: string;
let client: FairmatchClient;

/** Each is what the next requests that match get, in place of being passed on. */
let faults: Record<string, Handler[]>;
let seen: { name: string; request: IncomingMessage }[];
const count = (name: string) => seen.filter((each) => each.name === name).length;

/** The API, behind a load balancer, and the bucket have one origin: here `fetch` would not drop the key by itself. */
const front = createServer((request, response) => {
  const isBucket = request.url?.startsWith(`/${bucket.name}/`);
  const name = `${request.method} ${isBucket ? "bucket" : /^\/(?:v1\/)?(\w+)/.exec(`${request.url}`)?.[1]}`;
  seen.push({ name, request });
  (faults[name]?.shift() ?? through(isBucket ? bucketUrl : gateway.url))(response, request);
});

beforeAll(async () => {
  bucket = await startBucket();
  bucketUrl = new URL(bucket.env.FAIRMATCH_S3_URL).origin;
  url = await listen(front, "127.0.0.1", 0);
  const env = { ...bucket.env, FAIRMATCH_API_KEYS: `school:${apiKey}` };
  service = await startService(env);
  const more = { REDIS_URL: service.redis.url, FAIRMATCH_S3_PUBLIC_URL: `${url}/${bucket.name}/some/prefix` };
  fn = await startFunction(builtFile("api/lambda.js"), { ...env, ...more });
  gateway = await startGateway(fn, loadBalancer());
});
afterAll(async () => {
  front.close().closeAllConnections();
  gateway.stop();
  await Promise.all([fn.stop(), service.stop()]);
  await bucket.stop();
});
beforeEach(() => {
  [faults, seen] = [{}, []];
  client = new FairmatchClient({ url, apiKey });
  return () => {
    const headers = seen.flatMap(({ name, request }) => (name.endsWith("bucket") ? request.rawHeaders : []));
    expect(headers.join()).not.toMatch(new RegExp(`${apiKey}|authorization|idempotency`, "i"));
  };
});

const jobCount = async () => (await service.client.list({ limit: 1000 })).jobs.length;
const afterBody =
  (answer: Handler): Handler =>
  (response, request) =>
    request.resume().on("end", () => answer(response, request));
/** As S3's errors do, it quotes the signature. */
const refusing = (status: number, code: string): Handler =>
  afterBody((response, { url }) =>
    response.writeHead(status).end(`<Error><Code>${code}</Code><Url>${url}</Url></Error>`),
  );
const always = (answer: Handler) => Array(99).fill(answer);

describe("a large body", () => {
  test("goes through the bucket, as JSON, as a batch or as a form", async () => {
    const form = formOf({ instance: ["large.json", JSON.stringify(TOO_LARGE)] });
    for (const body of [{ instance: TOO_LARGE }, form]) expect((await client.submit(body)).size.people).toBe(3000);
    expect((await client.submitBatch({ jobs: [{ instance: LARGE }, { instance: LARGE }] })).jobs).toHaveLength(2);
    expect([count("PUT bucket"), count("DELETE uploads")]).toEqual([3, 0]);
    await client.submit({ instance: scattered(500) });
    expect(count("POST uploads")).toBe(3);
  });

  test("is erased once it is checked, previewed, refused or found to be a repeat", async () => {
    const { id } = await client.submit({ instance: LARGE }, { idempotencyKey: "twice" });
    expect((await client.submit({ instance: LARGE }, { idempotencyKey: "twice" })).id).toBe(id);
    expect((await client.validate(LARGE)).size.people).toBe(1100);
    const rows = TOO_LARGE.people.map(({ id, group }) => `${id},${group},a\n`);
    await client.preview(formOf({ people: ["people.csv", `id,group,choice 1\n${rows.join("")}`] }));
    const wrong = { instance: { ...LARGE, tolerance: -1 } };
    await expect(client.submit(wrong)).rejects.toMatchObject({ code: "invalid_instance" });
    const erasures = gateway.seen.filter(({ method }) => method === "DELETE").slice(-4);
    expect([count("DELETE uploads"), ...erasures.map(({ status }) => status)]).toEqual([4, 204, 204, 204, 204]);
  });

  test("makes one job, whichever answers are lost", async () => {
    const before = await jobCount();
    faults["POST uploads"] = [through(gateway.url, drop)];
    faults["PUT bucket"] = [through(bucketUrl, drop), refusing(500, "InternalError"), refusing(400, "RequestTimeout")];
    // After the lost answer, the upload is forgotten too.
    faults["POST jobs"] = [through(gateway.url, drop), afterBody(saying(404, '{"code":"not_found"}'))];
    await client.submit({ instance: TOO_LARGE });
    expect([count("POST uploads"), count("PUT bucket"), await jobCount()]).toEqual([3, 5, before + 1]);
  });

  test("leaves its job whole when its upload is erased after a replay", async () => {
    faults["POST jobs"] = [through(gateway.url, drop)];
    const { id } = await client.submit({ instance: LARGE });
    expect([count("POST uploads"), count("DELETE uploads")]).toEqual([1, 1]);
    expect((await client.instance(id)).people).toHaveLength(1100);
  });

  test("gets a new URL for one that has expired", async () => {
    faults["PUT bucket"] = [refusing(403, "AccessDenied")];
    await client.submit({ instance: TOO_LARGE });
    expect([count("POST uploads"), count("DELETE uploads")]).toEqual([2, 1]);
  });

  test("is not given up while it moves", async () => {
    const slowly: Handler = async (response, sent) => {
      const onward = request(bucketUrl + sent.url, { method: "PUT", headers: sent.headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode as number)),
      );
      // In all, beyond the least silence that a client bears.
      const msPerByte = 11_000 / Number(sent.headers["content-length"]);
      for await (const chunk of sent) onward.write(await sleep(chunk.length * msPerByte, chunk));
      onward.end();
    };
    faults["PUT bucket"] = [slowly];
    await new FairmatchClient({ url, apiKey, retrySeconds: 0 }).submit({ instance: TOO_LARGE });
    expect(count("PUT bucket")).toBe(1);
  });

  test.for([
    ["an earlier release", "POST uploads", afterBody(saying(404, '{"code":"not_found"}')), "takes no uploads"],
    ["a gateway that lacks the route", "POST uploads", afterBody(saying(403)), "answered 403"],
    ["a bucket that refuses", "PUT bucket", refusing(403, "AccessDenied"), "answered 403 AccessDenied"],
    ["a bucket that does not answer", "PUT bucket", drop, "No answer from the bucket"],
  ] as const)("goes directly past %s, and if too large says both", async ([, name, fault, reason]) => {
    const hasty = new FairmatchClient({ url, apiKey, retrySeconds: 0 });
    faults[name] = always(fault);
    expect((await hasty.submit({ instance: LARGE })).size.people).toBe(1100);
    const error = await hasty.submit({ instance: TOO_LARGE }, { idempotencyKey: "k" }).catch((error) => error);
    expect(error).toMatchObject({ name: "ApiError", status: 413, idempotencyKey: "k" });
    expect(error.message).toMatch(new RegExp(`too large to send directly.*${reason}`));
    expect(inspect(error, { depth: 9 })).not.toContain("Signature");
  });

  test.each([
    ["quota_exceeded", 429],
    ["storage_full", 503],
  ])("waits for room for an upload (%s) only if it cannot go directly", async (code, status) => {
    const noRoom = afterBody(saying(status, JSON.stringify({ code }), { "retry-after": 0.01 }));
    faults["POST uploads"] = Array(3).fill(noRoom);
    await client.submit({ instance: LARGE });
    expect(count("POST uploads")).toBe(1);
    await client.submit({ instance: TOO_LARGE });
    expect([count("POST uploads"), count("PUT bucket")]).toEqual([4, 1]);
  });

  test("waits for a bucket that it has never reached only if it cannot go directly", async (context) => {
    const late = createServer((request, response) => through(bucketUrl)(response, request));
    context.onTestFinished(() => void late.close());
    const port = await freePort();
    const FAIRMATCH_S3_PUBLIC_URL = `http://127.0.0.1:${port}/${bucket.name}/some/prefix`;
    const api = await urlOf(service.run(["api"], { FAIRMATCH_S3_PUBLIC_URL }));
    faults["POST uploads"] = always(through(api));
    await client.submit({ instance: LARGE });
    const submitted = client.submit({ instance: TOO_LARGE });
    await until(() => count("POST uploads") === 3);
    await sleep(500);
    await listen(late, "127.0.0.1", port);
    expect((await submitted).size.people).toBe(3000);
  });

  test("goes directly to an API that has no bucket", async (context) => {
    const plain = await startService();
    context.onTestFinished(plain.stop);
    const { client, seen } = await serving(context, [through(plain.url)]);
    expect((await client.submit({ instance: LARGE })).size.people).toBe(1100);
    expect(seen.map(({ method }) => method)).toEqual(["POST", "DELETE", "POST"]);
  });

  test("can be abandoned", async () => {
    const abandon = new AbortController();
    faults["PUT bucket"] = [() => abandon.abort("enough")];
    await expect(client.submit({ instance: LARGE }, abandon)).rejects.toBe("enough");
    await until(() => count("DELETE uploads") === 1);
  });
});

describe("a large download", () => {
  let id: string;
  beforeAll(async () => {
    ({ id } = await service.client.wait((await service.client.submit({ instance: TOO_LARGE })).id));
  });
  const digestOf = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("hex");

  test("comes from the bucket in every format", async () => {
    for (const method of ["result", "instance", "resultCsv"] as const) {
      expect(digestOf(await client[method](id))).toBe(digestOf(await service.client[method](id)));
    }
    expect(Buffer.from(await client.resultXlsx(id)).toString("latin1", 0, 2)).toBe("PK");
    expect(count("GET bucket")).toBe(4);
  });

  test("is asked of the API again when its link fails, falls silent or breaks off", async () => {
    const half: Handler = (response, { url, headers }) =>
      request(bucketUrl + url, { headers }, async (answer) => {
        response
          .writeHead(200, answer.headers)
          .write((await buffer(answer)).subarray(0, 500_000), () => response.destroy());
      }).end();
    faults["GET bucket"] = [half, refusing(403, "AccessDenied"), refusing(503, "SlowDown"), silence];
    const result = await new FairmatchClient({ url, apiKey, retrySeconds: 20 }).result(id);
    expect([result.assignments?.length, count("GET jobs")]).toEqual([3000, 5]);
  });

  test("that the bucket keeps refusing is an error that names it", async () => {
    faults["GET bucket"] = always(refusing(403, "SignatureDoesNotMatch"));
    const error = await client.result(id).catch((error) => error);
    expect(error).toMatchObject({ code: "http_error", status: 403, bucket: url });
    expect(error.message).toBe(`The bucket at ${url} answered 403 SignatureDoesNotMatch.`);
    expect(count("GET jobs")).toBe(3);
  });

  test("keeps the key through another redirect, at the API's origin alone", async (context) => {
    faults["GET jobs"] = [saying(307, "", { location: `/v1/jobs/${id}/instance` })];
    expect((await client.instance("moved")).people).toHaveLength(3000);
    faults["GET jobs"] = [
      saying(307, "", { location: `${(await serving(context, [through(url)])).url}/v1/jobs/${id}` }),
    ];
    await expect(client.instance(id)).rejects.toMatchObject({ code: "unauthorized" });
  });
});

test("fairmatch submit sends and gets what would not pass the API's host", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "large.json"), JSON.stringify(TOO_LARGE));
  const run = (...args: string[]) => fairmatch(args, { FAIRMATCH_URL: url, FAIRMATCH_API_KEY: apiKey }, folder).exited;
  const { code, stdout, stderr } = await run("submit", "large.json", "--wait", "--json");
  expect([code, JSON.parse(stdout).assignments.length]).toEqual([0, 3000]);
  faults["GET bucket"] = always(refusing(403, "AccessDenied"));
  const refused = await run("result", `${/job_\w+/.exec(stderr)}`);
  expect(refused.stderr).toMatch(/The bucket at \S+ answered 403 AccessDenied\.\n$/);
});
