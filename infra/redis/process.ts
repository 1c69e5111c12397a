import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { listen } from "../../shared/service/listen.js";
import { SetupError } from "../../shared/service/settings.js";
import { ensureInstalled } from "../install.js";

export interface RedisProcess {
  pid: number;
  exited: Promise<unknown>;
  /** Lets it write its file, and waits for it to end. */
  stop: () => Promise<void>;
}

/**
 * Redis gets a process group of its own, so that Ctrl-C does not end it before the worker has handed back its jobs.
 * A shell beside it ends the group when our end of its stdin closes, which it does however this process ends.
 */
const TETHERED = 'exec 3<&0; (read -r _ <&3; kill 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

/** Throws a `SetupError` on Windows, which has neither a Redis nor the shell that tethers it. */
export function ensureRedis(platform = process.platform): string {
  if (platform === "win32") {
    throw new SetupError(
      "Redis does not run on Windows, so none can be started here. Set REDIS_URL to one in Docker, in WSL or elsewhere, " +
        "or run this in WSL. `solve`, `verify` and `analyze` need none.",
    );
  }
  return ensureInstalled({
    title: "Redis",
    commands: ["redis-server", "valkey-server"],
    packages: { default: "redis", "apt-get": "redis-server", pacman: "valkey" },
    otherwise: "set REDIS_URL",
  });
}

export async function freePort(): Promise<number> {
  const server = createServer();
  const url = await listen(server, "127.0.0.1", 0);
  await once(server.close(), "close");
  return Number(new URL(url).port);
}

/** Starts `redis-server` with these arguments, and resolves when it has loaded its data. */
export async function spawnRedis(args: string[]): Promise<RedisProcess> {
  const child = spawn("/bin/sh", ["-c", TETHERED, "sh", ensureRedis(), ...args], { detached: true });
  const exited = once(child, "close");
  child.once("exit", () => child.stdin.destroy());
  const lastLines: string[] = [];
  await new Promise<void>((ready, failed) => {
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        if (lastLines.push(line) > 3) lastLines.shift();
        if (/ready to accept connections/i.test(line)) ready();
      });
    }
    exited.then(() => failed(new SetupError(`Redis did not start:\n${lastLines.join("\n")}`)), failed);
  });
  return {
    pid: child.pid as number,
    exited,
    stop: async () => {
      child.stdin.destroy();
      await exited;
    },
  };
}
