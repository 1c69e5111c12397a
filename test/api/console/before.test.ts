import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../../api/console/examples.js";
import { scratchFolder } from "../../support/folder.js";
import { call } from "../../support/http.js";
import { example } from "../../support/instances.js";
import {
  add,
  allocate,
  button,
  click,
  download,
  expectToBeUsable,
  field,
  file,
  follow,
  KEY,
  page,
  region,
  rowsOf,
  run,
  service,
  shows,
  useConsole,
} from "./support.js";

useConsole();

const readBack = (text: RegExp) => shows(region("Check"), text);
const instanceOf = async (id: string) => (await call(`${service.url}/v1/jobs/${id}/instance`, { key: KEY })).body;

test.each(EXAMPLES)("the example $title shows its data and its rules, and runs", async ({ title, files }) => {
  await click(new RegExp(`^${title}`));
  await readBack(/The rules/);
  expect(await region("Files").innerText()).toMatch(/\n\d+ rows\./);
  expect(await page.locator(".error").count()).toBe(0);
  await expectToBeUsable(`example-${Object.values(files)[0]}`);
  await allocate();
  expect(await region("Result").innerText()).toMatch("instance" in files ? /^No allocation/ : /best possible/);
  await expectToBeUsable(`result-${Object.values(files)[0]}`);
});

test("the templates can be run as they are", async () => {
  await expectToBeUsable("start");
  const [people, places, roster] = [
    await download("people.csv"),
    await download("places.csv"),
    await download("roster.csv"),
  ];
  await add([places, people].map(({ name, bytes }) => file(name, `${bytes}`)));
  await readBack(/4 people for 3 places, with 6 seats/);
  expect(await region("Notices").count()).toBe(0);
  await allocate();

  await follow("New allocation");
  await page.getByRole("radio", { name: /Teams and classes/ }).check();
  await add(file(roster.name, `${roster.bytes}`));
  await readBack(/mend this first\s+Give the “Number of teams” or the “Team size”\.\s+Name/);
  await click("“Team size”");
  await page.keyboard.type("3");
  await field("Also balance").selectOption("gender");
  await field("Friends").selectOption("friends");
  await field("Must be with").selectOption("together with");
  await field("Must be apart from").selectOption("apart from");
  expect(await instanceOf(await allocate())).toMatchObject({
    teams: { size: 3 },
    together: [["Person 4", "Person 6"]],
    apart: [["Person 2", "Person 4"]],
  });
});

