import type { Redis } from "ioredis";
import type { RedisAddress, RedisNode } from "../../service/redis-url.js";

/**
 * Finds the primary that has our keys. In a cluster they all share one slot, so one ordinary connection serves: it goes
 * where `MOVED` points, and when it is lost, it asks one node after another. A single server is the case of one node.
 */
export class Shard {
  /** Whether the addresses that the nodes give for each other are to be used. */
  isCluster: boolean;
  private readonly given: RedisNode[];
  private learnt: RedisNode[] = [];

  constructor({ form, nodes }: RedisAddress) {
    this.isCluster = form === "cluster";
    this.given = nodes;
  }

  /** Calls `aim` with the next node to try whenever the connection closes. Returns what to call with each error reply. */
  follow(redis: Redis, aim: (node: RedisNode) => void): (error: Error) => void {
    let movedTo: RedisNode | undefined;
    let turn = 0;
    redis.on("close", () => {
      const nodes = [...this.given, ...this.learnt];
      aim(movedTo ?? nodes[++turn % nodes.length]);
      movedTo = undefined;
    });
    return ({ message }) => {
      const [, host, port] = /^MOVED \d+ (.*):(\d+)$/.exec(message) ?? [];
      if (!port) return;
      this.isCluster = true;
      movedTo = nodeAt(redis, host, Number(port));
    };
  }

  /** Notes the cluster's other nodes, for when those of the URL are gone. */
  async learn(redis: Redis): Promise<void> {
    const ranges = await redis.cluster("SLOTS");
    const nodes = ranges.flatMap(([, , ...servers]) => servers.map(([host, port]) => nodeAt(redis, host, port)));
    // Behind a NAT or a tunnel, the addresses that a node gives may be some other server's.
    const { remoteAddress, remotePort } = redis.stream;
    this.isCluster ||= nodes.some(({ host, port }) => host === remoteAddress && port === remotePort);
    if (this.isCluster) this.learnt = [...new Map(nodes.map((node) => [`${node.host} ${node.port}`, node])).values()];
  }
}

/** A node that names no host means the one by which it was reached. */
function nodeAt(redis: Redis, host: string | null, port: number): RedisNode {
  return { host: host || (redis.options.host as string), port };
}
