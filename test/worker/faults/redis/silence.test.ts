import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../../../../shared/service/listen.js";
import { key } from "../../../../shared/store/keys.js";
import { call } from "../../../support/http.js";
import { SMALL } from "../../../support/instances.js";
import { until } from "../../../support/until.js";
import { SOLVED } from "../support.js";
import { ownRedis, readiness, stageWithHealth, storeAt } from "./support.js";

/** Relays connections to a Redis on loopback, after holding each chunk for as long as `delayOf` says. */
async function startRelay(port: number, delayOf = (_chunk: Buffer) => 0) {
  const open = new Map<Socket, Socket>();
  const counts = { made: 0 };
  const server = createServer(async (socket) => {
    const upstream = connect(port, "127.0.0.1").on("error", () => {});
    counts.made++;
    open.set(socket, upstream);
    upstream.pipe(socket).on("error", () => {});
    socket.on("close", () => open.delete(socket) && upstream.destroy());
    let sent = Promise.resolve();
    socket.on("data", (chunk) => {
      sent = sent.then(() => sleep(delayOf(chunk))).then(() => void (upstream.writable && upstream.write(chunk)));
    });
  });
  onTestFinished(() => void server.close());
  return {
    url: (await listen(server, "127.0.0.1", 0)).replace("http", "redis"),
    counts,
    /** Stops answering the connections that are open now, and returns them. */
    forget: () =>
      [...open].map(([socket, upstream]) => {
        upstream.unpipe(socket).destroy();
        return socket;
      }),
  };
}

test("every connection that goes silent is made anew, and meanwhile nothing claims to be ready", async () => {
  const redis = await ownRedis();
  const relay = await startRelay(redis.port);
  const { url, health, submit, expectEnd, expectReadiness } = await stageWithHealth({ REDIS_URL: relay.url }, redis);
  const blocked = async () => /blocked_clients:[2-9]/.test(await redis.client.info("clients"));
  await until(blocked);

  const forgotten = relay.forget();
  const answers = await Promise.all([
    readiness(url),
    readiness(health),
    call(`${url}/v1/jobs`, { json: { instance: SMALL } }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([503, 503, 503]);

  await until(() => forgotten.every((socket) => socket.closed));
  await expectReadiness(200, {});
  await until(blocked);
  await until(async () => (await redis.client.pubsub("NUMSUB", key("changes")))[1] === 1);
  await expectEnd(await submit(), SOLVED);
});

test("a connection is kept while it blocks, while a piece crawls over a slow link, and while its process stands still", async () => {
  const redis = await ownRedis();
  const piece = Buffer.alloc(512 * 1024);
  const relay = await startRelay(redis.port, (chunk) => (8000 * chunk.length) / piece.length);
  const [blocking, slow] = [await storeAt(relay.url), await storeAt(`${relay.url}/0`)];
  const lengthy = [blocking.redis.bzpopmin(key("empty"), 8), slow.redis.hset(key("blob"), "0", piece)];
  expect(await Promise.all(lengthy)).toEqual([null, 1]);

  const asked = slow.redis.hlen(key("blob"));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 7000);
  expect(await asked).toBe(1);
  expect(relay.counts.made).toBe(2);
});
