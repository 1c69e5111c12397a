import { isIP } from "node:net";
import { type ConnectionOptions, checkServerIdentity } from "node:tls";
import { Redis, type RedisOptions } from "ioredis";
import { parseRedisUrl, type RedisAddress, type RedisNode } from "../../service/redis-url.js";
import { excuseInfo, guardScripts } from "./bullmq.js";
import { Database } from "./database.js";
import { Shard } from "./shard.js";
import { dropWhenSilent } from "./silence.js";

type Manner = Pick<RedisOptions, "enableOfflineQueue" | "maxRetriesPerRequest" | "autoResubscribe" | "db">;

/** Commands fail at once while Redis is away, or when their connection is dropped, and none is ever sent twice. */
export const FAIL_FAST: Manner = { enableOfflineQueue: false, maxRetriesPerRequest: 0 };
/** Commands wait for Redis to come back, as BullMQ's workers need. */
export const PATIENT: Manner = { maxRetriesPerRequest: null };

const FIRST_RETRY_MS = 50;
const RETRY_MS = 500;
/** For a sentinel to answer, before the next is asked. */
const SENTINEL_MS = 2000;
/** For the other side to close a connection too. */
const GOODBYE_MS = 100;

/** What the connections of a process to one URL have in common. */
export interface Site {
  address: RedisAddress;
  shard: Shard;
  database: Database;
}

const sites = new Map<string, Site>();

export function siteOf(url: string): Site {
  const address = parseRedisUrl(url);
  if (!sites.has(url)) sites.set(url, { address, shard: new Shard(address), database: new Database(address.database) });
  return sites.get(url) as Site;
}

/** A connection to the primary that has our keys, which reconnects for ever. It joins `family`, as its duplicates do. */
export function connect(url: string, manner: Manner, family?: Set<Redis>): Redis {
  const { address, shard, database } = siteOf(url);
  let retriedAt = 0;
  const redis = new Redis({
    // Also understood by proxies and hosted servers that lack RESP3.
    protocol: 2,
    keepAlive: 10_000,
    disconnectTimeout: GOODBYE_MS,
    // Not by ioredis's count of attempts, which starts again at each connection to a server that is of no use.
    retryStrategy: () => {
      const since = Date.now() - retriedAt;
      retriedAt += since;
      return since > 2 * RETRY_MS ? FIRST_RETRY_MS : RETRY_MS;
    },
    // After a failover only a new connection finds the new primary. What was answered with MOVED can be sent again (2).
    reconnectOnError: (error) => {
      noteRedirection(error);
      return error.message.startsWith("MOVED") ? 2 : /\b(READONLY|CLUSTERDOWN)\b/.test(error.message);
    },
    ...optionsOf(address),
    ...manner,
  });
  const noteRedirection = shard.follow(redis, (node) => {
    if (address.form !== "sentinel") Object.assign(redis.options, optionsAt(node, address));
  });
  if (redis.options.db) database.holdTo(redis, () => opened(connect(url, { ...FAIL_FAST, db: 0 })));
  dropWhenSilent(redis);
  excuseInfo(redis);
  guardScripts(redis);
  // A BullMQ worker makes its blocking connection so.
  redis.duplicate = ((more?: Manner) => connect(url, { ...manner, ...more }, family)) as Redis["duplicate"];
  family?.add(redis);
  return redis.on("error", () => {});
}

/** Resolves when the connection's socket is closed. */
export async function disconnect(redis: Redis): Promise<void> {
  const { stream, status } = redis;
  const closed = stream && !stream.closed && new Promise((resolve) => stream.once("close", resolve));
  if (status !== "end") redis.disconnect();
  await closed;
}

/** Rejects, and gives the connection up, if its first attempt fails. */
function opened(redis: Redis): Promise<Redis> {
  return new Promise((resolve, reject) => {
    const fail = (error = new Error("the connection was closed")): void => {
      redis.off("error", fail).off("close", fail).disconnect();
      reject(error);
    };
    redis.on("error", fail).on("close", fail);
    redis.once("ready", () => resolve(redis.off("error", fail).off("close", fail)));
  });
}

function optionsOf(address: RedisAddress): Omit<RedisOptions, "replyMapping"> {
  const { form, nodes, name, username, password, database, query } = address;
  const common = {
    ...query,
    ...(query.family && { family: Number(query.family) }),
    ...((username || password) && { username, password }),
    db: database || 0,
    ...optionsAt(nodes[0], address),
  };
  if (form !== "sentinel") return common;
  const tls = address.tls ? tlsOf(address) : undefined;
  return {
    ...common,
    // ioredis adds to the list the sentinels that it learns of.
    sentinels: [...nodes],
    name,
    tls,
    sentinelTLS: tls,
    enableTLSForSentinelMode: address.tls,
    sentinelCommandTimeout: SENTINEL_MS,
    sentinelRetryStrategy: () => RETRY_MS,
    sentinelReconnectStrategy: () => SENTINEL_MS,
    failoverDetector: true,
  };
}

function optionsAt(node: RedisNode, address: RedisAddress): Pick<RedisOptions, "host" | "port" | "tls"> {
  // Hosted servers choose their certificate by name, and ioredis sends none unless it is told to.
  const servername = [node, ...address.nodes].find(({ host }) => !isIP(host))?.host;
  return { ...node, ...(address.tls && { tls: { ...tlsOf(address, node.host), servername } }) };
}

/** Servers name each other by address, so a certificate may be for the server itself or for any host in the URL. */
function tlsOf({ nodes }: RedisAddress, own?: string): ConnectionOptions {
  return {
    checkServerIdentity: (asked, certificate) =>
      nodes.some(({ host }) => !checkServerIdentity(host, certificate))
        ? undefined
        : checkServerIdentity(own ?? asked, certificate),
  };
}
