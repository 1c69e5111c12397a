import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FairmatchClient, verifyWebhook } from "../../client/index.js";
import { freePort } from "../../infra/redis/process.js";
import { deliveryLogSchema, webhookEventSchema } from "../../shared/service/webhook.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startProcess, urlOf } from "../support/processes.js";
import { type Received, startReceiver } from "../support/receiver.js";
import { startService, type TestService, WEBHOOK_SECRET } from "../support/service.js";
import { until } from "../support/until.js";

const secretOf = (text: string) => `whsec_${Buffer.from(text).toString("base64")}`;
const [OLDER, OWN] = [secretOf("the secret from before"), secretOf("one tenant's own secret")];

let service: Awaited<ReturnType<typeof startService>>;
beforeAll(async () => {
  service = await startService({
    FAIRMATCH_API_KEYS: "main:main-key,own:own-key,rotating:rotating-key,keyed:keyed-key,busy:busy-key",
    FAIRMATCH_WEBHOOK_SECRET: `${WEBHOOK_SECRET},${OLDER},own:${OWN}`,
    FAIRMATCH_WEBHOOK_RETRY_SECONDS: "0.05,0.2,0.4",
    FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: "2",
    FAIRMATCH_LOG_LEVEL: "debug",
  });
});
afterAll(() => service.stop());

async function receiverThat(...args: Parameters<typeof startReceiver>) {
  const receiver = await startReceiver(...args);
  onTestFinished(receiver.stop);
  return receiver;
}

async function submit(url: string, apiKey = "main-key", to: TestService = service) {
  return (await new FairmatchClient({ url: to.url, apiKey }).submit({ instance: SMALL, webhook: { url } })).id;
}

const deliveries = (id: string, method = "GET", to: TestService = service) =>
  call(`${to.url}/v1/jobs/${id}/deliveries`, { key: "main-key", method });

const settledLog = (id: string, to: TestService = service) =>
  until(async () => {
    const log = deliveryLogSchema.parse((await deliveries(id, "GET", to)).body);
    return ["delivered", "failed"].includes(log.state) && log;
  });

function isSignedWith(secret: string, { body, headers }: Received) {
  try {
    return Boolean(verifyWebhook(secret, body, headers));
  } catch {
    return false;
  }
}

test("a webhook is signed, and holds the job as its GET gives it", async () => {
  const receiver = await receiverThat();
  const id = await submit(`${receiver.url}/hook?token=in-the-url`);
  const { body, headers, path } = await receiver.next(id);
  const event = webhookEventSchema.parse(new Webhook(WEBHOOK_SECRET).verify(body, headers as Record<string, string>));
  const job = await service.client.job(id);
  expect(event).toEqual({ type: "job.completed", timestamp: job.finishedAt, data: job });
  expect(path).toBe("/hook?token=in-the-url");
  expect(await settledLog(id)).toMatchObject({ webhookId: headers["webhook-id"], deliveries: [{ status: 200 }] });
});

describe("a receiver", () => {
  test("that answers 500 is tried again, later each time, with the same id and body", async () => {
    const receiver = await receiverThat((response, count) => response.writeHead(count < 4 ? 500 : 204).end());
    const { state, deliveries } = await settledLog(await submit(receiver.url));
    expect([state, ...deliveries.map(({ status }) => status)]).toEqual(["delivered", 500, 500, 500, 204]);
    expect(Date.parse(deliveries[3].at) - Date.parse(deliveries[2].at)).toBeGreaterThanOrEqual(400);
    expect(new Set(receiver.received.map(({ headers, body }) => headers["webhook-id"] + body)).size).toBe(1);
  });

  test("that is down is given up on, and gets the webhook when it is sent again", async () => {
    const port = await freePort();
    const id = await submit(`http://127.0.0.1:${port}`);
    const failure = { delivered: false, error: expect.stringContaining("ECONNREFUSED") };
    expect(await settledLog(id)).toMatchObject({ state: "failed", deliveries: Array(4).fill(failure) });
    const receiver = await receiverThat(undefined, port);
    expect((await deliveries(id, "POST")).status).toBe(202);
    await receiver.next(id);
    expect((await settledLog(id)).deliveries).toHaveLength(5);
  });

  test("that is slow is left at the time-out, and holds up no other", async () => {
    const receiver = await receiverThat((response, count) => count > 1 && response.end());
    const slow = await submit(receiver.url);
    await receiver.next(slow);
    await receiver.next(await submit(receiver.url));
    expect((await settledLog(slow)).deliveries).toMatchObject([{ error: "No answer within 2 s." }, { status: 200 }]);
  });

  test("that answers 200 and never ends its body has the webhook", async () => {
    const receiver = await receiverThat((response) => response.write("and so on"));
    expect((await settledLog(await submit(receiver.url))).deliveries).toMatchObject([{ delivered: true }]);
  });

  test("that redirects is not followed", async () => {
    const receiver = await receiverThat((response) => response.writeHead(307, { location: "/elsewhere" }).end());
    expect((await settledLog(await submit(receiver.url))).state).toBe("failed");
    expect(receiver.received.map(({ path }) => path)).toEqual(["/", "/", "/", "/"]);
  });

  test("that answers 410 is not tried again", async () => {
    const receiver = await receiverThat((response) => response.writeHead(410).end());
    expect(await settledLog(await submit(receiver.url))).toMatchObject({
      state: "failed",
      deliveries: [{ status: 410 }],
    });
  });

  test("that says when to come back is heeded, until the webhook is sent again by hand", async () => {
    const receiver = await receiverThat((response, count) =>
      response.writeHead(count > 1 ? 200 : 429, { "retry-after": 600 }).end(),
    );
    const id = await submit(receiver.url);
    await until(async () => Date.parse((await deliveries(id)).body.nextAttemptAt) > Date.now() + 500_000);
    await deliveries(id, "POST");
    expect((await settledLog(id)).state).toBe("delivered");
    expect(await service.redis.client.zcard("{fairmatch}:webhooks:delayed")).toBe(0);
  });
});

