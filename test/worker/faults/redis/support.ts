import { expect, onTestFinished } from "vitest";
import { createLog } from "../../../../shared/service/log.js";
import { readSettings } from "../../../../shared/service/settings.js";
import { closeStore, openStore } from "../../../../shared/store/store.js";
import { call } from "../../../support/http.js";
import { type Env, type TestProcess, urlOf } from "../../../support/processes.js";
import { startRedisProcess, type TestRedis } from "../../../support/redis.js";
import { until } from "../../../support/until.js";
import { stage } from "../support.js";

export const readiness = (url: string) => call(`${url}/readyz`);

export const timesSaid = ({ output }: TestProcess, text: string) => output.stdout.split(text).length - 1;

/** A service with a worker that answers health checks. */
export async function stageWithHealth(env: Env, redis: TestRedis) {
  const service = await stage(env, redis);
  const worker = service.run(["worker", "--health"]);
  const health = await urlOf(worker);
  return {
    ...service,
    worker,
    health,
    /** Waits until the API and the worker both answer `/readyz` with this status, and checks what they say. */
    expectReadiness: async (status: number, body: object) => {
      for (const url of [service.url, health]) {
        const answer = await until(async () => {
          const answer = await readiness(url);
          return answer.status === status && answer;
        }, `/readyz to be ${status}`);
        expect(answer.body).toEqual(status === 200 ? { status: "ok", ...body } : expect.objectContaining(body));
      }
    },
  };
}

/** A Redis that ends with the test. */
export async function ownRedis(...args: string[]) {
  const redis = await startRedisProcess(...args);
  onTestFinished(redis.stop);
  return { ...redis, stop: async () => {} };
}

/** A store in the test's own process. */
export async function storeAt(REDIS_URL: string, env: Env = {}) {
  const settings = readSettings({ ...env, REDIS_URL, FAIRMATCH_LOG_LEVEL: "silent" });
  const store = await openStore(settings, createLog(settings));
  onTestFinished(() => closeStore(store));
  return store;
}
