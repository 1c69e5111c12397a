import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, readlink, realpath, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../shared/service/log.js";
import { SetupError } from "../../shared/service/settings.js";
import { freePort, type RedisProcess, spawnRedis } from "./process.js";

/** For the Redis of a server that has just been killed to finish its file. */
const VACATE_MS = 3000;
const RESTART_MS = 500;

/** Starts a private Redis on a free loopback port, with its data under `dataDir`, and starts it again if it dies. */
export async function startLocalRedis(dataDir: string, log: Log): Promise<{ url: string; stop: () => Promise<void> }> {
  const folder = await makeFolder(join(dataDir, "redis"));
  await requireVacant(folder);
  const port = await freePort();
  // Loopback is open to every user of the machine.
  const password = randomBytes(24).toString("hex");
  const configuration = join(folder, "redis.conf");
  const lines = ["bind 127.0.0.1", `port ${port}`, `requirepass ${password}`, "pidfile redis.pid"];
  const durability = ["appendonly yes", "appendfsync always", 'save ""', "maxmemory-policy noeviction"];
  await writeFile(configuration, `${[...lines, ...durability].join("\n")}\n`, { mode: 0o600 });

  const stop = await keepRunning(() => spawnRedis([configuration, "--dir", folder]), log);
  log.info({ port, folder }, "started a local Redis");
  return { url: `redis://:${password}@127.0.0.1:${port}`, stop };
}

/** Rejects if the first start fails; later ones are repeated until they succeed. Returns how to stop. */
async function keepRunning(start: () => Promise<RedisProcess>, log: Log): Promise<() => Promise<void>> {
  let current = Promise.resolve<RedisProcess | undefined>(await start());
  let stopping = false;
  const restart = (): Promise<RedisProcess | undefined> => {
    log.error("the local Redis has ended; starting it again");
    return start().catch(({ message }) => void log.error(message));
  };
  const watch = async (): Promise<void> => {
    while (!stopping) {
      await (await current)?.exited;
      await sleep(RESTART_MS, undefined, { ref: false });
      if (!stopping) current = restart();
    }
  };
  void watch();
  return async () => {
    stopping = true;
    await (await current)?.stop();
  };
}

async function makeFolder(path: string): Promise<string> {
  await mkdir(path, { recursive: true, mode: 0o700 }).catch(({ code }) => {
    throw new SetupError(`Cannot make ${path} (${code}). Set FAIRMATCH_DATA_DIR to a folder that can be written.`);
  });
  return realpath(path);
}

/** Two servers on one append-only file would corrupt it. */
async function requireVacant(folder: string): Promise<void> {
  const pid = Number(await readFile(join(folder, "redis.pid"), "utf8").catch(() => 0));
  for (const giveUpAt = Date.now() + VACATE_MS; pid > 0 && (await worksIn(pid, folder)); await sleep(50)) {
    if (Date.now() < giveUpAt) continue;
    throw new SetupError(`${folder} is in use by process ${pid}. Stop that server, or set another FAIRMATCH_DATA_DIR.`);
  }
}

/** A process id is given out again after a restart, so where it can be seen, the process's folder is checked too. */
async function worksIn(pid: number, folder: string): Promise<boolean> {
  if (existsSync("/proc/self/cwd")) return (await readlink(`/proc/${pid}/cwd`).catch(() => "")) === folder;
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
