import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { saying, serving, through } from "../client/support.js";
import { scratchFolder } from "../support/folder.js";
import { fairmatch } from "../support/processes.js";
import { startService, type TestService } from "../support/service.js";

let service: TestService;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.stop());

const TABLES = "people.csv --places places.csv --priority-column priority";

function shell(url = service.url) {
  const folder = scratchFolder();
  const files = {
    "people.csv": "id,group,choice 1,choice 2,priority,note\nada,a,x,y,3,\nbea,a,x,y,1,\ncy,a,y,x,2,private\n",
    "places.csv": "id,capacity\nx,1\ny,1\n",
    "changes.json": '{ "places": [{ "id": "x" }, { "id": "y" }] }',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const run = (command: string) => fairmatch(command.split(" "), { FAIRMATCH_URL: url }, folder).exited;
  return {
    run,
    idOf: async (command: string) => (await run(command)).stdout.trim(),
    added: (name: string) =>
      readFileSync(join(folder, name), "utf8")
        .match(/[^,]*,[^,]*(?=\r\n)/g)
        ?.slice(1),
  };
}

test("a job is run again with flags, pins and a file of changes, and gives the user's own table", async () => {
  const { run, idOf, added } = shell();
  const first = await idOf(`submit ${TABLES} --seed 3`);
  const second = await run(`rerun ${first} --allow-unplaced --pin bea=y --out out.csv --table people`);
  expect([second.code, added("out.csv")]).toEqual([0, ["x,1", "y,2", ","]]);
  expect(second.stderr).toMatch(/^notice: pins: .*"bea".*\nRerun: job_/);

  const id = second.stderr.match(/job_\w+/)?.[0];
  const third = await idOf(
    `rerun ${id} --keep --unpin bea --changes changes.json --no-allow-unplaced --not-alone group=a`,
  );
  expect(await service.client.job(third)).toMatchObject({ rerunOf: id, options: { seed: 3 } });
  expect((await service.client.source(third)).changes).toEqual({
    allowUnplaced: false,
    places: [{ id: "x" }, { id: "y" }],
    limits: [{ who: { group: "a" }, min: 2, orNone: true }],
  });
  expect(await run(`rerun ${id} --pin bee=x`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('nearest is "bea"'),
  });
  expect(await run(`rerun ${id} --pin bea`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("PERSON=PLACE"),
  });
});

test("solve writes the user's own table, which serves as an earlier result and can be verified", async () => {
  const { run, added } = shell();
  await run(`solve ${TABLES} --allow-unplaced --out first.xlsx --table people`);
  expect((await run(`verify ${TABLES} --allow-unplaced first.xlsx`)).code).toBe(0);
  await run(`solve ${TABLES} --allow-unplaced --previous first.xlsx --out second.csv --table people`);
  expect(added("second.csv")).toEqual(["x,1", ",", "y,1"]);
  expect((await run(`solve ${TABLES} --out x.json --table people`)).stderr).toContain("FILE.csv or FILE.xlsx");
});

test("the files stay here if asked, or if the request is too large with them", async (context) => {
  const { url } = await serving(context, [saying(413), through(service.url)]);
  for (const id of [await shell().idOf(`submit ${TABLES} --no-files`), await shell(url).idOf(`submit ${TABLES}`)]) {
    expect(await service.client.source(id)).toEqual({
      pins: [],
      changes: {},
      standing: { priorities: [3, 1, 2], unanswered: [] },
    });
  }
});
