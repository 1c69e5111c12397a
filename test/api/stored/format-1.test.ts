import readXlsxFile from "read-excel-file/node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { formatSummary } from "../../../cli/terminal/summary.js";
import { resultSchema } from "../../../shared/result.js";
import { jobSchema } from "../../../shared/service/job.js";
import { call } from "../../support/http.js";
import { startApiOnly, type TestService } from "../../support/service.js";
import { FORMAT_1, restoreFormat1 } from "./restore.js";

const { ids, csv } = FORMAT_1;
let service: TestService;
beforeAll(async () => {
  service = await startApiOnly();
  await restoreFormat1(service.redis.client);
});
afterAll(() => service.stop());

const resultUrl = (id: string, query: string) => `${service.url}/v1/jobs/${id}/result?${query}`;

test("the jobs are listed, and a finished one opens", async () => {
  const { jobs } = await service.client.list();
  expect(jobs.map((job) => jobSchema.strict().parse(job).id)).toEqual([ids.queued, ids.infeasible, ids.finished]);
  expect(jobs[2].summary).toMatchObject({ status: "optimal", cost: 5 });
  const result = resultSchema.parse(await service.client.result(ids.finished));
  expect(result.objectives).toBeUndefined();
  expect(formatSummary(result)).toMatch(/tolerance +0 \(the smallest possible\).*cost +5 \(the lowest possible\)/s);
  expect(formatSummary(await service.client.result(ids.infeasible))).toContain("--tolerance 1");
});

test("results are exported as they were", async () => {
  for (const job of ["finished", "infeasible"]) {
    for (const [table, text] of Object.entries(csv[job])) {
      expect((await call(resultUrl(ids[job], `format=csv&table=${table}`))).text).toBe(text);
    }
  }
  expect((await call(resultUrl(ids.finished, "format=csv&table=unplaced"))).text).toBe("person\r\n");
  const workbook = Buffer.from(await (await fetch(resultUrl(ids.finished, "format=xlsx"))).arrayBuffer());
  expect((await readXlsxFile(workbook)).map(({ sheet }) => sheet)).toEqual(["Assignments", "Balance", "Summary"]);
});

test("a queued job runs", async () => {
  await service.addWorker();
  expect(await service.client.wait(ids.queued)).toMatchObject({
    state: "completed",
    summary: { status: "optimal", objectives: [{ name: "cost", value: 5, bound: 5 }] },
  });
});
