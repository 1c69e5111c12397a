import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { listen } from "../../shared/service/listen.js";
import { scratchFolder } from "../support/folder.js";
import { SMALL } from "../support/instances.js";
import { childrenOf, fairmatch, isRunning, urlOf } from "../support/processes.js";
import { until } from "../support/until.js";

async function serveIn(folder: string) {
  const server = fairmatch(["serve"], { PORT: "0" }, folder);
  onTestFinished(async () => void (await server.stop()));
  const client = new FairmatchClient({ url: await urlOf(server) });
  await server.said(/worker started/);
  const solve = async () => client.wait((await client.submit({ instance: SMALL })).id);
  return { ...server, client, solve };
}

test.each(["SIGINT", "SIGKILL"] as const)(
  "serve needs no settings, leaves no process after %s, and keeps its jobs",
  async (signal) => {
    const folder = scratchFolder();
    const first = await serveIn(folder);
    const job = await first.solve();
    const children = childrenOf(first.pid);
    expect(children).toHaveLength(2);
    expect((await first.stop(signal)).code).toBe(signal === "SIGINT" ? 0 : null);
    await until(() => !children.some(isRunning));
    expect(await (await serveIn(folder)).client.job(job.id)).toEqual(job);
  },
);

test("serve starts its Redis again if that dies, and shares its folder with no other", async () => {
  const folder = scratchFolder();
  const server = await serveIn(folder);
  await server.solve();
  process.kill(Number(readFileSync(join(folder, ".fairmatch/redis/redis.pid"), "utf8")), "SIGKILL");
  expect((await server.solve()).state).toBe("completed");
  const second = await fairmatch(["serve"], { PORT: "0" }, folder).exited;
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining("FAIRMATCH_DATA_DIR") });
});

test.each([
  ["serve", { HOST: "0.0.0.0" }, "FAIRMATCH_API_KEYS"],
  ["serve", { PORT: "many" }, "PORT"],
  ["api", {}, "REDIS_URL"],
  ["worker", {}, "REDIS_URL"],
])("%s with %j does not start, and says why", async (command, env, reason) => {
  const { code, stderr } = await fairmatch([command], env, scratchFolder()).exited;
  expect([code, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(reason)]]);
});

test("a port that is in use is named", async () => {
  const other = createServer();
  const PORT = new URL(await listen(other, "127.0.0.1", 0)).port;
  const ended = await fairmatch(["serve"], { PORT }, scratchFolder()).exited;
  other.close();
  expect(ended).toMatchObject({ code: 2, stderr: expect.stringContaining(`port ${PORT} of 127.0.0.1: it is in use`) });
});