test("dropped tables are previewed and their columns mapped", async () => {
  const tables = [
    ["capacities.csv", "Room;Plätze\n1;2\n2;2\n"],
    ["students.csv", "StudentID,Gender,Major\n1,f,CS\n2,m,CS\n3,F ,ME\n4,m,ME\n"],
    ["ratings.csv", ",1,2\n1.0,1,0.5\n2.0,1,0\n3.0,1,0.5\n4.0,0,1\n"],
  ];
  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    for (const [name, text] of ${JSON.stringify(tables)}) transfer.items.add(new File([text], name));
    return transfer;
  })()`);
  await page.dispatchEvent(".drop", "drop", { dataTransfer });
  expect(await field("Id column").inputValue()).toBe("StudentID");
  await expectToBeUsable("unmapped");
  await field("Groups to balance").selectOption("Gender");
  await field("Place name column").selectOption("Room");
  await field("Capacity column").selectOption("Plätze");
  await field("The numbers are").selectOption("ratings");
  await field("Measure").selectOption("proportional");
  await field("Tolerance").fill("0");
  await readBack(/tolerance of 0: the same mix everywhere/);
  await allocate();
  expect(await region("Who got which choice").innerText()).toMatch(/1st choice\s+3.*2nd choice\s+1/s);
});

test("a list of names is split into teams", async () => {
  await add(file("names.csv", "name\nAda\nBea\nCleo\nDina\n"));
  await field("Number of teams").fill("2");
  await page.getByText("the teams are not balanced").waitFor();
  await field("Groups to balance").selectOption("none");
  await page.getByText("the teams are not balanced").waitFor({ state: "detached" });
  await allocate();
  expect((await rowsOf(region("People per place"))).length).toBe(2);
});

test("columns are made into rules on attributes and ties, which are read back and sent", async () => {
  await page.getByRole("radio", { name: /Teams and classes/ }).check();
  await add("examples/course-teams.csv");
  await field("Number of teams").fill("6");
  await field("Also balance").selectOption("programme");
  await field("Also balance (2)").selectOption("grade");
  await field("Tolerance of grade").fill("2.5");
  await field("Apart if alike in").selectOption("last term");
  await field("Nobody alone, by").selectOption("gender");
  await field("Who is not to be alone").selectOption("F");
  await readBack(
    /"grade" is balanced with a tolerance of 2.5: level averages.*at least 2 whose "gender" is "F", or none.*must be apart/s,
  );
  expect(await instanceOf(await allocate())).toMatchObject({
    balance: [{ attribute: "programme" }, { attribute: "grade", measure: "mean", tolerance: 2.5 }],
    limits: example("course-teams").limits,
    apart: example("course-teams").apart,
  });
});

test("columns are made into rules on seats, priorities, pins and earlier places", async () => {
  await add([
    file("people.csv", "id,choice 1,choice 2,weight,fixed,before\np,x,y,2,,y\nq,x,y,1,z,\nr,y,x,1,,y\n"),
    file("places.csv", "place,capacity,least,tutor,most\nx,2,1,Oak,2\ny,2,1,Oak,2\nz,1,1,Elm,1\n"),
  ]);
  await field("Groups to balance").selectOption("none");
  await field("Minimum column").selectOption("least");
  await field("Priority column").selectOption("weight");
  await field("Places share a limit by").selectOption("tutor");
  await field("The shared limit").selectOption("most");
  for (const tick of ["Keep a waiting list", "Keep sizes even", "Places may stay empty"]) await field(tick).check();
  await field("Worst choice allowed").selectOption("number");
  await field("Pinned to").selectOption("fixed");
  await field("Earlier place").selectOption("before");
  await field("Lottery number").fill("41729");
  await readBack(/2 people had a place before.*"q" is pinned to "z"/s);
  await expectToBeUsable("all-rules");
  expect(await instanceOf(await allocate())).toMatchObject({
    allowUnplaced: true,
    evenSizes: true,
    places: [{ minSize: 1, optional: true }, {}, {}],
    limits: [{ id: "Oak", max: 2, pooled: true }, { id: "Elm" }],
    people: [{ costs: [2, 4], previous: "y" }, { eligible: ["z"] }, {}],
  });
  expect(await region("The rules that were used").innerText()).toMatch(
    /"weight" gives each person's priority.*q to z.*41729/s,
  );
});

test("a JSON instance shows its own settings, which can be changed", async () => {
  await add("examples/schools.json");
  await readBack(/with a tolerance of 2/);
  expect(await field("Tolerance").inputValue()).toBe("2");
  await field("Tolerance").fill("");
  await readBack(/the smallest tolerance possible/);
  expect((await instanceOf(await allocate())).tolerance).toBe("min");
});

test("a press on Allocate counts though the page shifts under it, and not if the pointer is taken away", async () => {
  await add(file("people.csv", "id,group,eligible\np,a,x\n"));
  await readBack(/1 person for/);
  await button("Allocate").hover();
  await page.mouse.down();
  await page.mouse.move(5, 5, { steps: 3 });
  await page.mouse.up();
  await button("Allocate").hover();
  await page.mouse.down();
  await field("Tolerance").fill("7");
  await field("Keep sizes even").dispatchEvent("click");
  await readBack(/Sizes are as even.*tolerance of 7/s);
  expect((await instanceOf(await run(() => page.mouse.up()))).tolerance).toBe(7);
});

test("a fault in a table is located, a field that is wrong is named, and both are mended", async () => {
  await add(file("people.csv", "id,group,A,B\n1,x,north,south\n1,y,north,south\n"));
  await field("1st choice column").selectOption("B");
  await field("2nd choice column").selectOption("A");
  await readBack(/people.csv, row 3, column "id": repeats the id of row 2/);
  await click("Allocate");
  await readBack(/Nothing was sent/);
  await expectToBeUsable("fault");
  await add(file("people.csv", "id,group,A,B\n1,x,north,south\n2,y,north,south\n"));
  await readBack(/2 people for 2 places/);
  await field("Tolerance").fill("-1");
  await click("Allocate");
  await readBack(/“Tolerance”: .*0/);
  await field("Tolerance").fill("0");
  await allocate();
  expect(await rowsOf(region("Balance per place"))).toContainEqual(["south", expect.anything(), "2", "0 / 0"]);
});

test("roles come from what files hold, and the notices are shown before and after allocating", async () => {
  const grid = readFileSync("test/shared/tables/files/grid-by-place.csv", "utf8");
  await add([
    file("students.csv", "project,capacity\nBridge,3\nGarden,3\nRadio,3\n"),
    file("project choices.csv", `${grid}${grid.split("\n")[1]}\n`),
  ]);
  await field("Groups to balance").selectOption("Gender");
  expect(await page.getByRole("group", { name: "People" }).innerText()).toContain("project choices.csv");
  await field("If someone has several rows").selectOption("last");
  await readBack(/The best place for "Bea" is "Garden", and the worst is "Radio"/);
  expect(await region("Notices").innerText()).toMatch(/leaves out row 2.*not used: "Timestamp"/s);
  await field("Timestamp").check();
  await allocate();
  expect(await region("Who got which choice").innerText()).toMatch(/1st choice\s+7/);
  expect(await region("Notices").innerText()).toMatch(/leaves out row 2 \("Ada"\)\.$/);
});

test("a new version of a file replaces the old, whatever it is called, and no rule is dropped unasked", async () => {
  await add(file("people.csv", "id,Sex,eligible\np,F,x\n"));
  await field("Groups to balance").selectOption("Sex");
  await add(file("people (1).csv", "id,capacity\nx,5\n"));
  await add(file("monday.csv", "id,Sex,eligible\np,F,x\nq,M,x\n"));
  await readBack(/2 people for 1 place, with 5 seats.*The groups \("F", "M"\)/s);
  await shows(region("Files"), /monday.csv has replaced people.csv/);
  await add(file("monday (1).csv", "id,Gender,eligible\np,F,x\n"));
  await readBack(/no column is named "Sex"/);
  await shows(field("Groups to balance").locator("option:checked"), /Sex \(not found\)/);
  await field("Groups to balance").selectOption("Gender");
  await readBack(/1 person for 1 place, with 5 seats/);
});

test("a file that has changed on disk gets its own message", async () => {
  const path = join(scratchFolder(), "roster.csv");
  writeFileSync(path, "id,group,eligible\np,a,x\n");
  await add(path);
  await readBack(/1 person for/);
  writeFileSync(path, "id,group,eligible\np,a,x\nq,a,x\n");
  utimesSync(path, new Date(), new Date(Date.now() + 5000));
  await click("Allocate");
  await readBack(/roster.csv has been changed, moved or deleted on your disk/);
  await add(path);
  await readBack(/2 people for/);
  expect((await instanceOf(await allocate())).people).toHaveLength(2);
});

test("New allocation starts clean, and a user's file does not join an example", async () => {
  await click(/^Course teams/);
  await readBack(/30 people/);
  await add(file("mine.csv", "id,group,eligible\np,a,x\n"));
  expect(await readBack(/1 person for 1 place/)).not.toMatch(/grade|team/);
  await field("Tolerance").fill("4");
  await readBack(/tolerance of 4/);
  await follow("New allocation");
  await button("Allocate").waitFor({ state: "detached" });
  await add(file("mine.csv", "id,group,eligible\np,a,x\n"));
  await readBack(/the smallest tolerance possible/);
});

test("the code page can be chosen, and a role set by hand stays", async () => {
  await add({ ...file("a.csv", ""), buffer: Buffer.from("id,group,eligible\np,a,P\xF8erov\n", "latin1") });
  expect(await region("Notices").innerText()).toContain("set “Code page”");
  await field("Code page").selectOption("windows-1250");
  await page.getByRole("cell", { name: "Přerov" }).waitFor();
  await field("What a.csv holds").selectOption("places");
  await field("Capacity column").waitFor();
  expect(await page.getByRole("group", { name: "Places" }).innerText()).toContain("Přerov");
});

test("one workbook supplies all three tables", async () => {
  await add("examples/placements.xlsx");
  await field("Sheet of preferences").selectOption("none");
  await field("Eligible column").waitFor();
  await field("Sheet of preferences").selectOption("Preferences");
  await field("The numbers are").selectOption("costs");
  await field("Measure").selectOption("proportional");
  await allocate();
  expect(await region("Result").innerText()).toMatch(/312.*the smallest possible/s);
});

test("a wrong key is refused, and the preview needs a key too", async () => {
  await follow("API key");
  await field("Key").fill("wrong");
  await click("Use this key");
  expect(await page.locator(".error").innerText()).toBe("The server does not know this key.");
  await expectToBeUsable("key");
  expect((await fetch(`${service.url}/v1/tables/preview`, { method: "POST", body: new FormData() })).status).toBe(401);
  expect((await fetch(service.url)).headers.get("content-security-policy")).toContain("default-src 'none'");
});
