import { expect, test } from "vitest";
import type { FairmatchClient, JobRequest } from "../../client/index.js";
import { endless, SMALL } from "../support/instances.js";
import type { TestProcess } from "../support/processes.js";
import { until } from "../support/until.js";
import { SOLVED, stageOfTenants } from "./faults/support.js";

async function submit(client: FairmatchClient, count: number, request: Partial<JobRequest> = {}) {
  const { jobs } = await client.submitBatch({ jobs: Array(count).fill({ instance: SMALL, ...request }) });
  return jobs.map(({ id }) => id);
}

const startedBy = ({ output }: Pick<TestProcess, "output">) =>
  [...output.stdout.matchAll(/"jobId":"(\w+)".*job started/g)].map(([, id]) => id);

const runningOf = async (client: FairmatchClient) =>
  (await client.list({ state: "running" })).jobs.map(({ id }) => id).reverse();

test("tenants take turns, and priority orders only a tenant's own jobs", async () => {
  const { a, b, c, run } = await stageOfTenants();
  const [a1, a2, a3, a4] = await submit(a, 4, { priority: "high" });
  const [b2] = await submit(b, 1, { priority: "low" });
  const [b1] = await submit(b, 1);
  const [c1] = await submit(c, 1, { priority: "low" });
  const worker = run(["worker", "--drain"]);
  await worker.exited;
  expect(startedBy(worker)).toEqual([a1, b1, c1, a2, b2, a3, a4]);
});

test("a newcomer's job starts at the next free worker, and a tenant alone has them all", async () => {
  const { a, b, addWorker } = await stageOfTenants({ FAIRMATCH_CONCURRENCY: "2" });
  const long = await submit(a, 4, endless());
  await addWorker();
  await until(async () => (await runningOf(a)).length === 2);
  const small = await submit(b, 2);
  await a.cancel(long[0]);
  // The second too, since the first tenant has a job running and this one has none.
  const ended = [await b.wait(small[0]), await b.wait(small[1])];
  await until(async () => (await runningOf(a)).includes(long[2]));
  expect(ended).toMatchObject([SOLVED, SOLVED]);
  expect((await a.job(long[3])).state).toBe("queued");
});

test("FAIRMATCH_MAX_RUNNING_JOBS holds over all workers, and leaves the rest to others", async () => {
  const { a, b, addWorker } = await stageOfTenants({ FAIRMATCH_MAX_RUNNING_JOBS: "1" });
  const [long] = await submit(a, 1, endless());
  const held = await submit(a, 20);
  await Promise.all([addWorker(), addWorker()]);
  await until(async () => (await runningOf(a)).length > 0);
  expect(await b.wait((await submit(b, 1))[0])).toMatchObject(SOLVED);
  expect((await a.list({ state: "queued" })).jobs).toHaveLength(20);

  await a.delete(long);
  let free = "";
  for (const id of held) {
    const { state, startedAt = "", finishedAt = "" } = await a.wait(id);
    expect([state, startedAt >= free]).toEqual(["completed", true]);
    free = finishedAt;
  }
});

test("a job that was started by another's ticket is taken over when its worker dies", async () => {
  const { a, b, addHeldWorker, addWorker, run } = await stageOfTenants();
  await submit(a, 1);
  await run(["worker", "--drain"]).exited;
  const [first] = await submit(a, 1);
  const [second] = await submit(b, 1);
  const worker = await addHeldWorker();
  await until(() => startedBy(worker).includes(second));
  await a.delete(first);
  const [third] = await submit(a, 1);
  await worker.stop("SIGKILL");
  await addWorker();
  expect(await b.wait(second)).toMatchObject({ ...SOLVED, attempts: 2 });
  expect(await a.wait(third)).toMatchObject({ ...SOLVED, attempts: 1 });
});

test("jobs are solved although the queue, the turns and the accounts have all been lost", async () => {
  const { a, b, redis, addWorker } = await stageOfTenants();
  const [first, second] = [await a.submit({ instance: SMALL }), await b.submit({ instance: SMALL })];
  const stored = () => redis.client.zrange("{fairmatch}:stored", "0", "-1", "WITHSCORES");
  const before = await stored();
  const lost = (await redis.client.keys("*")).filter((key) => /}:solve:|:(turns|waiting|charges|stored)$/.test(key));
  await redis.client.del(lost);
  await until(async () => (await stored()).length > 0);
  expect(await stored()).toEqual(before);
  await addWorker();
  expect([await a.wait(first.id), await b.wait(second.id)]).toMatchObject([SOLVED, SOLVED]);
});
