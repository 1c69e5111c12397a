/** `npm run demo`: the whole service on this machine, one job through it, and a clean stop. */
import { randomBytes } from "node:crypto";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { FairmatchClient, type Job, verifyWebhook, type WebhookEvent } from "../client/index.js";
import type { Result } from "../shared/result.js";
import { listen } from "../shared/service/listen.js";
import { describeProgress } from "../shared/wording/progress.js";
import { type Lifetime, runUntilStopped } from "./commands/lifetime.js";
import { startAll } from "./commands/serve.js";
import { formatSummary } from "./terminal/summary.js";

const EXAMPLE = "examples/schools.json";
const ASSIGNMENTS_SHOWN = 8;
const apiKey = randomBytes(16).toString("hex");
const secret = `whsec_${randomBytes(32).toString("base64")}`;

async function demonstrate(lifetime: Lifetime): Promise<void> {
  const { settings, own, signalled } = lifetime;
  const folder = await mkdtemp(join(tmpdir(), "fairmatch-demo-"));
  own({ stop: () => rm(folder, { recursive: true }) });
  console.log(
    settings.REDIS_URL ? "Starting the API and a worker on REDIS_URL." : "Starting Redis, the API and a worker.",
  );
  const url = await startAll({ ...lifetime, settings: { ...settings, FAIRMATCH_DATA_DIR: folder } });
  await Promise.race([runJob(url), signalled]);
  console.log("Stopping. `npm start` keeps the service running, with its console.");
}

async function runJob(url: string): Promise<void> {
  const client = new FairmatchClient({ url, apiKey, retrySeconds: 5 });
  const receiver = await receiveWebhook();
  const instance = JSON.parse(await readFile(EXAMPLE, "utf8"));
  const { id, size, state } = await client.submit({ instance, webhook: { url: receiver.url } });
  console.log(`\nSubmitted ${EXAMPLE} (made-up data: ${size.people} people, ${size.places} places) as ${id}`);
  await showProgress(client.events(id), state);

  const result = await client.result(id);
  console.log(`\n${formatSummary(result)}\n\n${firstAssignments(result)}\n`);
  console.log("The webhook that arrived, its signature verified:");
  console.dir(await receiver.event, { depth: null, breakLength: 100 });
  console.log();
  await client.delete(id);
}

async function showProgress(events: AsyncIterable<Job>, firstState: string): Promise<void> {
  let shown = firstState;
  console.log(`  ${shown}`);
  for await (const { state, progress } of events) {
    const status = state === "running" && progress ? `${state}: ${describeProgress(progress)}` : state;
    if (status !== shown) console.log(`  ${status}`);
    shown = status;
  }
}

function firstAssignments({ assignments = [] }: Result): string {
  const lines = assignments.slice(0, ASSIGNMENTS_SHOWN).map(({ person, place }) => `  ${person} → ${place}`);
  return ["Who goes where:", ...lines, `  and ${assignments.length - lines.length} more`].join("\n");
}

async function receiveWebhook(): Promise<{ url: string; event: Promise<WebhookEvent> }> {
  const server = createServer();
  const event = new Promise<WebhookEvent>((resolve) => {
    server.once("request", (request, response) => {
      const verified = text(request).then((body) => verifyWebhook(secret, body, request.headers));
      resolve(verified.finally(() => response.end()));
    });
  });
  return { url: await listen(server, "127.0.0.1", 0), event };
}

// The demo is a tenant of its own, and only adds to the webhook settings: its worker may meet others' jobs in REDIS_URL.
const { env } = process;
await runUntilStopped(demonstrate, {
  ...env,
  HOST: "127.0.0.1",
  PORT: "0",
  FAIRMATCH_API_KEYS: `fairmatch-demo:${apiKey}`,
  FAIRMATCH_WEBHOOK_SECRET: `${env.FAIRMATCH_WEBHOOK_SECRET ?? ""},fairmatch-demo:${secret}`,
  FAIRMATCH_WEBHOOK_ALLOW: `${env.FAIRMATCH_WEBHOOK_ALLOW ?? ""},127.0.0.1`,
  FAIRMATCH_LOG_LEVEL: "error",
});
