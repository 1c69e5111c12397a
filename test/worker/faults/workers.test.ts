import { expect, onTestFinished, test } from "vitest";
import { endless, pinned } from "../../support/instances.js";
import { childrenOf, isRunning } from "../../support/processes.js";
import { startReceiver } from "../../support/receiver.js";
import { until } from "../../support/until.js";
import { SOLVED, stage } from "./support.js";

test("a worker killed mid-solve leaves no solver, and a draining worker waits to take its job over", async () => {
  const { addWorker, run, submit, started, client, expectEnd } = await stage();
  const worker = await addWorker();
  const id = await submit(endless());
  await until(async () => (await client.job(id)).progress?.phase === "solving");
  const [solver] = childrenOf(worker.pid);
  await worker.stop("SIGKILL");
  await until(() => !isRunning(solver));

  const draining = run(["worker", "--drain"]);
  await started(id, 2);
  await client.cancel(id);
  await expectEnd(id, { state: "cancelled", attempts: 2 });
  expect((await draining.exited).code).toBe(0);
});

test("a worker that gets SIGTERM hands its job back, and that is never counted as a crash", async () => {
  const { addHeldWorker, addWorker, submit, started, client, expectEnd } = await stage({
    FAIRMATCH_LEASE_SECONDS: "600",
  });
  const first = await addHeldWorker();
  const id = await submit();
  await started(id);
  expect((await first.stop()).code).toBe(0);
  expect(await client.job(id)).toMatchObject({ state: "queued", progress: null });
  await until(() => !first.solvers.some(isRunning));
  expect((await addWorker().then((worker) => worker.said(/"crashes":(\d)/)))[1]).toBe("0");
  await expectEnd(id, { ...SOLVED, attempts: 2 });
});

test("a worker that was frozen, and whose job was taken over, cannot end it a second time", async () => {
  const { addHeldWorker, addWorker, submit, started, client, expectEnd, receiver } = await stage();
  const frozen = await addHeldWorker();
  const id = await submit();
  await started(id);
  process.kill(frozen.pid, "SIGSTOP");
  frozen.release();
  const other = await addWorker();
  const job = await expectEnd(id, { ...SOLVED, attempts: 2 });
  await other.stop();
  process.kill(frozen.pid, "SIGCONT");
  await expectEnd(await submit(), SOLVED);
  expect(await client.job(id)).toEqual(job);
  expect(receiver.about(id)).toHaveLength(1);
});

test("a job that kills every worker fails with a reason, and the one beside it goes on", async () => {
  const { addHeldWorker, addWorker, submit, started, client, expectEnd } = await stage({ FAIRMATCH_CONCURRENCY: "2" });
  const first = await addHeldWorker();
  const ids = [await submit(endless()), await submit(endless())];
  for (const id of ids) await started(id);
  await first.stop("SIGKILL");

  // Both are suspect now, so each runs alone. Whichever runs plays the killer.
  const attempts = () => Promise.all(ids.map(async (id) => (await client.job(id)).attempts));
  const second = await addWorker();
  await until(async () => (await attempts()).includes(2));
  expect((await attempts()).sort()).toEqual([1, 2]);
  const [killer, bystander] = (await attempts())[0] === 2 ? ids : ids.toReversed();
  await second.stop("SIGKILL");
  await client.cancel(bystander);
  const third = await addWorker();
  await started(killer, 3);
  await third.stop("SIGKILL");

  await addWorker();
  await expectEnd(killer, { state: "failed", error: { code: "worker_lost" } });
  await expectEnd(bystander, { state: "cancelled" });
  await expectEnd(await submit(), SOLVED);
});

test("a solver that is killed is started again, but not for ever", async () => {
  const { addWorker, submit, started, expectEnd } = await stage();
  const worker = await addWorker();
  const id = await submit(endless());
  for (const attempt of [1, 2, 3]) {
    await started(id, attempt);
    process.kill(await until(() => childrenOf(worker.pid)[0]), "SIGKILL");
  }
  await expectEnd(id, { state: "failed", error: { code: "solver_crashed" } });
  await expectEnd(await submit(), SOLVED);
});

test("a solve that runs out of memory fails with a reason, and its batch goes on", async () => {
  const { addWorker, client, receiver, submit, expectEnd } = await stage();
  await addWorker({ FAIRMATCH_HEAP_MB: "40" });
  const jobs = [pinned(400_000), pinned(10)].map((instance) => ({ instance }));
  const batch = await client.submitBatch({ jobs, webhook: { url: receiver.url } });
  expect((await receiver.next(batch.id)).event.data).toMatchObject({ counts: { failed: 1, completed: 1 } });
  expect(await client.job(batch.jobs[0].id)).toMatchObject({ attempts: 1, error: { code: "out_of_memory" } });
  await expectEnd(await submit(), SOLVED);
});

test("a solver that hangs past its time limit is ended", async () => {
  const { addHeldWorker, submit, expectEnd } = await stage({ FAIRMATCH_LEASE_SECONDS: "1" });
  await addHeldWorker();
  await expectEnd(await submit({ options: { timeLimitSeconds: 0.1 } }), {
    state: "failed",
    error: { code: "timed_out" },
  });
  await expectEnd(await submit(), SOLVED);
});

test("a worker killed while sending a webhook leaves it to the next", async () => {
  const { addWorker, submit } = await stage();
  const receiver = await startReceiver((response, count) => count > 1 && response.end());
  onTestFinished(receiver.stop);
  const worker = await addWorker();
  const id = await submit({ webhook: { url: receiver.url } });
  const first = await receiver.next(id);
  await worker.stop("SIGKILL");
  await addWorker();
  expect((await receiver.next(id, 2)).headers["webhook-id"]).toBe(first.headers["webhook-id"]);
});

test("a draining worker does not wait for a job that is alive on another", async () => {
  const { addHeldWorker, run, submit, started, client } = await stage();
  await addHeldWorker();
  const id = await submit();
  await started(id);
  expect((await run(["worker", "--drain"]).exited).code).toBe(0);
  expect((await client.job(id)).state).toBe("running");
});
