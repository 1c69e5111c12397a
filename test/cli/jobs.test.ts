import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { drop, saying, serving, through } from "../client/support.js";
import { scratchFolder } from "../support/folder.js";
import { endless, INFEASIBLE, SMALL } from "../support/instances.js";
import { fairmatch } from "../support/processes.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { until } from "../support/until.js";

let service: TestService;
beforeAll(async () => {
  service = await startApiOnly();
});
afterAll(() => service.stop());

const runAt = (url: string, ...args: string[]) => fairmatch([...args, "--url", url]).exited;
const run = (...args: string[]) => runAt(service.url, ...args);
const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const saidOn = (code: number, text: string) => ({ code, stderr: expect.stringContaining(text) });

// The tests share one service, which has no worker until they need one.

test("jobs lists over several pages, and says when there are more", async () => {
  expect((await run("jobs")).stdout).toBe("There are no jobs.\n");
  const { id, jobs } = await service.client.submitBatch({ jobs: Array(1000).fill({ instance: SMALL }) });
  const last = await service.client.submit({ instance: SMALL });
  await service.client.cancel(last.id);
  const all = await run("jobs", "--limit", "all", "--json");
  expect([linesOf(all).map(({ id }) => id), all.stderr]).toEqual([[...jobs, last].map(({ id }) => id).reverse(), ""]);
  const queued = await run("jobs", "--state", "queued", "--limit", "2");
  expect(queued.stdout.match(/job_\w+/g)).toEqual([jobs[999].id, jobs[998].id]);
  expect(queued).toMatchObject(saidOn(0, "--limit"));
  await service.client.deleteBatch(id);
});

test("a queued job is shown with its text made printable, has no result yet, and none once cancelled", async () => {
  const { id } = await service.client.submit({ instance: SMALL, metadata: { name: "a\x1b[2J\u009b\u202eb" } });
  for (const { stdout } of [await run("status", id), await run("jobs")]) {
    expect(stdout).toMatch(/queued.*a\\u001b\[2J\\u009b\\u202eb/s);
  }
  expect(await run("result", id)).toMatchObject(saidOn(1, "is queued: add --wait"));
  expect(linesOf(await run("cancel", id, "--json"))).toMatchObject([{ id, state: "cancelled" }]);
  expect(await run("result", id)).toMatchObject({ ...saidOn(1, "was cancelled"), stdout: "" });
});

test("submit names its batch, which can be cancelled as one", async () => {
  const { stderr } = await run("submit", "examples/schools.json", "examples/schools.json");
  const [id] = stderr.match(/batch_\w+/) ?? [""];
  expect(await run("result", id, "--wait", "--out", "a.csv")).toMatchObject(saidOn(2, "one job"));
  expect(await run("cancel", id)).toMatchObject({ code: 0, stdout: expect.stringContaining("2 cancelled") });
});

test("submit that gets no answer tells how to send again, and that makes no second job", async (context) => {
  const file = join(scratchFolder(), "small.json");
  writeFileSync(file, JSON.stringify(SMALL));
  const { url } = await serving(context, [through(service.url, drop), saying(503, "", { "retry-after": 999 })]);
  const { code, stderr } = await runAt(url, "submit", file);
  const [{ id }] = (await service.client.list()).jobs;
  const again = await run("submit", file, ...(stderr.match(/--idempotency-key \S+/)?.[0].split(" ") ?? []));
  expect([code, again.stdout]).toEqual([1, `${id}\n`]);
});

test.each([
  [["status", "job_0"], "no such job"],
  [["result", "batch_0"], "no such batch"],
  [["cancel", "../x"], "no such job"],
  [["jobs", "--limit", "0"], "--limit"],
  [["jobs", "--state", "done"], "completed"],
  [["jobs", "--api-key", "€"], "API key"],
  [["submit", "examples/schools.json", "--table", "summary"], "--out FILE.csv"],
])("%j is refused", async (args, reason) => {
  expect(await run(...args)).toMatchObject(saidOn(2, reason));
});

test("results are given and written, and exit as solve does", async () => {
  const { id, jobs } = await service.client.submitBatch({ jobs: [{ instance: SMALL }, { instance: INFEASIBLE }] });
  const waiting = [run("result", id, "--wait", "--json"), run("status", id, "--wait")];
  await service.addWorker();
  const [results, status] = await Promise.all(waiting);
  expect(linesOf(results).map(({ status }) => status)).toEqual(["optimal", "infeasible"]);
  expect([results.code, status.code, (await run("status", jobs[1].id)).code]).toEqual([3, 3, 0]);

  const out = join(scratchFolder(), "summary.csv");
  expect((await run("result", jobs[0].id, "--out", out, "--table", "summary")).code).toBe(0);
  expect(readFileSync(out)).toEqual(Buffer.from(await service.client.resultCsv(jobs[0].id, { table: "summary" })));

  await service.client.delete(jobs[0].id);
  const rest = await run("result", id, "--json");
  expect([rest, linesOf(rest)]).toMatchObject([saidOn(1, "deleted"), [{ status: "infeasible" }]]);
});

test("a job that was cancelled, or failed, gives its result and says what happened", async (context) => {
  const { id } = await service.client.submit(endless());
  await until(async () => (await service.client.job(id)).saved);
  expect((await run("status", id)).stdout).toMatch(/saved +feasible, tolerance 0, cost \d/);
  expect((await run("cancel", id, "--wait")).stdout).toMatch(/state +cancelled\n +result +feasible/);
  const given = await run("result", id, "--json");
  expect([given, linesOf(given)]).toMatchObject([saidOn(0, "was cancelled"), [{ status: "feasible" }]]);

  const failed = {
    ...(await service.client.job(id)),
    state: "failed",
    error: { code: "worker_lost", message: "Lost." },
  };
  const { url } = await serving(context, [saying(200, JSON.stringify(failed)), through(service.url)]);
  expect(await runAt(url, "result", id, "--json")).toMatchObject({
    ...saidOn(1, "failed: Lost."),
    stdout: given.stdout,
  });
});
