import { expect, test } from "vitest";
import { key } from "../../../../shared/store/keys.js";
import { call } from "../../../support/http.js";
import { urlOf } from "../../../support/processes.js";
import { until } from "../../../support/until.js";
import { SOLVED } from "../support.js";
import { ownRedis, readiness, stageWithHealth, storeAt, timesSaid } from "./support.js";

const saying = (...texts: string[]) => ({ warnings: texts.map((text) => expect.stringContaining(text)) });

test("an unwise set-up works with warnings, one that cannot work says why, and both recover when mended", async () => {
  const redis = await ownRedis("--maxmemory-policy", "volatile-lru", "--appendonly", "no");
  await redis.client.acl("SETUSER", "clerk", "on", ">100%", "~*", "&*", "+@all", "-config");
  const service = await stageWithHealth({ REDIS_URL: redis.url.replace("//", "//clerk:100%@") }, redis);
  const { url, api, worker, submit, expectEnd, expectReadiness } = service;
  await expectReadiness(200, saying("maxmemory-policy noeviction", "appendonly yes"));
  await expectEnd(await submit(), SOLVED);
  await redis.client.config("SET", "maxmemory-policy", "noeviction");
  await redis.client.config("SET", "appendonly", "yes");
  await expectReadiness(200, {});

  await redis.client.config("SET", "maxmemory", "1");
  expect((await readiness(url)).body).toEqual({ status: "ok" });
  await redis.client.config("SET", "maxmemory", "0");

  await redis.client.config("SET", "min-replicas-to-write", "1");
  await expectReadiness(503, { detail: expect.stringContaining("min-replicas-to-write") });
  await redis.client.config("SET", "min-replicas-to-write", "0");
  await expectReadiness(200, {});

  const primary = await ownRedis("--repl-diskless-sync-delay", "600");
  await redis.client.replicaof("127.0.0.1", primary.port);
  await expectReadiness(503, { detail: expect.stringContaining("read-only replica") });
  expect((await call(`${url}/v1/jobs`)).status).toBe(503);
  await redis.client.replicaof("NO", "ONE");
  await expectReadiness(200, {});
  await expectEnd(await submit(), SOLVED);

  for (const process of [api, worker]) {
    const counts = ["volatile-lru", "read-only replica. Unless"].map((text) => timesSaid(process, text));
    expect([...counts, process.output.stderr]).toEqual([1, 1, ""]);
  }
});

test("where the database is missing, the data stays in database 0, also once it is there", async () => {
  const redis = await ownRedis("--databases", "1");
  const { run, client, submit, expectEnd, expectReadiness } = await stageWithHealth(
    { REDIS_URL: `${redis.url}/3` },
    redis,
  );
  await expectReadiness(200, saying("End REDIS_URL with /0"));
  const { id } = await expectEnd(await submit(), SOLVED);

  await redis.kill();
  await redis.restart("--databases", "16");
  const later = await urlOf(run(["api"]));
  expect((await readiness(later)).body).toMatchObject(saying("End REDIS_URL with /0"));
  expect((await call(`${later}/v1/jobs/${id}`)).body).toMatchObject(SOLVED);
  expect(await client.job(id)).toMatchObject(SOLVED);
  await expectEnd(await submit(), SOLVED);
  expect((await redis.client.info("keyspace")).match(/^db\d+/gm)).toEqual(["db0"]);
});

test("a process never leaves the database that has its data, and jobs that went astray are pointed out", async () => {
  const redis = await ownRedis();
  const { checks, redis: connection } = await storeAt(`${redis.url}/3`);
  await connection.incr(key("sequence"));
  await redis.client.acl("SETUSER", "default", "-select");
  await redis.client.call("CLIENT", "KILL", "TYPE", "normal");
  await until(async () => JSON.stringify(await checks.run()).includes("Redis denies SELECT"));
  await expect(connection.incr(key("sequence"))).rejects.toThrow();

  // By another spelling of the URL, it starts as another process would.
  const newcomer = await storeAt(`${redis.url}/3/`);
  expect(await newcomer.checks.run()).toMatchObject(saying("+select"));
  await newcomer.redis.incr(key("sequence"));

  await redis.client.acl("SETUSER", "default", "+select");
  await until(async () => "status" in (await checks.run()));
  expect(await checks.run()).toMatchObject(saying("Database 0 may hold jobs"));
  expect(await connection.incr(key("sequence"))).toBe(2);
});
