import { copyFileSync, cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { FairmatchClient, verifyWebhook } from "../../../client/index.js";
import { scratchFolder } from "../../support/folder.js";
import { call } from "../../support/http.js";
import { SMALL } from "../../support/instances.js";
import { fairmatch, urlOf } from "../../support/processes.js";
import { startReceiver } from "../../support/receiver.js";
import { startRedisProcess } from "../../support/redis.js";
import { startApiOnly } from "../../support/service.js";
import { until } from "../../support/until.js";

// The steps are those of docs/operations.md.

async function serve(FAIRMATCH_DATA_DIR: string) {
  const server = fairmatch(["serve"], { PORT: "0", FAIRMATCH_DATA_DIR, FAIRMATCH_WEBHOOK_ALLOW: "127.0.0.1" });
  onTestFinished(async () => void (await server.stop()));
  const url = await urlOf(server);
  return { ...server, url, client: new FairmatchClient({ url }) };
}

const secretAt = async (url: string) => (await call(`${url}/v1/webhook-secret`)).body.secret;

test("a copy of a stopped `serve`'s folder opens elsewhere", async () => {
  const [original, copy] = [scratchFolder(), scratchFolder()];
  const first = await serve(original);
  const job = await first.client.wait((await first.client.submit({ instance: SMALL })).id);
  const before = [job, await first.client.result(job.id), await secretAt(first.url)];
  await first.stop();
  cpSync(original, copy, { recursive: true });
  const { client, url } = await serve(copy);
  expect([await client.job(job.id), await client.result(job.id), await secretAt(url)]).toEqual(before);
});

test("a snapshot of a live Redis, put in an empty folder as `appendonly.aof`, goes on from where it was taken", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const source = await startApiOnly({ FAIRMATCH_WEBHOOK_SECRET: "" }, await startRedisProcess());
  onTestFinished(source.stop);
  const submit = async (webhook?: { url: string }) => (await source.client.submit({ instance: SMALL, webhook })).id;
  const worker = await source.addWorker();
  const finished = await source.client.wait(await submit());
  await worker.stop();
  const [queued, owing] = [await submit({ url: receiver.url }), await submit({ url: receiver.url })];
  await source.client.cancel(owing);
  const secret = await secretAt(source.url);

  const { client: redis } = source.redis;
  await redis.bgsave();
  await until(async () => (await redis.info("persistence")).includes("rdb_bgsave_in_progress:0"));
  await submit();
  const [, sourceFolder] = await redis.config("GET", "dir");
  const folder = scratchFolder();
  mkdirSync(join(folder, "redis"));
  copyFileSync(join(sourceFolder, "dump.rdb"), join(folder, "redis", "appendonly.aof"));

  const restored = await serve(folder);
  expect(await restored.client.job(finished.id)).toEqual(finished);
  expect(await restored.client.result(finished.id)).toEqual(await source.client.result(finished.id));
  for (const id of [queued, owing]) {
    const { body, headers } = await receiver.next(id);
    expect(verifyWebhook(secret, body, headers).data.id).toBe(id);
  }
  expect((await restored.client.list()).jobs).toMatchObject([
    { id: owing, state: "cancelled" },
    { id: queued, summary: { status: "optimal" } },
    finished,
  ]);
});
