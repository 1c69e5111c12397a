import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Log } from "../service/log.js";
import { type Settings, SetupError } from "../service/settings.js";
import { isOpen, settled } from "./connection.js";
import { PREFIX } from "./keys.js";
import { needFor } from "./redis/bullmq.js";
import { Checks } from "./redis/checks.js";
import { connect, FAIL_FAST, siteOf } from "./redis/connect.js";

export const QUEUES = ["solve", "webhooks"] as const;
export type QueueName = (typeof QUEUES)[number];

/** What every function in this folder works on. */
export interface Store {
  url: string;
  redis: Redis;
  queues: Record<QueueName, Queue>;
  checks: Checks;
  settings: Settings;
  log: Log;
}

/** How often a start waits for a cluster's connection to close or open: enough for a dead node and a redirection. */
const DETOURS = 4;

/** Succeeds while Redis is away too: the store's functions then throw `StoreError` until it is back. */
export async function openStore(settings: Settings, log: Log): Promise<Store> {
  const url = settings.REDIS_URL;
  if (!url) throw new SetupError("REDIS_URL is not set. Set it, or run `fairmatch serve`, which starts its own Redis.");
  const redis = connect(url, FAIL_FAST);
  const site = siteOf(url);
  const checks = new Checks(redis, site, log);
  const openQueue = (name: QueueName): Queue =>
    new Queue(name, {
      connection: redis,
      prefix: PREFIX,
      skipWaitingForReady: true,
      skipVersionCheck: true,
      // It would be sent before the connection is ready. The scripts set what they need of it.
      skipMetasUpdate: true,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on("error", () => {});
  const queues = { solve: openQueue("solve"), webhooks: openQueue("webhooks") };
  needFor("queueing");
  for (let detours = 0; detours <= DETOURS; detours++) {
    await settled(redis);
    await checks.run();
    if (isOpen(redis) || !site.shard.isCluster) break;
  }
  return { url, redis, queues, checks, settings, log };
}

export async function closeStore({ redis, queues, checks }: Store): Promise<void> {
  checks.stop();
  await Promise.allSettled(QUEUES.map((name) => queues[name].close()));
  redis.disconnect();
}
