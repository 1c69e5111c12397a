import { expect, onTestFinished } from "vitest";
import { FairmatchClient, type JobRequest } from "../../../client/index.js";
import { SMALL } from "../../support/instances.js";
import { childrenOf, type Env, isRunning } from "../../support/processes.js";
import { startReceiver } from "../../support/receiver.js";
import { keysHolding, type TestRedis } from "../../support/redis.js";
import { startBucket } from "../../support/s3.js";
import { startApiOnly } from "../../support/service.js";
import { until } from "../../support/until.js";

/** A service of the test's own, with short leases, a webhook receiver, and no worker yet. */
export async function stage(env: Env = {}, redis?: TestRedis) {
  const service = await startApiOnly({ FAIRMATCH_LEASE_SECONDS: "2", ...env }, redis);
  const receiver = await startReceiver();
  onTestFinished(async () => {
    receiver.stop();
    await service.stop();
  });
  const { client } = service;
  return {
    ...service,
    receiver,
    submit: async (request: Partial<JobRequest> = {}) =>
      (await client.submit({ instance: SMALL, webhook: { url: receiver.url }, ...request })).id,
    /** Waits until the job is running in its `attempts`th attempt. */
    started: (id: string, attempts = 1) =>
      until(async () => {
        const job = await client.job(id);
        return job.state === "running" && job.attempts === attempts;
      }),
    /** A worker whose solvers are suspended, which holds a job open for as long as the test likes. */
    addHeldWorker: async (more?: Env) => {
      const worker = await service.addWorker(more);
      const solvers = childrenOf(worker.pid);
      const signalSolvers = (signal: NodeJS.Signals) => {
        for (const pid of solvers.filter(isRunning)) process.kill(pid, signal);
      };
      signalSolvers("SIGSTOP");
      const release = () => signalSolvers("SIGCONT");
      onTestFinished(release);
      return { ...worker, solvers, release };
    },
    /** The job ends as expected, and every webhook about it says the same. */
    expectEnd: async (id: string, expected: object) => {
      const job = await client.wait(id);
      expect(job).toMatchObject(expected);
      await receiver.next(id);
      for (const { event } of receiver.about(id)) expect(event).toMatchObject({ type: `job.${job.state}`, data: job });
      return job;
    },
    noTraceOf: (id: string) => until(async () => (await keysHolding(service.redis.client, id)).length === 0),
  };
}

/** A stage with the tenants `a`, `b` and `c`. Its own `client` is the first's. */
export async function stageOfTenants(env: Env = {}, redis?: TestRedis) {
  const staged = await stage({ FAIRMATCH_API_KEYS: "a:key-a,b:key-b,c:key-c", ...env }, redis);
  const [a, b, c] = ["a", "b", "c"].map(
    (tenant) => new FairmatchClient({ url: staged.url, apiKey: `key-${tenant}`, retrySeconds: 0 }),
  );
  return { ...staged, a, b, c };
}

/** A bucket that ends with the test. */
export async function ownBucket() {
  const bucket = await startBucket();
  onTestFinished(bucket.stop);
  return {
    ...bucket,
    /** Waits until it holds so many objects. */
    holds: (count: number) => until(async () => (await bucket.keys()).length === count, `${count} objects`),
  };
}

export const SOLVED = { state: "completed", summary: { status: "optimal", cost: 5 } };
