import { FairmatchClient } from "../../client/index.js";
import { type Env, fairmatch, type TestProcess, urlOf } from "./processes.js";
import { startRedis, type TestRedis } from "./redis.js";

export const WEBHOOK_SECRET = `whsec_${Buffer.from("a secret for the tests alone").toString("base64")}`;

const DEFAULTS = { PORT: "0", FAIRMATCH_WEBHOOK_SECRET: WEBHOOK_SECRET, FAIRMATCH_WEBHOOK_ALLOW: "127.0.0.1" };

/** Redis and an API, as real processes, to which a test adds workers and further APIs. `stop` ends them all. */
export async function startApiOnly(env: Env = {}, givenRedis?: TestRedis) {
  const redis = givenRedis ?? (await startRedis());
  const started: TestProcess[] = [];
  const run = (args: string[], more: Env = {}) => {
    started.push(fairmatch(args, { ...DEFAULTS, REDIS_URL: redis.url, ...env, ...more }));
    return started[started.length - 1];
  };
  const api = run(["api"]);
  const url = await urlOf(api);
  return {
    url,
    api,
    redis,
    run,
    client: new FairmatchClient({ url, apiKey: env.FAIRMATCH_API_KEYS?.split(/[:,]/)[1], retrySeconds: 30 }),
    addWorker: async (more?: Env) => {
      const worker = run(["worker"], more);
      await worker.said(/worker started/);
      return worker;
    },
    stop: async () => {
      await Promise.all(started.map((process) => process.stop("SIGKILL")));
      await redis.stop();
    },
  };
}

/** Redis, an API and a worker. */
export async function startService(env: Env = {}, givenRedis?: TestRedis) {
  const service = await startApiOnly(env, givenRedis);
  return { ...service, worker: await service.addWorker() };
}

export type TestService = Awaited<ReturnType<typeof startApiOnly>>;
