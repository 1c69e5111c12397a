import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Log } from "../service/log.js";
import { type Settings, SetupError } from "../service/settings.js";
import { connect, FAIL_FAST, logOutages, settled } from "./connection.js";
import { PREFIX } from "./keys.js";

export const QUEUES = ["solve", "webhooks"] as const;
export type QueueName = (typeof QUEUES)[number];

/** What every function in this folder works on. */
export interface Store {
  url: string;
  redis: Redis;
  queues: Record<QueueName, Queue>;
  settings: Settings;
  log: Log;
}

/** Succeeds while Redis is away too: the store's functions then throw `StoreError` until it is back. */
export async function openStore(settings: Settings, log: Log): Promise<Store> {
  const url = settings.REDIS_URL;
  if (!url) throw new SetupError("REDIS_URL is not set. Set it, or run `fairmatch serve`, which starts its own Redis.");
  const redis = connect(url, FAIL_FAST);
  logOutages(redis, log);
  await settled(redis);
  const openQueue = (name: QueueName): Queue =>
    new Queue(name, {
      connection: redis,
      prefix: PREFIX,
      skipWaitingForReady: true,
      skipVersionCheck: true,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on("error", () => {});
  return { url, redis, queues: { solve: openQueue("solve"), webhooks: openQueue("webhooks") }, settings, log };
}

export async function closeStore({ redis, queues }: Store): Promise<void> {
  await Promise.allSettled(QUEUES.map((name) => queues[name].close()));
  redis.disconnect();
}
