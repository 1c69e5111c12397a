import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { freePort, spawnRedis } from "../../infra/redis/process.js";

export interface TestRedis {
  url: string;
  client: Redis;
  stop: () => Promise<void>;
}

export const clientOf = (url: string) =>
  new Redis(url, { retryStrategy: () => 50, maxRetriesPerRequest: null }).on("error", () => {});

/** An empty Redis of the test's own: a container where `npm test` found a Docker engine, and otherwise a process. */
export async function startRedis(): Promise<TestRedis> {
  if (process.env.FAIRMATCH_TEST_REDIS !== "container") return startRedisProcess();
  const { RedisContainer } = await import("@testcontainers/redis");
  const container = await new RedisContainer("redis:7.4-alpine").start();
  const url = container.getConnectionUrl();
  const client = clientOf(url);
  await client.config("SET", "appendonly", "yes");
  const stop = async () => {
    client.disconnect();
    await container.stop();
  };
  return { url, client, stop };
}

/** For tests that kill Redis, or give it arguments. */
export async function startRedisProcess(...extra: string[]) {
  const folder = await mkdtemp(join(tmpdir(), "fairmatch-redis-"));
  const port = await freePort();
  const args = [
    "--port",
    `${port}`,
    "--bind",
    "127.0.0.1",
    "--dir",
    folder,
    "--appendfsync",
    "always",
    "--appendonly",
    "yes",
    "--save",
    "",
    ...extra,
  ];
  let server = await spawnRedis(args);
  const url = `redis://127.0.0.1:${port}`;
  const client = clientOf(url);
  return {
    url,
    port,
    client,
    kill: async () => {
      process.kill(server.pid, "SIGKILL");
      await server.exited;
    },
    restart: async (...more: string[]) => {
      server = await spawnRedis([...args, ...more]);
    },
    stop: async () => {
      client.disconnect();
      await server.stop();
      await rm(folder, { recursive: true });
    },
  };
}

export type RedisProcess = Awaited<ReturnType<typeof startRedisProcess>>;

/** A self-signed certificate for `localhost`, and the arguments with which Redis serves it on `port`. */
export function tlsOn(port: number, folder: string) {
  const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  const request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, ...subject];
  if (!existsSync(key)) execFileSync("openssl", request, { stdio: "pipe" });
  const files = { "cert-file": certificate, "ca-cert-file": certificate, "key-file": key };
  const settings = Object.entries({ ...files, port, "auth-clients": "no" });
  return { certificate, args: settings.flatMap(([name, value]) => [`--tls-${name}`, `${value}`]) };
}

/** The keys whose name or content holds `text`. */
export async function keysHolding(client: Redis, text: string) {
  const readers: Record<string, (key: string) => Promise<unknown>> = {
    string: (key) => client.get(key),
    hash: (key) => client.hgetall(key),
    list: (key) => client.lrange(key, 0, -1),
    set: (key) => client.smembers(key),
    zset: (key) => client.zrange(key, "0", "-1"),
    stream: (key) => client.xrange(key, "-", "+"),
    none: async () => null,
  };
  const found: string[] = [];
  for (const key of await client.keys("*")) {
    if (JSON.stringify([key, await readers[await client.type(key)](key)]).includes(text)) found.push(key);
  }
  return found;
}
