import readXlsxFile from "read-excel-file/node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { resultSchema } from "../../shared/result.js";
import { jobSchema } from "../../shared/service/job.js";
import { EXPORT_TABLES } from "../../shared/tables/result-tables.js";
import { verify } from "../../solver/index.js";
import { call } from "../support/http.js";
import { CLASSMATES, endless, example, SHORT_OF_SEATS, withAttributes } from "../support/instances.js";
import { startReceiver } from "../support/receiver.js";
import { startService, type TestService } from "../support/service.js";

let service: TestService;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.stop());

async function finished(request) {
  const job = await service.client.wait((await service.client.submit(request)).id);
  return {
    job: jobSchema.strict().parse(job),
    result: resultSchema.strict().parse(await service.client.result(job.id)),
  };
}

test.each([
  ["teams", { people: 18, places: 4, groups: 3 }, ["largest-size", "smallest-size", "tolerance"]],
  ["waiting-list", { people: 13, places: 3, groups: 0 }, ["unplaced", "cost"]],
  ["projects", { people: 14, places: 5, groups: 2 }, ["tolerance", "worst-cost", "cost"]],
  ["late-changes", { people: 12, places: 3, groups: 2 }, ["moves", "cost"]],
])("the example %s is sized, solved and summed up", async (name, size, objectives) => {
  const instance = example(name);
  const { job, result } = await finished({ instance });
  expect(job).toMatchObject({ size, summary: { status: "optimal", objectives: result.objectives } });
  expect(result.objectives?.map((objective) => objective.name)).toEqual(objectives);
  expect(verify(instance, result).faults).toEqual([]);
  expect((await service.client.validate({ instance })).size).toEqual(size);
});

test("the unplaced are counted in the webhook and the events, and named in every download", async ({
  onTestFinished,
}) => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const { job, result } = await finished({ instance: SHORT_OF_SEATS, webhook: { url: receiver.url } });
  const counted = JSON.stringify({ name: "unplaced", value: 3, bound: 3 });
  const address = `${service.url}/v1/jobs/${job.id}`;
  expect((await receiver.next(job.id)).body).toContain(counted);
  expect((await call(`${address}/events`)).text).toContain(counted);

  expect(result.unplaced).toEqual([{ person: "crew", count: 2 }, { person: "+Cy" }]);
  expect((await call(`${address}/result?format=csv`)).text).toContain("'+Cy,,1");
  const list = await call(`${address}/result?format=csv&table=unplaced`);
  expect(list.text).toBe("person,count\r\ncrew,2\r\n'+Cy,1\r\n");
  expect(list.headers.get("content-disposition")).toContain(`${job.id}-unplaced.csv`);
  const sheets = await readXlsxFile(Buffer.from(await (await fetch(`${address}/result?format=xlsx`)).arrayBuffer()));
  expect(sheets.find(({ sheet }) => sheet === "Unplaced")?.data).toContainEqual(["+Cy", 1]);
});

test("a job with attributes and ties comes back whole, in the webhook and every download", async ({
  onTestFinished,
}) => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const { job, result } = await finished({ instance: CLASSMATES, webhook: { url: receiver.url } });
  const objectives = [
    { name: "tolerance:gender", value: 1, bound: 1 },
    { name: "tolerance:grade", value: 0.3, bound: 0.3 },
    { name: "friendless", value: 1, bound: 1 },
  ];
  expect((await receiver.next(job.id)).event.data).toMatchObject({ summary: { status: "optimal", objectives } });
  expect(result).toMatchObject({ objectives, friendless: [{ person: "+Cy" }], loads: [{ who: { gender: "F" } }] });
  expect(verify(CLASSMATES, result).faults).toEqual([]);

  const address = `${service.url}/v1/jobs/${job.id}`;
  expect((await call(`${address}/instance`)).body).toEqual(CLASSMATES);
  expect((await call(`${address}/result?format=csv&table=friendless`)).text).toBe("person\r\n'+Cy\r\n");
  expect((await call(`${address}/result?format=csv&table=balance`)).text).toContain("gender,annex,F,1,,1,1");
  const sheets = await readXlsxFile(Buffer.from(await (await fetch(`${address}/result?format=xlsx`)).arrayBuffer()));
  expect(sheets.map(({ sheet }) => sheet)).toContain("By grade");
});

test("attributes keep their names through the service", async () => {
  const names = ["__proto__", "a\r\nb: c", "成績"];
  const { job } = await finished({ instance: withAttributes(names) });
  expect(job.summary?.objectives?.map(({ name }) => name)).toEqual(names.map((name) => `tolerance:${name}`));
  expect(Object.keys((await service.client.result(job.id)).places?.[0].balance ?? {})).toEqual(names);
});

test("a job that stalls is completed, and its progress had the objectives", async () => {
  const { instance, options } = endless();
  const { job } = await finished({ instance, options: { ...options, stallSeconds: 0.5 } });
  expect(job).toMatchObject({
    state: "completed",
    options: { stallSeconds: 0.5 },
    progress: { objectives: [{ name: "cost" }] },
    summary: { status: "feasible", stopReason: "stalled" },
  });
});

test("a trade-off is made on request", async () => {
  const { job, result } = await finished({ instance: example("projects"), options: { tradeoff: true } });
  const { text } = await call(`${service.url}/v1/jobs/${job.id}/result?format=csv&table=tradeoff`);
  expect(result.tradeoff?.length).toBeGreaterThan(1);
  expect(text.trimEnd().split("\r\n").slice(1)).toHaveLength(result.tradeoff?.length ?? 0);
});

test("the OpenAPI document has the rules, the objectives and every table", async () => {
  const { components, paths } = (await call(`${service.url}/openapi.json`)).body;
  const { Instance, Job, Result } = components.schemas;
  expect(Instance.properties).toHaveProperty("teams");
  expect(Result.properties).toHaveProperty("unplaced");
  expect(Job.properties.summary.properties).toHaveProperty("objectives");
  expect(Result.properties.objectives.items.properties.name).toMatchObject({
    anyOf: [
      { enum: expect.arrayContaining(["friendless"]) },
      { type: "string", pattern: expect.stringMatching(/^\^tolerance:/) },
    ],
    description: expect.stringContaining("tolerance:ATTRIBUTE"),
  });
  expect(Job.properties.options.properties).toHaveProperty("stallSeconds");
  const { parameters } = paths["/v1/jobs/{id}/result"].get;
  expect(parameters.find(({ name }) => name === "table").schema.enum).toEqual(EXPORT_TABLES);
});
