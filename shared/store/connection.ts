import { isIP } from "node:net";
import { Redis, type RedisOptions, ReplyError } from "ioredis";
import type { Log } from "../service/log.js";

/** Redis cannot do what was asked, for now. A write that ends so may or may not have landed. */
export class StoreError extends Error {
  override readonly name = "StoreError";
  readonly code: "storage_unavailable" | "storage_full";

  constructor(code: StoreError["code"], cause?: unknown) {
    super(code === "storage_full" ? "Redis is out of memory" : "Redis is not available", { cause });
    this.code = code;
  }
}

/** Replies that tell of the server's condition. Any other error reply is a fault in our own command. */
const CONDITION = /\b(LOADING|READONLY|MISCONF|BUSY|MASTERDOWN|NOREPLICAS|NOAUTH|WRONGPASS|NOPERM)\b/;

/** Awaits a command, turning outages into a `StoreError`. */
export async function reply<Value>(command: Promise<Value>): Promise<Value> {
  try {
    return await command;
  } catch (error) {
    const { message } = error as Error;
    if (/\bOOM\b/.test(message)) throw new StoreError("storage_full", error);
    throw error instanceof ReplyError && !CONDITION.test(message)
      ? error
      : new StoreError("storage_unavailable", error);
  }
}

/** Redis gives fields and values, or members and scores, as one flat list. */
export function pairsOf(flat: string[]): [string, string][] {
  return Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]]);
}

/** Commands fail at once while Redis is away, and none is ever sent twice. */
export const FAIL_FAST: RedisOptions = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 5000 };
/** Commands wait for Redis to come back, as BullMQ's workers need. */
export const PATIENT: RedisOptions = { maxRetriesPerRequest: null };

/** A connection that reconnects for ever. */
export function connect(url: string, manner: RedisOptions): Redis {
  const { protocol, hostname } = new URL(url);
  const isName = !isIP(hostname.replace(/^\[|\]$/g, ""));
  const redis = new Redis(url, {
    ...manner,
    // Hosted servers choose their certificate by name, and ioredis sends none unless it is told to.
    ...(protocol === "rediss:" && isName && { tls: { servername: hostname } }),
    // Also understood by proxies and hosted servers that lack RESP3.
    protocol: 2,
    keepAlive: 10_000,
    retryStrategy: (attempt) => Math.min(50 * attempt, 500),
    // After a failover the old primary refuses writes, and only a new connection finds the new one.
    reconnectOnError: ({ message }) => message.includes("READONLY"),
  });
  return redis.on("error", () => {});
}

/** Logs each outage and each recovery once. */
export function logOutages(redis: Redis, log: Log): void {
  let away = false;
  redis.on("error", (error: NodeJS.ErrnoException) => {
    if (!away) log.error({ reason: error.message || error.code }, "Redis is not available; trying again");
    away = true;
  });
  redis.on("ready", () => {
    if (away) log.info("Redis is available again");
    away = false;
  });
}

/** Resolves when the connection is ready or its current attempt has failed. */
export function settled(redis: Redis): Promise<void> {
  if (redis.status === "ready" || redis.status === "end") return Promise.resolve();
  return new Promise((resolve) => {
    const done = (): void => {
      redis.off("ready", done).off("close", done).off("end", done);
      resolve();
    };
    redis.on("ready", done).on("close", done).on("end", done);
  });
}
