import { randomBytes } from "node:crypto";
import { mkdir, realpath, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../shared/service/log.js";
import { SetupError } from "../../shared/service/settings.js";
import { ensureRedis, freePort, type RedisProcess, spawnRedis } from "./process.js";
import { requireVacant } from "./vacancy.js";

const RESTART_MS = 500;

/** Starts a private Redis on a free loopback port, with its data under `dataDir`, and starts it again if it dies. */
export async function startLocalRedis(dataDir: string, log: Log): Promise<{ url: string; stop: () => Promise<void> }> {
  ensureRedis();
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
