import { afterAll, beforeAll, expect, test } from "vitest";
import { key } from "../../shared/store/keys.js";
import { previewSchema } from "../../shared/tables/preview-schema.js";
import { projects } from "../shared/tables/class.js";
import { file } from "../shared/tables/support.js";
import { call, formOf } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import { startService, type TestService } from "../support/service.js";

let service: TestService;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.stop());

function post(path: string, fields: Parameters<typeof formOf>[0], ...more: [string, string | File][]) {
  const body = formOf(fields);
  for (const [name, value] of more) body.append(name, value);
  return call(`${service.url}/v1/${path}`, { body });
}

const tables: Parameters<typeof formOf>[0] = {
  people: ["form.csv", file("grid-by-place.csv")],
  places: ["projects.csv", projects],
  groupColumn: "Gender",
};
const unused = [{ code: "unused_column", message: 'form.csv: these columns were not used: "Timestamp".' }];

test("a job, its validation and its preview have the same notices", async () => {
  const { body: job } = await post("jobs", tables, ["idColumn", "Name"], ["idColumn", "Gender"]);
  expect(await service.client.wait(job.id)).toMatchObject({ notices: unused, summary: { cost: 9 } });
  expect((await service.client.result(job.id)).assignments?.[0]).toEqual({ person: "Ada F", place: "Radio" });
  expect((await post("validate", tables)).body.notices).toEqual(unused);
  expect(previewSchema.strict().parse((await post("tables/preview", tables)).body)).toMatchObject({
    notices: unused,
    example: { person: "Ada", best: "Radio", worst: "Bridge" },
  });
});

test("look-alike groups are noticed once, in JSON and in tables, and a clean job has no notices", async () => {
  const people = ["F", "Female"].map((group, id) => ({ id, group }));
  const { notices } = await service.client.submit({ instance: { places: [{ id: "x" }], people } });
  expect(notices).toMatchObject([{ code: "look_alike" }]);
  expect((await post("jobs", { people: ["p.csv", "id,group,eligible\n0,F,x\n1,Female,x\n"] })).body.notices).toEqual(
    notices,
  );
  expect((await service.client.submit({ instance: SMALL })).notices).toEqual([]);
});

test("a job that was stored without notices opens with none", async () => {
  const { id } = await service.client.submit({ instance: SMALL });
  const { notices: _, ...spec } = JSON.parse((await service.redis.client.hget(key(id), "spec")) as string);
  await service.redis.client.hset(key(id), "spec", JSON.stringify(spec));
  expect((await service.client.wait(id)).notices).toEqual([]);
});

test("a second group column is refused, and so are a fourth table and a column that is not there", async () => {
  expect((await post("jobs", tables, ["groupColumn", "Name"])).body.detail).toMatch(
    /groupColumn: is sent twice.*--balance/,
  );
  const more = ["a", "b"].map((name): [string, File] => ["table", new File([projects], name)]);
  expect((await post("tables/preview", tables, ...more)).body.detail).toContain("b: is one table too many");
  expect((await post("tables/preview", { ...tables, groupColumn: "Sex" })).status).toBe(422);
});

test("the rules of places and seats are form fields, and an earlier result is a part", async () => {
  const seats: typeof tables = { ...tables, places: ["places.csv", file("few-seats-projects.csv")] };
  const previous = new File(["person,place\nAda,Bridge\nZoe,Radio\n"], "earlier.csv");
  const fields = { ...seats, allowUnplaced: "true", worstCost: "3", stall: "30", tradeoff: "on" };
  const { body: job } = await post("jobs", { ...fields, options: '{"seed":4}' }, ["previous", previous]);
  expect(await service.client.wait(job.id)).toMatchObject({
    options: { seed: 4, stallSeconds: 30, tradeoff: true },
    notices: [{ code: "gone" }, ...unused],
  });
  const result = await service.client.result(job.id);
  expect(result).toMatchObject({ unplaced: { length: 2 }, moved: [] });
  expect(result.assignments).toContainEqual({ person: "Ada", place: "Bridge" });
  const { body: preview } = await post("tables/preview", seats, ["previous", previous]);
  expect(preview.rules).toEqual([expect.stringContaining('"Ada" was at "Bridge"')]);
});

