import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../infra/redis/process.js";
import { scratchFolder } from "../support/folder.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { urlOf } from "../support/processes.js";
import { startRedisProcess, tlsOn } from "../support/redis.js";
import { startService } from "../support/service.js";

test("rediss:// works with a user, a password and a database, and the certificate is checked", async () => {
  const port = await freePort();
  const { certificate, args } = tlsOn(port, scratchFolder());
  const redis = await startRedisProcess(...args);
  await redis.client.acl("SETUSER", "clerk", "on", ">p@ss/word", "~{fairmatch}:*", "&{fairmatch}:*", "+@all");

  const REDIS_URL = `rediss://clerk:${encodeURIComponent("p@ss/word")}@localhost:${port}/2`;
  const service = await startService({ REDIS_URL, NODE_EXTRA_CA_CERTS: certificate }, redis);
  onTestFinished(service.stop);
  const { id } = await service.client.submit({ instance: SMALL });
  expect((await service.client.wait(id)).state).toBe("completed");
  expect(await redis.client.info("keyspace")).toMatch(/^# Keyspace\s+db2:/);

  for (const [env, reason] of [
    [{ NODE_EXTRA_CA_CERTS: "" }, /self.signed/],
    [{ REDIS_URL: REDIS_URL.replace("word", "wrong") }, /WRONGPASS/],
  ] as const) {
    const api = service.run(["api"], env);
    expect((await call(`${await urlOf(api)}/readyz`)).status).toBe(503);
    await api.said(reason);
    expect(api.output.stdout + api.output.stderr).not.toMatch(/p@ss|p%40ss/);
  }
});
