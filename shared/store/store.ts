import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Log } from "../service/log.js";
import { type Settings, SetupError } from "../service/settings.js";
import type { Bucket } from "./aws/bucket.js";
import type { Waker } from "./aws/waker.js";
import type { BlobStore } from "./blobs/blob-store.js";
import { BlobsInBucket } from "./blobs/in-bucket.js";
import { BlobsInRedis } from "./blobs/in-redis.js";
import { isOpen, settled } from "./connection.js";
import { PREFIX } from "./keys.js";
import { needFor } from "./redis/bullmq.js";
import { Checks } from "./redis/checks.js";
import { connect, disconnect, FAIL_FAST, siteOf } from "./redis/connect.js";

export const QUEUES = ["solve", "webhooks"] as const;
export type QueueName = (typeof QUEUES)[number];

/** What every function in this folder works on. */
export interface Store {
  url: string;
  redis: Redis;
  /** That one, and those of the queues' consumers. */
  connections: Set<Redis>;
  queues: Record<QueueName, Queue>;
  checks: Checks;
  /** Where new blobs go: to the bucket, if there is one. Those of earlier jobs may be in Redis all the same. */
  blobs: BlobStore;
  inRedis: BlobStore;
  inBucket?: BlobStore;
  bucket?: Bucket;
  waker?: Waker;
  settings: Settings;
  log: Log;
}

/** How often a start waits for a cluster's connection to close or open: enough for a dead node and a redirection. */
const DETOURS = 4;

/** Succeeds while Redis is away too: the store's functions then throw `StoreError` until it is back. */
export async function openStore(settings: Settings, log: Log): Promise<Store> {
  const url = settings.REDIS_URL;
  if (!url) throw new SetupError("REDIS_URL is not set. Set it, or run `fairmatch serve`, which starts its own Redis.");
  const {
    FAIRMATCH_S3_URL: bucketUrl,
    FAIRMATCH_S3_PUBLIC_URL: publicUrl,
    FAIRMATCH_WORKER_FUNCTION: worker,
  } = settings;
  const bucket = bucketUrl ? await (await import("./aws/bucket.js")).openBucket(bucketUrl, publicUrl, log) : undefined;
  const waker = worker ? (await import("./aws/waker.js")).openWaker(worker) : undefined;
  const connections = new Set<Redis>();
  const redis = connect(url, FAIL_FAST, connections);
  const inRedis = new BlobsInRedis(redis);
  const inBucket = bucket && new BlobsInBucket(redis, bucket, settings);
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
  return {
    url,
    redis,
    connections,
    queues,
    checks,
    blobs: inBucket ?? inRedis,
    inRedis,
    inBucket,
    bucket,
    waker,
    settings,
    log,
  };
}

export async function closeStore({ connections, queues, checks, bucket, waker }: Store): Promise<void> {
  bucket?.close();
  waker?.close();
  checks.stop();
  await Promise.allSettled(QUEUES.map((name) => queues[name].close()));
  await Promise.all([...connections].map(disconnect));
}
