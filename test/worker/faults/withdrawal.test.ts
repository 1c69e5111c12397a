import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { verify } from "../../../solver/index.js";
import { call } from "../../support/http.js";
import { endless } from "../../support/instances.js";
import { isRunning } from "../../support/processes.js";
import { startReceiver } from "../../support/receiver.js";
import { until } from "../../support/until.js";
import { SOLVED, stage } from "./support.js";

test("a running job that is cancelled keeps its best allocation so far", async () => {
  const { addWorker, submit, client, expectEnd } = await stage();
  await addWorker();
  const request = endless();
  const id = await submit(request);
  await until(async () => (await client.job(id)).progress?.tolerance !== undefined);
  await client.cancel(id);
  await expectEnd(id, { state: "cancelled", summary: { status: "feasible", stopReason: "cancelled" } });
  expect(verify(request.instance, await client.result(id)).valid).toBe(true);
  await expectEnd(await submit(), SOLVED);
});

test("a running job that is deleted has its solver ended, sends nothing, and leaves nothing", async () => {
  const { addHeldWorker, submit, started, client, expectEnd, noTraceOf, receiver } = await stage();
  const { solvers } = await addHeldWorker();
  const id = await submit();
  await started(id);
  await client.delete(id);
  await until(() => !solvers.some(isRunning));
  await expectEnd(await submit(), SOLVED);
  await noTraceOf(id);
  expect(receiver.about(id)).toEqual([]);
});

test("cancels and deletes that race with the end of a job leave one outcome", async () => {
  const { url, addWorker, submit, client, expectEnd, noTraceOf, receiver } = await stage();
  await addWorker();
  await expectEnd(await submit(), SOLVED);
  const [cancelled, deleted]: string[][] = [[], []];
  for (let round = 0; round < 80; round++) {
    const id = await submit();
    // Spreads the request over the few milliseconds that the job takes.
    if (round >= 10) await sleep(Math.floor(round / 10));
    await (round % 2 ? client.delete(id) : client.cancel(id));
    (round % 2 ? deleted : cancelled).push(id);
  }
  for (const id of cancelled) {
    const { summary } = await expectEnd(id, { state: expect.stringMatching(/^(cancelled|completed)$/) });
    expect((await call(`${url}/v1/jobs/${id}/result`)).status).toBe(summary ? 200 : 409);
    expect(receiver.about(id)).toHaveLength(1);
    await client.delete(id);
  }
  await client.delete((await client.list()).jobs[0].id);
  await noTraceOf("job_");
});

test("expired jobs and batches leave nothing, but a webhook outlives the data until it is delivered", async () => {
  const env = { FAIRMATCH_RETENTION_SECONDS: "1", FAIRMATCH_WEBHOOK_RETRY_SECONDS: Array(200).fill(0.2).join() };
  const { url, addWorker, submit, client, noTraceOf } = await stage(env);
  let isUp = false;
  const receiver = await startReceiver((response) => response.writeHead(isUp ? 200 : 500).end());
  onTestFinished(receiver.stop);
  await addWorker();
  await client.submitBatch({ jobs: [{ instance: { places: [], people: [] } }] });
  const id = await submit({ webhook: { url: receiver.url } });
  await until(async () => (await call(`${url}/v1/jobs/${id}/result`)).body.code === "expired");
  expect((await call(`${url}/v1/jobs/${id}/instance`)).status).toBe(410);
  isUp = true;
  await receiver.next(id, receiver.about(id).length + 1);
  for (const text of ["job_", "batch_", "idempotency"]) await noTraceOf(text);
});
