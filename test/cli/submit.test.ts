import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { freePort } from "../../infra/redis/process.js";
import { scratchFolder } from "../support/folder.js";
import { INFEASIBLE, SMALL } from "../support/instances.js";
import { fairmatch } from "../support/processes.js";
import { startService, type TestService } from "../support/service.js";

let service: TestService;
beforeAll(async () => {
  service = await startService({ FAIRMATCH_API_KEYS: "school:key", FAIRMATCH_MAX_TIME_LIMIT_SECONDS: "30" });
});
afterAll(() => service.stop());

async function submit(...args: string[]) {
  const folder = scratchFolder();
  const files = { small: SMALL, infeasible: INFEASIBLE, wrong: { ...SMALL, tolerance: -1 } };
  for (const [name, instance] of Object.entries(files))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(instance));
  const env = { FAIRMATCH_URL: service.url, FAIRMATCH_API_KEY: "key" };
  return { folder, ...(await fairmatch(["submit", ...args], env, folder).exited) };
}

test("it prints the ids alone, and sends several files as one batch", async () => {
  const { code, stdout } = await submit("small.json", "infeasible.json", "--priority", "low");
  const jobs = await Promise.all(
    stdout
      .trim()
      .split("\n")
      .map((id) => service.client.job(id)),
  );
  expect(code).toBe(0);
  expect(jobs).toMatchObject([4, 3].map((people) => ({ size: { people }, priority: "low", batchId: jobs[0].batchId })));
});

test("the job keeps the notices of tables that were read here", async () => {
  const { stdout } = await submit(resolve("test/shared/tables/files/grid-by-rank.csv"), "--group-column", "Gender");
  expect((await service.client.job(stdout.trim())).notices).toMatchObject([{ code: "unused_column" }]);
});

test("with --wait it gives the result, and exits as solve does", async () => {
  const solved = await submit("small.json", "--wait", "--json", "--out", "result.csv");
  expect([solved.code, JSON.parse(solved.stdout).cost]).toEqual([0, 5]);
  expect(readFileSync(join(solved.folder, "result.csv"), "utf8")).toContain("Zoë");
  expect((await submit("infeasible.json", "small.json", "--wait")).code).toBe(3);
});

test("a wrong file is named, and nothing is queued", async () => {
  const before = await service.client.list({ limit: 1 });
  expect(await submit("small.json", "wrong.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("wrong.json: tolerance"),
  });
  expect((await service.client.list({ limit: 1 })).jobs[0].id).toBe(before.jobs[0].id);
});

test("a wrong key, and a server that is not there, are each explained", async () => {
  expect(await submit("small.json", "--api-key", "other")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("FAIRMATCH_API_KEY"),
  });
  const nobody = await submit("small.json", "--url", `http://127.0.0.1:${await freePort()}`);
  expect(nobody).toMatchObject({ code: 1, stderr: expect.stringContaining("fairmatch serve") });
});