test("a job without a webhook has nothing to send again", async () => {
  const { id } = await service.client.submit({ instance: SMALL });
  expect((await deliveries(id)).body).toMatchObject({ state: "none", deliveries: [] });
  expect((await deliveries(id, "POST")).body).toMatchObject({ status: 409, code: "nothing_to_deliver" });
});

describe("secrets", () => {
  const signers = async (apiKey: string, ...secrets: string[]) => {
    const receiver = await receiverThat();
    const received = await receiver.next(await submit(receiver.url, apiKey));
    return secrets.filter((secret) => isSignedWith(secret, received));
  };

  test("all of the settings' sign, unless the tenant has its own, and none is shown", async () => {
    expect(await signers("main-key", WEBHOOK_SECRET, OLDER, OWN)).toEqual([WEBHOOK_SECRET, OLDER]);
    expect(await signers("own-key", WEBHOOK_SECRET, OLDER, OWN)).toEqual([OWN]);
    expect((await call(`${service.url}/v1/webhook-secret`, { key: "main-key" })).body).toEqual({ source: "settings" });
  });

  const rotate = (key: string, overlapSeconds: number | "" = "", idempotencyKey?: string) =>
    call(`${service.url}/v1/webhook-secret/rotate?overlapSeconds=${overlapSeconds}`, {
      key,
      method: "POST",
      headers: idempotencyKey ? { "idempotency-key": idempotencyKey } : {},
    });
  const rotated = async (...args: Parameters<typeof rotate>): Promise<string> => (await rotate(...args)).body.secret;
  const storedFor = (tenant: string) => service.redis.client.hgetall(`{fairmatch}:tenant:${tenant}:secrets`);

  test("each earlier secret signs until its own overlap ends, or until a rotation without one", async () => {
    const all = [WEBHOOK_SECRET, await rotated("rotating-key"), await rotated("rotating-key")];
    expect(await signers("rotating-key", ...all)).toEqual(all);
    all.push(await rotated("rotating-key", 0.001));
    expect(await signers("rotating-key", ...all)).toEqual(all.toSpliced(2, 1));
    all.push(await rotated("rotating-key"));
    expect(await signers("rotating-key", ...all)).toEqual(all.toSpliced(2, 1));
    // All that a worker of an earlier release reads.
    const { rotated: current, previous, overlapEnds } = await storedFor("rotating");
    expect([current, previous, Number(overlapEnds) > Date.now()]).toEqual([all[4], all[3], true]);

    const last = await rotated("rotating-key", 0);
    expect(await signers("rotating-key", ...all, last)).toEqual([last]);
    expect(await signers("main-key", WEBHOOK_SECRET, last)).toEqual([WEBHOOK_SECRET]);
  });

  test("a rotation that is sent again with its key gives the same secret, and changes nothing", async () => {
    const copies = await Promise.all([1, 2, 3].map(() => rotate("keyed-key", 0, "spring")));
    const { body } = copies[0];
    expect(copies.map((copy) => copy.body)).toEqual([body, body, body]);
    expect(copies.filter(({ headers }) => headers.has("idempotent-replayed"))).toHaveLength(2);
    const later = [await rotated("keyed-key", 60, "summer"), await rotated("keyed-key")];
    const before = await storedFor("keyed");
    expect((await rotate("keyed-key", 0, '"spring"')).body).toEqual(body);
    expect((await rotate("keyed-key", 60, "spring")).body).toMatchObject({ code: "idempotency_key_reused" });
    expect(await storedFor("keyed")).toEqual(before);
    expect(await signers("keyed-key", body.secret, ...later)).toEqual([body.secret, ...later]);
    expect(await rotated("rotating-key", 0, "spring")).not.toBe(body.secret);
  });

  test("a rotation is refused before it would drop a secret, and the keys that are remembered are bounded", async () => {
    const all = [WEBHOOK_SECRET];
    while (all.length <= 32) all.push(await rotated("busy-key"));
    expect((await rotate("busy-key", 60, "0")).body).toMatchObject({
      code: "limit_exceeded",
      detail: expect.stringContaining("overlapSeconds=0"),
    });
    expect(await signers("busy-key", ...all)).toEqual(all);

    const revoking: string[] = [];
    while (revoking.length <= 100) revoking.push(await rotated("busy-key", 0, `${revoking.length}`));
    expect(await signers("busy-key", ...all, ...revoking)).toEqual([revoking[100]]);
    expect(await rotated("busy-key", 0, "1")).toBe(revoking[1]);
    expect(await rotated("busy-key", 0, "0")).not.toBe(revoking[0]);
  });

  test("one in the settings that is too short or too long is named at start, and stops nothing", async () => {
    const secrets = [23, 24, 64, 65].map((bytes) => secretOf("s".repeat(bytes)));
    const worker = await service.addWorker({
      FAIRMATCH_WEBHOOK_SECRET: `${WEBHOOK_SECRET},${secrets.map((secret) => `unused:${secret}`)}`,
    });
    const { stdout } = await worker.stop();
    expect(stdout.match(/entry \d+: [^.]+/g)).toEqual([
      "entry 2: the secret is too short",
      "entry 5: the secret is too long",
    ]);
    expect(stdout).not.toContain(secrets[0].slice(6, 18));
  });
});

