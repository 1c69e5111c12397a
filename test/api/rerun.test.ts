import { randomBytes } from "node:crypto";
import { gunzipSync } from "node:zlib";
import readWorkbook from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packSource } from "../../api/intake/pack-source.js";
import { FairmatchClient } from "../../client/index.js";
import { unpack } from "../../shared/service/packing.js";
import { key } from "../../shared/store/keys.js";
import { readTables } from "../../solver/index.js";
import { filesOf } from "../shared/tables/support.js";
import { call, formOf } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startApiOnly, startService, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { ownBucket } from "../worker/faults/support.js";

const PEOPLE = "id,choice 1,choice 2,priority,note\n007,x,y,3,=1+1\nZoë,x,y,1,\ncy,y,x,2,late\n";
const PLACES = "id,capacity\nx,1\ny,1\n";
const OPTIONS = { groupColumn: "none", priorityColumn: "priority" };
const form = (more = {}, people = PEOPLE) =>
  formOf({ people: ["people.csv", people], places: ["places.csv", PLACES], ...OPTIONS, ...more });
/** Too large to travel with the script that attaches it, in the instance and in the source alike. */
const large = () => {
  const rows = Array.from({ length: 3000 }, () => `${randomBytes(200).toString("hex")},x\n`);
  return formOf({ people: ["people.csv", `id,eligible\n${rows.join("")}`], groupColumn: "none" });
};

describe("reruns", () => {
  let service: TestService;
  beforeAll(async () => {
    service = await startService({ FAIRMATCH_API_KEYS: "school:school-key-0123456789,college:college-key-0123456789" });
  });
  afterAll(() => service.stop());
  const placesIn = async ({ id }: { id: string }) => {
    await service.client.wait(id);
    const { assignments = [] } = await service.client.result(id);
    return Object.fromEntries(assignments.map(({ person, place }) => [person, place]));
  };

  test("a remedy, a pin and its release follow one another, and each job outlives the one before", async () => {
    const { client } = service;
    const first = await client.submit(form({ options: '{"seed":4}', metadata: "1", priority: "low" }));
    expect((await client.wait(first.id)).summary?.status).toBe("infeasible");
    await expect(client.rerun(first.id, { keep: true })).rejects.toMatchObject({ status: 409, code: "no_result" });

    const second = await client.rerun(first.id, { changes: { allowUnplaced: true }, options: { timeLimitSeconds: 9 } });
    expect(second).toMatchObject({ rerunOf: first.id, options: { seed: 4, timeLimitSeconds: 9 }, metadata: null });
    expect(second).toMatchObject({ priority: "low", notices: first.notices });
    await client.delete(first.id);
    expect(await placesIn(second)).toEqual({ "007": "x", cy: "y" });

    const third = await client.rerun(second.id, { pins: [{ person: "Zoë", place: "y" }], keep: true });
    expect(await placesIn(third)).toEqual({ "007": "x", Zoë: "y" });
    expect((await client.result(third.id)).moved).toEqual([{ person: "cy", from: "y" }]);
    const { sheet, tables, pins, changes } = await client.source(third.id);
    expect({ sheet, pins, changes, options: tables?.options }).toMatchObject({
      sheet: { rows: [["007", "x", "y", 3, "=1+1"], {}, {}], ids: ["007", "Zoë", "cy"] },
      pins: [{ person: "Zoë", place: "y", eligible: ["x", "y"], costs: [1, 2], byHand: true }],
      changes: { allowUnplaced: true },
      options: OPTIONS,
    });
    expect(String(gunzipSync(Buffer.from(tables?.files.people?.gzip ?? "", "base64")))).toBe(PEOPLE);
    const fourth = await client.rerun(third.id, { pins: [{ person: "Zoë", place: null }] });
    expect(await placesIn(fourth)).toEqual({ "007": "x", cy: "y" });
  });

  test("a rerun is checked as a submission is, made once for its key, and of the tenant's own jobs", async () => {
    const { client, url } = service;
    const { id } = await client.submit({ instance: SMALL });
    const once = () => client.rerun(id, { changes: { tolerance: 3 } }, { idempotencyKey: "again" });
    expect((await once()).id).toBe((await once()).id);
    const refusals = await Promise.all(
      [
        client.rerun(id, {}, { idempotencyKey: "again" }),
        client.rerun(id, { pins: [{ person: "nobody", place: null }] }),
        client.rerun(id, { changes: { limits: [{ places: ["nowhere"], max: 1 }] } }),
        client.rerun(id, { changes: { teams: { count: 9_000_000 } } }),
        client.rerun(id, { options: { seed: 0.5 } }),
        client.rerun(id, { instance: SMALL } as object),
        new FairmatchClient({ url, apiKey: "college-key-0123456789" }).rerun(id),
      ].map((refused) => refused.catch(({ code, issues }) => [code, issues[0]?.path])),
    );
    expect(refusals).toEqual([
      ["idempotency_key_reused", undefined],
      ["invalid_request", "pins[0].person"],
      ["invalid_instance", "changes.limits[0].places[0]"],
      ["limit_exceeded", ""],
      ["invalid_options", "options.seed"],
      ["invalid_request", "instance"],
      ["not_found", undefined],
    ]);
    const bare = await fetch(`${url}/v1/jobs/${id}/rerun`, {
      method: "POST",
      headers: { authorization: "Bearer school-key-0123456789" },
    });
    expect(bare.status).toBe(202);
    expect(await service.redis.client.exists(key(id, "source"), key((await bare.json()).id, "source"))).toBe(0);
  });

  test("a later roster takes the changes and pins along, less those that are gone", async () => {
    const { client } = service;
    const pins = [
      ["Zoë", "y"],
      ["left", "x"],
      ["cy", "w"],
    ].map(([person, place]) => ({ person, place }));
    const revision = { pins: JSON.stringify(pins), changes: '{"allowUnplaced":true,"apart":[["cy","left"]]}' };
    const rerunOf = `job_${"0".repeat(24)}`;
    const job = await client.submit(form({ ...revision, rerunOf }));
    expect(await placesIn(job)).toEqual({ "007": "x", Zoë: "y" });
    expect([job.rerunOf, job.notices.filter(({ code }) => code === "gone").length]).toEqual([rerunOf, 3]);
    expect(await client.preview(form(revision))).toMatchObject({ notices: job.notices, issues: [] });
    expect((await client.preview(form({ changes: '{"groups":["a"]}' }))).issues).not.toEqual([]);
    await expect(client.submit(form({ pins: "{}" }))).rejects.toThrow("pins: expected array");
  });

  test("the table of people comes back as a file of its own, and as a sheet of the workbook", async () => {
    const { client } = service;
    const { id } = await client.submit(form({ allowUnplaced: "true", pins: '[{"person":"Zoë","place":"y"}]' }));
    await client.wait(id);
    expect(new TextDecoder().decode(await client.resultCsv(id, { table: "people" })).split("\r\n")).toEqual([
      "id,choice 1,choice 2,priority,note,place,choice",
      "007,x,y,3,'=1+1,x,1",
      "Zoë,x,y,1,,y,2",
      "cy,y,x,2,late,,",
      "",
    ]);
    const [alone, whole] = await Promise.all(
      [{ table: "people" } as const, {}].map(async (which) =>
        readWorkbook(Buffer.from(await client.resultXlsx(id, which))),
      ),
    );
    expect(alone).toMatchObject([{ sheet: "People", data: { 1: ["007", "x", "y", 3, "=1+1", "x", 1] } }]);
    expect([whole[0].sheet, whole.at(-1)]).toEqual(["Assignments", alone[0]]);
    const plain = await client.wait((await client.submit({ instance: SMALL })).id);
    expect(new TextDecoder().decode(await client.resultCsv(plain.id, { table: "people" }))).toMatch(
      /^id,group,place,choice/,
    );
  });

  test("a caller who reads the tables sends the source, which must be the instance's", async () => {
    const { client } = service;
    const reading = await readTables(filesOf({ people: PEOPLE, places: PLACES }), OPTIONS, { source: true });
    const { jobs } = await client.submitBatch({ jobs: [{ instance: SMALL }, reading] });
    expect(await Promise.all(jobs.map(({ id }) => client.source(id)))).toEqual([
      { pins: [], changes: {} },
      reading.source,
    ]);
    await expect(client.submit({ ...reading, instance: SMALL })).rejects.toThrow("is not of this instance");
  });
});

