import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { FairmatchClient } from "../../client/index.js";
import { startLocalRedis } from "../../infra/redis/local.js";
import { requireVacant } from "../../infra/redis/vacancy.js";
import { listen } from "../../shared/service/listen.js";
import { createLog } from "../../shared/service/log.js";
import { readSettings } from "../../shared/service/settings.js";
import { scratchFolder } from "../support/folder.js";
import { SMALL } from "../support/instances.js";
import { childrenOf, fairmatch, isRunning, startProcess, urlOf } from "../support/processes.js";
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

test("a folder is in use only while its own Redis is there, whoever has the process id or the port", async () => {
  const [folder, copy] = [scratchFolder(), scratchFolder()].map((path) => realpathSync(path));
  const redis = await startLocalRedis(folder, createLog(readSettings({ FAIRMATCH_LOG_LEVEL: "silent" })));
  onTestFinished(redis.stop);
  cpSync(join(folder, "redis"), copy, { recursive: true });
  await requireVacant(copy);

  const pid = Number(readFileSync(join(copy, "redis.pid"), "utf8"));
  process.kill(pid, "SIGSTOP");
  const whileFrozen = requireVacant(join(folder, "redis")).finally(() => process.kill(pid, "SIGCONT"));
  await expect(whileFrozen).rejects.toThrow(`in use by process ${pid}`);

  await redis.stop();
  writeFileSync(join(folder, "redis/redis.pid"), `${process.pid}`);
  await requireVacant(join(folder, "redis"));
  const stranger = createServer();
  onTestFinished(() => void stranger.close());
  await listen(stranger, "127.0.0.1", Number(new URL(redis.url).port));
  await requireVacant(join(folder, "redis"));
});

test("a signal to npm reaches what `npm start` runs, and npm waits for it", async () => {
  const folder = scratchFolder();
  cpSync("package.json", join(folder, "package.json"));
  mkdirSync(join(folder, "infra"));
  // The build is not run again: other tests are using it.
  writeFileSync(join(folder, "infra/prepare.mjs"), "");
  symlinkSync(resolve("dist"), join(folder, "dist"));
  const npm = startProcess("npm", ["start"], { PORT: "0" }, folder);
  await npm.said(/worker started/);
  const [server] = childrenOf(npm.pid);
  expect([(await npm.stop()).code, isRunning(server)]).toEqual([0, false]);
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
