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
    FAIRMATCH_API_KEYS: "main:main-key,own:own-key,rotating:rotating-key",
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

  test("after a rotation, the one before signs for the overlap alone", async () => {
    const rotate = async (query = "") =>
      (await call(`${service.url}/v1/webhook-secret/rotate${query}`, { key: "rotating-key", method: "POST" })).body
        .secret;
    const first = await rotate();
    expect(await signers("rotating-key", WEBHOOK_SECRET, first)).toEqual([WEBHOOK_SECRET, first]);
    const second = await rotate();
    expect(await signers("rotating-key", WEBHOOK_SECRET, first, second)).toEqual([first, second]);
    const third = await rotate("?overlapSeconds=0");
    expect(await signers("rotating-key", second, third)).toEqual([third]);
    expect(await signers("main-key", WEBHOOK_SECRET, third)).toEqual([WEBHOOK_SECRET]);
  });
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
