/** Sentinel and Cluster, as real processes on loopback that end with the test. */
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ensureRedis, freePort } from "../../../../infra/redis/process.js";
import { listen } from "../../../../shared/service/listen.js";
import { PREFIX } from "../../../../shared/store/keys.js";
import { scratchFolder } from "../../../support/folder.js";
import { startProcess } from "../../../support/processes.js";
import { clientOf, type RedisProcess, tlsOn } from "../../../support/redis.js";
import { until } from "../../../support/until.js";
import { ownRedis } from "./support.js";

/** After which a primary counts as dead. */
const DOWN_MS = "2000";
const SLOTS = 16_384;

/** Makes servers, which with `tls` speak it to each other and on a port of their own. `front` is the port for the service. */
function makerOf(tls: boolean) {
  const folder = scratchFolder();
  const listening = async () => {
    if (!tls) return { args: [] };
    const front = await freePort();
    return { front, args: [...tlsOn(front, folder).args, "--tls-replication", "yes", "--tls-cluster", "yes"] };
  };
  const start = async (...more: string[]) => {
    const { front, args } = await listening();
    const server = await ownRedis("--repl-diskless-sync-delay", "0", ...args, ...more);
    return { ...server, front: front ?? server.port };
  };
  return { folder, listening, start, env: tls ? { NODE_EXTRA_CA_CERTS: tlsOn(0, folder).certificate } : undefined };
}

/** Waits until the replica has all that has been written so far. */
export async function replicated(primary: RedisProcess) {
  await primary.client.set(`${PREFIX}-probe`, 1);
  await until(async () => (await primary.client.wait(1, 500)) === 1, "the replica to catch up");
}

/** The port of a server that hangs up at once. One that is merely free could be taken by another program. */
export async function deadPort() {
  const server = createServer((socket) => socket.destroy());
  onTestFinished(() => void server.close());
  return new URL(await listen(server, "127.0.0.1", 0)).port;
}

/** A primary named `main`, its replica, and one sentinel, whose password is `watch`. */
export async function startSentinelGroup(tls = false) {
  const { folder, listening, start, env } = makerOf(tls);
  const primary = await start();
  const replica = await start("--replicaof", "127.0.0.1", `${primary.front}`);
  await replicated(primary);
  const port = await freePort();
  const { front, args } = await listening();
  const file = join(folder, "sentinel.conf");
  const watching = [
    `monitor main 127.0.0.1 ${primary.front} 1`,
    `down-after-milliseconds main ${DOWN_MS}`,
    // A sentinel gives up if the replica is slow for a moment, and tries again only after twice this.
    "failover-timeout main 4000",
  ];
  const lines = [`port ${port}`, "bind 127.0.0.1", "requirepass watch", ...watching.map((line) => `sentinel ${line}`)];
  writeFileSync(file, `${lines.join("\n")}\n`);
  const sentinel = startProcess(ensureRedis(), [file, "--sentinel", ...args], {}, folder);
  onTestFinished(async () => void (await sentinel.stop("SIGKILL")));
  await sentinel.said(/\+slave/);
  const client = clientOf(`redis://:watch@127.0.0.1:${port}`);
  await until(async () => /master-link-status,ok/.test(`${await client.call("SENTINEL", "REPLICAS", "main")}`));
  client.disconnect();
  return { primary, replica, sentinelPort: front ?? port, env };
}

/** Three primaries, of which the first has our keys and a replica. */
export async function startCluster(tls = false) {
  const { start, env } = makerOf(tls);
  const startNode = async () => {
    const bus = `${await freePort()}`;
    const cluster = ["--cluster-enabled", "yes", "--cluster-port", bus, "--cluster-node-timeout", DOWN_MS];
    return { ...(await start(...cluster, "--cluster-announce-ip", "127.0.0.1")), bus };
  };
  const nodes = [await startNode(), await startNode(), await startNode(), await startNode()];
  const [primary, replica, ...others] = nodes;
  const slot = await primary.client.cluster("KEYSLOT", PREFIX);
  const ranges = [slot, slot, 0, slot - 1, slot + 1, SLOTS - 1];
  for (const [index, { client }] of [primary, ...others].entries()) {
    await client.call("CLUSTER", "ADDSLOTSRANGE", ...ranges.slice(2 * index, 2 * index + 2));
  }
  for (const [index, { client }] of nodes.entries()) {
    for (const { front, bus } of nodes.slice(0, index)) await client.call("CLUSTER", "MEET", "127.0.0.1", front, bus);
  }
  const allSay = async (command: string, text: string) => {
    for (const { client } of nodes) await until(async () => `${await client.call("CLUSTER", command)}`.includes(text));
  };
  await allSay("INFO", "cluster_state:ok");
  await replica.client.cluster("REPLICATE", await primary.client.cluster("MYID"));
  await replicated(primary);
  await allSay("SLOTS", `,${replica.port},`);
  return { primary, replica, others, slot, env };
}