test("beside a JSON instance, fields apply, get a notice, or are refused", async () => {
  const json: typeof tables = { instance: ["people.json", JSON.stringify({ people: [{ id: 1 }, { id: 2 }] })] };
  const previous = new File(['{"assignments":[{"person":1,"place":"Team 2"},{"person":3,"place":"Team 2"}]}'], "old");
  expect(
    (await post("validate", { ...json, teamSize: "1", idColumn: "id" }, ["previous", previous])).body,
  ).toMatchObject({
    size: { places: 2 },
    notices: [{ code: "unused_option" }, { code: "gone" }],
  });
  expect((await post("validate", { ...json, teams: "2", pinColumn: "pin" })).body.detail).toContain(
    "pinColumn: is for tables",
  );
  expect((await post("validate", { ...json, teams: "2", evenSizes: "maybe" })).body.detail).toContain(
    "evenSizes: expected true or false",
  );
});

test("beside a JSON instance, balance applies and a column of friends is refused", async () => {
  const people = [61, 75].map((grade, id) => ({ id, attributes: { grade } }));
  const json: typeof tables = { instance: ["people.json", JSON.stringify({ teams: { count: 2 }, people })] };
  expect((await post("validate", { ...json, friendsColumn: "friends" })).body.detail).toContain("is for tables");
  expect((await post("validate", { ...json, balance: "age" })).body.detail).toContain('people have "grade"');
});

test("attributes and ties are form fields, which may be repeated", async () => {
  const people = "name,gender,score,old,friends\nAda,F,90,x,Bea\nBea,F,70,y,\nGus,M,50,x,\nHal,M,70,y,\n";
  const fields: typeof tables = { people: ["roster.csv", people], teams: "2", balance: "gender", apartBy: "old" };
  const { body: job } = await post("jobs", fields, ["balance", "score:mean:10"], ["friendsColumn", "friends"]);
  expect(await service.client.wait(job.id)).toMatchObject({ notices: [], summary: { status: "optimal" } });
  const { assignments = [], objectives } = await service.client.result(job.id);
  const [ada, bea, gus, hal] = assignments.map(({ place }) => place);
  expect([ada === hal, bea === gus, ada === bea]).toEqual([true, true, false]);
  expect(objectives).toContainEqual({ name: "friendless", value: 1, bound: 1 });
});

test("a preview gives as many rows as are asked for, each column's values, and the rules in words", async () => {
  const { body } = await post("tables/preview", { ...tables, rows: "6" });
  expect(body.people.rows).toHaveLength(6);
  expect(body.people.values[body.people.headers.indexOf("Gender")].toSorted()).toEqual(["F", "M"]);
  expect(body.inWords).toContain("Everyone must get a place.");
  for (const rows of ["0", "501", "many"]) {
    expect((await post("tables/preview", { ...tables, rows })).body.issues).toMatchObject([{ path: "rows" }]);
  }
});

test("a JSON instance is previewed as tables, with its own settings and what the options make of it", async () => {
  const people = [
    { id: "p", group: "a", eligible: ["x", "y"], attributes: { year: 7 } },
    { id: "q", group: "b" },
  ];
  const preview = (instance: object, fields = {}) =>
    post("tables/preview", { instance: ["a.json", JSON.stringify(instance)], ...fields });
  const instance = { tolerance: 3, places: [{ id: "x", capacity: 2 }, { id: "y" }], people };
  expect(previewSchema.strict().parse((await preview(instance, { tolerance: "1" })).body)).toMatchObject({
    people: {
      headers: ["id", "group", "eligible", "year"],
      rows: [
        ["p", "a", "x, y", "7"],
        ["q", "b", "", ""],
      ],
      spare: ["year"],
    },
    places: { headers: ["id", "capacity"], rowCount: 2 },
    settings: { tolerance: 3 },
    inWords: expect.arrayContaining([expect.stringContaining("a tolerance of 1")]),
    issues: [],
  });
  expect((await preview(instance, { balance: "age" })).body).toMatchObject({
    people: { rowCount: 2 },
    issues: [{ message: expect.stringContaining('nobody has the attribute "age"') }],
  });
  expect((await preview({ ...instance, places: [] })).body.code).toBe("invalid_instance");
  expect((await preview(instance, tables)).body.issues).toMatchObject([{ path: "instance" }]);
});