test("OpenAPI has the webhook's headers, and the rotation's key", async () => {
  const { webhooks, paths } = (await call(`${service.url}/openapi.json`)).body;
  const headersOf = ({ parameters }) => parameters.flatMap((one) => (one.in === "header" ? one.name : []));
  expect(headersOf(webhooks.ended.post)).toEqual(["webhook-id", "webhook-timestamp", "webhook-signature"]);
  expect(headersOf(paths["/v1/webhook-secret/rotate"].post)).toEqual(["Idempotency-Key"]);
});

test("with no settings, loopback is refused by address and by name, and each tenant gets a secret", async () => {
  const plain = await startService({
    FAIRMATCH_API_KEYS: "main:main-key,other:other-key",
    FAIRMATCH_WEBHOOK_ALLOW: "",
    FAIRMATCH_WEBHOOK_SECRET: "",
  });
  onTestFinished(plain.stop);
  const receiver = await receiverThat();
  const { port } = new URL(receiver.url);
  let id = "";
  for (const host of ["127.0.0.1", "2130706433", "[::ffff:127.0.0.1]", "localhost"]) {
    id = await submit(`http://${host}:${port}`, "main-key", plain);
    expect((await settledLog(id, plain)).deliveries).toMatchObject([
      { error: expect.stringContaining("WEBHOOK_ALLOW") },
    ]);
  }
  expect(receiver.received).toEqual([]);

  await plain.worker.stop();
  await plain.addWorker({ FAIRMATCH_WEBHOOK_ALLOW: "localhost" });
  await deliveries(id, "POST", plain);
  const received = await receiver.next(id);
  const secretFor = async (key: string) => (await call(`${plain.url}/v1/webhook-secret`, { key })).body.secret;
  expect(isSignedWith(await secretFor("main-key"), received)).toBe(true);
  expect(isSignedWith(await secretFor("other-key"), received)).toBe(false);
});

test("the example receiver takes a real webhook, and refuses a forged one", async () => {
  const env = {
    FAIRMATCH_WEBHOOK_SECRET: WEBHOOK_SECRET,
    FAIRMATCH_URL: service.url,
    FAIRMATCH_API_KEY: "main-key",
    PORT: "0",
  };
  const example = startProcess(process.execPath, ["examples/webhook-receiver.mjs"], env);
  onTestFinished(async () => void (await example.stop()));
  const url = await urlOf(example);
  const id = await submit(url);
  expect((await settledLog(id)).state).toBe("delivered");
  await example.said(new RegExp(`job.completed ${id} optimal`));
  expect((await call(url, { json: { type: "job.completed" } })).status).toBe(401);
});

test("logs are JSON with job ids, and hold no person, URL, key or secret", async () => {
  const receiver = await receiverThat();
  const id = await submit(`${receiver.url}/?token=in-the-url`);
  await service.worker.said(new RegExp(`${id}.*webhook delivered`));
  for (const { output } of [service.api, service.worker]) {
    const lines = output.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines.some(({ jobId }) => jobId === id)).toBe(true);
    expect(output.stdout).not.toMatch(/Zoë|north|in-the-url|main-key|whsec_/);
    expect(output.stderr).toBe("");
  }
});