describe.each(["Redis", "a bucket"])("a source in %s", (place) => {
  test("is charged for, and goes with its job when that is deleted or expires", async ({ onTestFinished }) => {
    const bucket = place === "Redis" ? undefined : await ownBucket();
    const { client, redis, stop, url } = await startApiOnly({ ...bucket?.env, FAIRMATCH_RETENTION_SECONDS: "1" });
    onTestFinished(stop);
    const left = async () => [...(await redis.client.keys("*source*")), ...((await bucket?.keys()) ?? [])];
    const { id } = await client.submit(large());
    const sizes = await Promise.all(
      ["instance", "source"].map(async (name) => {
        const { headers } = await fetch(`${url}/v1/jobs/${id}/${name}`, {
          method: "HEAD",
          headers: { "accept-encoding": "gzip" },
        });
        return Number(headers.get("content-length"));
      }),
    );
    const charge = await redis.client.hget(bucket ? key("charges", "bucket") : key("charges"), id);
    expect(Number(charge?.split(" ")[1])).toBeGreaterThanOrEqual(sizes[0] + sizes[1]);
    expect((await call(`${url}/v1/jobs/${id}/rerun`, { body: '{"keep":true}' })).body.code).toBe("result_not_ready");

    const next = await client.rerun(id);
    await client.delete(id);
    expect((await left()).join()).not.toContain(id);
    expect((await client.source(next.id)).sheet?.rows).toHaveLength(3000);
    await client.cancel(next.id);
    await until(async () => (await left()).length === 0);
  });
});

test("the source of a job that an earlier release ends or erases goes with it", async ({ onTestFinished }) => {
  const { client, redis, stop } = await startApiOnly();
  onTestFinished(stop);
  const [ended, erased] = [(await client.submit(form())).id, (await client.submit(form())).id];
  expect(await redis.client.hget(key(ended), "format")).toBe("1");
  await redis.client.hset(key(ended), "expiresAt", Date.now() + 60_000);
  await redis.client.del(key(erased), key(erased, "instance"));
  await until(async () => (await redis.client.pttl(key(ended, "source"))) > 0);
  await until(async () => (await redis.client.exists(key(erased, "source"))) === 0);
  expect(await redis.client.zrange(key("sources"), 0, -1)).toEqual([ended]);
});

test("of a source that is too large, the files give way, and then the sheet", () => {
  const sheetOf = (length: number) => ({ headers: ["id"], rows: Array(length).fill(["x".repeat(50)]), ids: [] });
  const tables = { files: { people: { name: "p", gzip: "x".repeat(2 ** 19) } }, options: {} };
  const kept = [10, 15_000, 30_000].map((rows) => {
    const { packedSource = Buffer.of(), notices } = packSource(
      { sheet: sheetOf(rows), tables, pins: [], changes: {} },
      1,
    );
    return [Object.keys(unpack(packedSource)).join(), notices.length];
  });
  expect(kept).toEqual([
    ["sheet,tables,pins,changes", 0],
    ["sheet,pins,changes", 1],
    ["pins,changes", 2],
  ]);
});
