import { requireKeysOrLoopback, startApi } from "../../api/node.js";
import { startLocalRedis } from "../../infra/redis/local.js";
import { startWorker } from "../../worker/worker.js";
import { type Lifetime, runUntilStopped } from "./lifetime.js";

/** Starts the API and a worker, and a Redis for them unless `REDIS_URL` is set. Returns the API's URL. */
export async function startAll({ settings: given, log, own }: Lifetime): Promise<string> {
  requireKeysOrLoopback(given);
  const REDIS_URL = given.REDIS_URL ?? own(await startLocalRedis(given.FAIRMATCH_DATA_DIR, log)).url;
  const settings = { ...given, REDIS_URL };
  const { url } = own(await startApi(settings, log));
  own(await startWorker(settings, log));
  return url;
}

export function serveCommand(): Promise<never> {
  return runUntilStopped(async (lifetime) => {
    const url = await startAll(lifetime);
    if (process.stderr.isTTY) console.error(`\n  Console  ${url}/\n  API      ${url}/docs\n\n  Ctrl-C stops it.\n`);
    await lifetime.signalled;
  });
}
