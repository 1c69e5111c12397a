import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { key } from "../../../../shared/store/keys.js";
import { ANY_KEY, guarded } from "../../../../shared/store/redis/permissions.js";
import { script } from "../../../../shared/store/script.js";
import { call } from "../../../support/http.js";
import { SMALL } from "../../../support/instances.js";
import { clientOf } from "../../../support/redis.js";
import { until } from "../../../support/until.js";
import { SOLVED } from "../support.js";
import { ownRedis, stageWithHealth, storeAt, timesSaid } from "./support.js";

const ALL = "~* &* +@all";

/** A Redis with the user `clerk`, whose rule `allow` replaces. */
async function redisAllowing(rule: string, ...args: string[]) {
  const redis = await ownRedis(...args);
  const allow = (rule: string) =>
    redis.client.acl("SETUSER", "clerk", "reset", "resetchannels", "on", ">hush", ...rule.split(" "));
  await allow(rule);
  return { ...redis, allow, url: redis.url.replace("//", "//clerk:hush@") };
}

const submitOnce = (url: string) =>
  call(`${url}/v1/jobs`, { json: { instance: SMALL }, headers: { "idempotency-key": "k" } });

test("the rule in the manual is enough for all that the service does", async () => {
  const manual = readFileSync(new URL("../../../../docs/redis.md", import.meta.url), "utf8");
  const redis = await redisAllowing(/ACL SETUSER fairmatch on >\S+ (.*)/.exec(manual)?.[1] as string);
  const service = await stageWithHealth({ REDIS_URL: `${redis.url}/2` }, redis);
  const { url, client, submit, expectEnd, expectReadiness } = service;
  await expectReadiness(200, {});
  const { id } = await expectEnd(await submit(), SOLVED);
  for (const path of ["/v1/jobs", `/v1/jobs/${id}/result`, `/v1/jobs/${id}/deliveries`, "/metrics"]) {
    expect((await call(url + path)).status).toBe(200);
  }
  await client.delete(id);
  await service.worker.stop();
  await client.cancel(await submit());
  // ioredis also tries to name its connections.
  const denials = (await redis.client.acl("LOG")) as string[][];
  expect(denials.map((entry) => entry[entry.indexOf("object") + 1]).filter((name) => !/^client/.test(name))).toEqual(
    [],
  );
});

test("a user without channels or INFO is served, with warnings until that is mended", async () => {
  const redis = await redisAllowing("~* +@all -@dangerous");
  const { url, api, worker, client, expectReadiness } = await stageWithHealth({}, redis);
  await expectReadiness(200, {
    warnings: [expect.stringContaining("&{fairmatch}:*"), expect.stringContaining("+info")],
  });

  const answers = [await submitOnce(url), await submitOnce(url), await submitOnce(url)];
  expect(answers.map(({ headers }) => headers.get("idempotent-replayed"))).toEqual([null, "true", "true"]);
  expect(await client.wait(answers[0].body.id)).toMatchObject(SOLVED);
  expect((await client.list()).jobs).toHaveLength(1);
  for (const process of [api, worker]) {
    expect([timesSaid(process, "Redis denies INFO"), process.output.stderr]).toEqual([1, ""]);
  }

  await redis.allow(ALL);
  await expectReadiness(200, {});
  await until(async () => (await redis.client.pubsub("NUMSUB", key("changes")))[1] === 1);
});

test("what is denied while the service runs is named, leaves no half of a job, and can be mended", async () => {
  const redis = await redisAllowing(ALL);
  const { url, api, worker, health, client, expectReadiness } = await stageWithHealth({}, redis);
  for (const [rule, cause] of [
    [`${ALL} -persist`, "Redis denies PERSIST"],
    ["~{fairmatch}:job_* ~{fairmatch}:tenant:* ~{fairmatch}:sequence &* +@all", "Redis denies access to keys"],
    [`${ALL} -evalsha`, "Redis denies EVALSHA"],
  ]) {
    await redis.allow(rule);
    for (let request = 0; request < 3; request++) {
      expect((await submitOnce(url)).body).toMatchObject({ status: 503, detail: expect.stringContaining(cause) });
    }
    await expectReadiness(503, { detail: expect.stringContaining(cause) });
    for (const process of [api, worker]) await until(() => timesSaid(process, cause) === 1);
  }
  // Only instances that were staged, and will expire.
  for (const name of await redis.client.keys("*job_*")) expect(await redis.client.ttl(name)).toBeGreaterThan(0);
  expect(await redis.client.keys("*idempotency*")).toEqual([]);

  await redis.allow(`${ALL} -bzpopmin`);
  expect((await call(`${health}/readyz`)).body.detail).toContain("+bzpopmin");
  expect((await call(`${url}/readyz`)).status).toBe(200);

  // BullMQ's script would store the ticket, and then fail before it has queued it.
  await redis.allow(`${ALL} -xadd`);
  await expectReadiness(503, { detail: expect.stringContaining("+xadd") });
  const { id } = (await submitOnce(url)).body;
  await redis.allow(ALL);
  await expectReadiness(200, {});
  expect(await client.wait(id)).toMatchObject(SOLVED);
  expect(api.output.stdout + worker.output.stdout).not.toContain("hush");
});

test("a script needs what its source names, and a renamed command is a denied one", async () => {
  const redis = await redisAllowing(ALL, "--rename-command", "GETSET", "");
  const store = await storeAt(redis.url);
  const swap = script("call('SET', key('first'), 1) call('GETSET', key('second'), 2)");
  await expect(swap(store.redis)).rejects.toThrow("Redis denies GETSET");
  expect(await redis.client.exists(key("first"))).toBe(0);
});

/** Redis 6 differs from 7 in that a script cannot ask what is allowed. */
const asOnRedis6 = (lua: string) =>
  `local redis = { call = redis.call, pcall = redis.pcall, error_reply = redis.error_reply,
    set_repl = redis.set_repl, REPL_NONE = redis.REPL_NONE, REPL_ALL = redis.REPL_ALL } ${lua}`;

test.each([
  ["asking", (lua: string) => lua],
  ["trying", asOnRedis6],
])("by %s first, a script writes all or nothing, and a full Redis still refuses it", async (_, adapt) => {
  const redis = await redisAllowing(ALL);
  const clerk = clientOf(redis.url);
  onTestFinished(() => clerk.disconnect());
  const lua = guarded(`local call, a, b = redis.call, '${key("a")}', '${key("b")}'
    call('HSET', a, 'n', call('TIME')[1]) call('PUBLISH', a, 1) call('HINCRBY', a, 'n', 1) call('RENAME', a, b)
    call('ZADD', a, 1, 1)`);
  const run = () => clerk.eval(adapt(lua), 1, ANY_KEY);
  for (const name of ["HSET", "TIME", "HINCRBY", "RENAME", "ZADD"]) {
    await redis.allow(`${ALL} -${name}`);
    await expect(run()).rejects.toThrow(new RegExp(`^NOPERM .*'${name}'`));
  }
  await redis.allow("~* +@all");
  await redis.client.config("SET", "maxmemory", "1");
  await expect(run()).rejects.toThrow("OOM");
  expect(await redis.client.keys("*")).toEqual([]);

  await redis.client.config("SET", "maxmemory", "0");
  await run();
  await redis.kill();
  await redis.restart();
  expect((await redis.client.keys("*")).sort()).toEqual([key("a"), key("b")]);
});
