import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { builtFile } from "../../shared/built-file.js";
import { listen } from "../../shared/service/listen.js";
import { SMALL } from "../support/instances.js";
import { startFunction, type TestFunction } from "../support/lambda.js";
import { functionUrl } from "../support/lambda-events.js";
import { type RedisProcess, startRedisProcess } from "../support/redis.js";

const DEFAULT_TIME_OUT = 3;
let redis: RedisProcess;
let fn: TestFunction;

/** Stands between the function and Redis, as a NAT does. */
const links: Socket[] = [];
const nat = createServer((near) => {
  const far = connect(redis.port, "127.0.0.1");
  for (const socket of [near, far]) links.push(socket.on("error", () => {}));
  near.pipe(far).pipe(near);
});

beforeAll(async () => {
  redis = await startRedisProcess();
  const REDIS_URL = (await listen(nat, "127.0.0.1", 0)).replace("http", "redis");
  fn = await startFunction(builtFile("api/lambda.js"), { FAIRMATCH_API_KEYS: "school:key", REDIS_URL });
  await get("/readyz", 30);
});
afterAll(async () => {
  await fn.stop();
  nat.close();
  await redis.stop();
});

const get = (path: string, seconds = DEFAULT_TIME_OUT, body?: string) =>
  fn.invoke(functionUrl().eventOf({ path, headers: { authorization: "Bearer key" }, body }), seconds);

test("holds end in time for an answer, and leave no timer", async () => {
  const { id } = JSON.parse((await get("/v1/jobs", 30, JSON.stringify({ instance: SMALL }))).body);
  expect(JSON.parse((await get(`/v1/jobs/${id}?wait=60`)).body).state).toBe("queued");
  expect((await get(`/v1/jobs/${id}/events`)).body).toContain("event: progress");
  expect(fn.invocations.flatMap(({ resources }) => resources)).not.toContain("Timeout");
});

test("work that would overrun is answered with 503, and the process serves on", async () => {
  const pid = fn.pid();
  await redis.client.call("CLIENT", "PAUSE", 60_000, "WRITE");
  const { statusCode, headers, body } = await get("/v1/jobs");
  await redis.client.call("CLIENT", "UNPAUSE");
  expect([statusCode, headers["retry-after"]]).toEqual([503, "2"]);
  expect(JSON.parse(body).detail).toContain("time-out");
  expect((await get("/v1/jobs")).statusCode).toBe(200);
  expect(fn.pid()).toBe(pid);
});

test.each([
  ["closed", (socket: Socket) => socket.destroy()],
  ["reset", (socket: Socket) => socket.resetAndDestroy()],
  ["forgotten", (socket: Socket) => socket.unpipe().resume()],
])("a connection that was %s during a freeze fails no request", async (_, lose) => {
  for (const path of ["/v1/jobs", "/readyz"]) {
    links.splice(0).forEach(lose);
    expect((await get(path)).statusCode).toBe(200);
  }
});

test("nor do timers that fell due meanwhile", async () => {
  for (const socket of links.splice(0)) socket.unpipe().resume();
  // Longer than any of the store's intervals.
  await sleep(6000);
  expect((await get("/readyz")).statusCode).toBe(200);
});

test("Redis that was away is used as soon as it is back", async () => {
  for (const socket of links.splice(0)) socket.destroy();
  const { port } = nat.address() as { port: number };
  nat.close();
  expect(JSON.parse((await get("/v1/jobs")).body).code).toBe("storage_unavailable");
  expect((await get("/healthz")).statusCode).toBe(200);
  await listen(nat, "127.0.0.1", port);
  expect((await get("/v1/jobs")).statusCode).toBe(200);
});
