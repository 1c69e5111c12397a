// With CONSOLE_SCREENSHOTS set to a folder, each state is saved there at a wide and a narrow size.
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "playwright-core";
import readXlsxFile from "read-excel-file/node";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { findChromium } from "../../support/chromium.js";
import { call } from "../../support/http.js";
import { CLASSMATES, endless, example, SHORT_OF_SEATS, withAttributes } from "../../support/instances.js";
import { startApiOnly, startService, type TestService } from "../../support/service.js";
import { FORMAT_1, restoreFormat1 } from "../stored/restore.js";

const KEY = "a-key-for-the-console-tests";
const WIDE = { width: 1180, height: 800 };
const NARROW = { width: 360, height: 740 };

let service: TestService;
let browser: Browser;
let page: Page;
let mishaps: string[];

beforeAll(async () => {
  service = await startService({ FAIRMATCH_API_KEYS: `school:${KEY}` });
  browser = await chromium.launch({ executablePath: findChromium() });
});

afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

beforeEach(async () => {
  mishaps = [];
  page = await browser.newPage({ viewport: WIDE });
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on(
    "console",
    (message) => /Content Security Policy|Trusted/.test(message.text()) && mishaps.push(message.text()),
  );
  page.on("request", (request) => !request.url().includes(service.url) && mishaps.push(request.url()));
  await page.goto(service.url);
  await page.getByLabel("Key").fill(KEY);
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "New allocation" }).waitFor();
});

afterEach(async () => {
  await page.close();
  expect(mishaps).toEqual([]);
});

const click = (name: string | RegExp) => page.getByRole("button", { name }).click();
const region = (name: string) => page.getByRole("region", { name, exact: true });
const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const add = (files: Parameters<Page["setInputFiles"]>[1]) => page.setInputFiles("input[type=file]", files);

async function allocate(instance: unknown, name = "instance.json") {
  await add(file(name, JSON.stringify(instance)));
  await click("Allocate");
}

async function expectToFit(state: string) {
  for (const size of [NARROW, WIDE]) {
    await page.setViewportSize(size);
    const folder = process.env.CONSOLE_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${state}-${size.width}.png`, fullPage: true });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(size.width);
  }
}

test("an example gives bars, choices, steps, a search and downloads", async () => {
  await expectToFit("start");
  await click(/School admissions/);
  await page.getByLabel("Seed").fill("41729");
  await click("Allocate");
  expect(await region("Result").innerText()).toMatch(/41,?729/);
  expect(await region("Result").innerText()).toMatch(/proven best.*360.*438/s);
  expect(
    await region("Balance per place")
      .getByRole("img", { name: /^band A: \d+, band B/ })
      .count(),
  ).toBe(8);
  expect(await region("Balance per place").innerText()).toMatch(/[0-2] \/ 2/);
  expect(await region("Who got which choice").innerText()).toMatch(/1st choice\s+\d+.*2nd choice/s);
  expect(await region("How it was worked out").getByRole("row").count()).toBeGreaterThan(1);
  await page.getByLabel("Person's id").fill("PUPIL-042");
  const found = await region("Find a person").getByRole("cell").allInnerTexts();
  await expectToFit("result");

  const [download] = await Promise.all([page.waitForEvent("download"), click("Download for Excel")]);
  expect(download.suggestedFilename()).toBe("School admissions result.xlsx");
  expect((await readXlsxFile(readFileSync(await download.path())))[0].data).toContainEqual(found);
});

test("an infeasible result is explained and run again, by keyboard alone", async () => {
  const press = async (name: RegExp) => {
    await page.getByRole("button", { name }).waitFor();
    for (
      let presses = 0;
      !name.test(await page.evaluate("document.activeElement.closest('button')?.innerText"));
      presses++
    ) {
      expect(presses).toBeLessThan(30);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await press(/Project teams/);
  await press(/Allocate/);
  expect(await region("Why not").innerText()).toContain("bridge and robot");
  await expectToFit("infeasible");
  await press(/Run again at tolerance 3/);
  await region("Balance per place").waitFor();
  expect(await region("Result").innerText()).toMatch(/Tolerance\s+3/);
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
  expect(await page.getByLabel("Id column", { exact: true }).inputValue()).toBe("StudentID");
  await page.getByLabel("Group column").selectOption("Gender");
  await page.getByLabel("Place id column").selectOption("Room");
  await page.getByLabel("Capacity column").selectOption("Plätze");
  await page.getByLabel("The numbers are").selectOption("ratings");
  await page.getByLabel("Measure").selectOption("proportional");
  await page.getByLabel("Tolerance").selectOption("fixed");
  await page.getByLabel("Largest gap").fill("0");
  await expectToFit("mapping");
  await click("Allocate");
  expect(await region("Who got which choice").innerText()).toMatch(/1st choice\s+3.*2nd choice\s+1/s);
});

test("a list of names is split into teams", async () => {
  await add(file("names.csv", "name\nAda\nBea\nCleo\nDina\n"));
  await page.getByLabel("Number of teams").fill("2");
  await page.keyboard.press("Tab");
  await page.getByText("the teams are not balanced").waitFor();
  await page.getByLabel("Group column").selectOption("none");
  await page.getByText("the teams are not balanced").waitFor({ state: "detached" });
  await click("Allocate");
  await page.getByRole("row", { name: /Team 2/ }).waitFor();
  expect(await page.getByRole("row", { name: /Team \d/ }).count()).toBe(2);
});

test("columns are made into rules, which are read back and sent with the job", async () => {
  await add("examples/course-teams.csv");
  await page.getByLabel("Number of teams").fill("6");
  await page.keyboard.press("Tab");
  const rules = page.getByRole("list", { name: "The rules, as read" });
  for (const [label, value, readBack] of [
    ["Also balance", "programme", '"programme" is balanced'],
    ["Also balance (2)", "grade:mean", 'The mean of "grade"'],
    ["Apart if alike in", "last term", "must be apart"],
  ]) {
    await page.getByLabel(label, { exact: true }).selectOption(value);
    await rules.getByText(readBack).waitFor();
  }
  await page.getByLabel("Nobody alone, by").selectOption("gender");
  await page.getByLabel("Who is not to be alone").fill("f");
  await page.keyboard.press("Tab");
  await rules.getByText('just one person whose "gender" is "F"').waitFor();
  await expectToFit("rules");
  await click("Allocate");
  await page.waitForURL(/#\/jobs\/./);
  const { body } = await call(`${service.url}/v1/jobs/${page.url().split("/").at(-1)}/instance`, { key: KEY });
  expect(body).toMatchObject({
    balance: [{ attribute: "programme" }, { attribute: "grade", measure: "mean" }],
    limits: example("course-teams").limits,
    apart: example("course-teams").apart,
  });
});

test("ranked columns can be mapped, and a fault in a table is located and mended", async () => {
  await add(file("people.csv", "id,group,A,B\n1,x,north,south\n1,y,north,south\n"));
  await page.getByLabel("1st choice column").selectOption("B");
  await page.getByLabel("2nd choice column").selectOption("A");
  await click("Allocate");
  expect(await page.locator(".error").innerText()).toContain('people.csv, row 3, column "id": repeats the id of row 2');
  await expectToFit("fault");
  await add(file("people.csv", "id,group,A,B\n1,x,north,south\n2,y,north,south\n"));
  await click("Allocate");
  expect(await region("Balance per place").getByRole("row", { name: /south/ }).innerText()).toMatch(/2\s+0 \/ 0/);
});

test("roles come from what files hold, and the reading is shown before and after allocating", async () => {
  const grid = readFileSync("test/shared/tables/files/grid-by-place.csv", "utf8");
  const again = `${grid.split("\n")[1]}\n`;
  await add([
    file("students.csv", "project,capacity\nBridge,3\nGarden,3\nRadio,3\n"),
    file("project choices.csv", grid + again),
  ]);
  await page.getByLabel("Group column").selectOption("Gender");
  expect(await page.getByRole("group", { name: "People" }).innerText()).toContain("project choices.csv");
  await page.getByLabel("If someone has several rows").selectOption("last");
  await page.getByText("the best place for Bea is Garden, and the worst is Radio").waitFor();
  expect(await region("Notices").innerText()).toMatch(/leaves out row 2.*not used: "Timestamp"/s);
  await expectToFit("notices");
  await page.getByLabel("Timestamp", { exact: true }).check();
  await click("Allocate");
  expect(await region("Who got which choice").innerText()).toMatch(/1st choice\s+7/);
  expect(await region("Notices").innerText()).toMatch(/leaves out row 2 \("Ada"\)\.$/);
});

test("a new version of a file that lacks a chosen column is shown afresh", async () => {
  await add(file("people.csv", "id,Sex,eligible\np,F,x\n"));
  await page.getByLabel("Group column").selectOption("Sex");
  await add(file("people.csv", "id,Gender,eligible\np,F,x\n"));
  await page.getByLabel("Group column").selectOption("Gender");
  await click("Allocate");
  expect(await region("Result").innerText()).toContain("proven best");
});

test("the code page can be chosen, and a role set by hand stays", async () => {
  await add({ ...file("a.csv", ""), buffer: Buffer.from("id,group,eligible\np,a,P\xF8erov\n", "latin1") });
  expect(await region("Notices").innerText()).toContain("set “Code page”");
  await page.getByLabel("Code page").selectOption("windows-1250");
  await page.getByRole("cell", { name: "Přerov" }).waitFor();
  await page.getByLabel("What a.csv holds").selectOption("places");
  await page.getByLabel("Capacity column").waitFor();
  expect(await page.getByRole("group", { name: "Places" }).innerText()).toContain("Přerov");
});

test("one workbook supplies all three tables", async () => {
  await add("examples/placements.xlsx");
  await page.getByLabel("Sheet of preferences").selectOption("none");
  await page.getByLabel("Eligible column").waitFor();
  await page.getByLabel("Sheet of preferences").selectOption("Preferences");
  await page.getByLabel("The numbers are").selectOption("costs");
  await page.getByLabel("Measure").selectOption("proportional");
  await expectToFit("workbook");
  await click("Allocate");
  expect(await region("Result").innerText()).toMatch(/312.*the smallest possible/s);
  await expectToFit("cohorts");
});

test("a running job shows its progress, and keeps its best when cancelled", async () => {
  const { id } = await service.client.submit({ ...endless(), metadata: { name: "Long run" } });
  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByRole("link", { name: "Long run" }).waitFor();
  await expectToFit("jobs");
  await page.getByRole("link", { name: "Long run" }).click();
  await region("Progress")
    .getByText(/· cost \d/)
    .waitFor();
  await expectToFit("running");
  await click("Cancel");
  expect(await region("Result").innerText()).toMatch(/not proven best.*cancelled/);

  page.once("dialog", (dialog) => dialog.accept());
  await click("Delete job");
  await page.getByRole("heading", { name: "Jobs" }).waitFor();
  expect(await page.locator(`a[href$="${id}"]`).count()).toBe(0);
});

async function open(request) {
  await page.goto(`${service.url}/#/jobs/${(await service.client.submit(request)).id}`);
  await region("Result").waitFor();
}

test("the unplaced, the moved, closed places and loads are shown, and nothing of balance without groups", async () => {
  await open({ instance: SHORT_OF_SEATS, metadata: { name: "Short of seats" } });
  expect(await region("Result").innerText()).toMatch(/^3 people have no place.*Unplaced\s+3.*Moved\s+3.*42\.9%/s);
  expect(await region("Unplaced").getByRole("cell").allInnerTexts()).toEqual(["crew", "2", "+Cy", "1"]);
  expect(await region("Moved").innerText()).toMatch(/Bo\s+-gone\s+yard/);
  expect(await region("Closed").innerText()).toContain("annex");
  expect(await region("Loads").innerText()).toMatch(/@warden\s+4\s+at most 5/);
  expect(await region("People per place").innerText()).toMatch(/annex\s+closed/);
  expect((await page.locator("main").innerText()).split("How it was")[0]).not.toMatch(/tolerance|balance|group/i);
  await page.getByLabel("Person's id").fill("cy");
  expect(await region("Find a person").getByRole("cell").allInnerTexts()).toEqual(["+Cy", "(no place)"]);
  await expectToFit("unplaced");

  const [download] = await Promise.all([page.waitForEvent("download"), click("Unplaced (CSV)")]);
  expect(readFileSync(await download.path(), "utf8")).toContain("crew,2");
  await page.getByRole("link", { name: "Jobs" }).click();
  expect(await page.getByRole("row", { name: /Short of seats/ }).innerText()).toContain("3 unplaced");
  await expectToFit("jobs-unplaced");
});

test("the balance of each attribute and the friendless are shown", async () => {
  await open({ instance: CLASSMATES, metadata: { name: "Classmates" } });
  expect(await region("Result").innerText()).toMatch(/Tolerance of grade\s+0\.3.*Without a friend\s+1/s);
  expect(await region("Without a friend").getByRole("cell").allInnerTexts()).toEqual(["+Cy"]);
  expect(await region("Balance by attribute").innerText()).toMatch(/mean\s+2\.50 to 3\.05/);
  expect(await region("Balance per place").getByRole("img").first().getAttribute("aria-label")).toBe(
    "F: 1, M: 1, @x: 0",
  );
  await expectToFit("attributes");
  await page.getByRole("combobox", { name: "Attribute" }).selectOption({ label: "grade" });
  expect(await region("Balance per place").innerText()).toMatch(/annex\s+mean 3\.05\s+2\s+0\.2[78] \/ 0\.3/);
  await expectToFit("attributes-mean");

  const [download] = await Promise.all([page.waitForEvent("download"), click("Balance by attribute (CSV)")]);
  expect(readFileSync(await download.path(), "utf8")).toContain("gender,annex,F,1");
  await page.getByRole("link", { name: "Jobs" }).click();
  expect(await page.getByRole("row", { name: /Classmates/ }).innerText()).toContain("1 without a friend");
});

test("attributes with long or odd names stay text, and fit", async () => {
  await open({ instance: withAttributes([`<img src=x>${"long".repeat(40)}`, "__proto__"]) });
  expect(await region("Result").innerText()).toMatch(/Tolerance of <img src=x>long.*Tolerance of __proto__/s);
  expect(await page.locator("main img").count()).toBe(0);
  await expectToFit("attributes-odd");
});

test("a trade-off is shown", async () => {
  await open({ instance: example("projects"), options: { tradeoff: true } });
  expect(await region("Trade-off").innerText()).toMatch(/Tolerance\s+Worst cost\s+Cost.*optimal/s);
  expect(await region("Balance per place").innerText()).toContain("closed");
  await expectToFit("tradeoff");
});

test("remedies are shown", async () => {
  await open({ instance: { places: [{ id: "x", capacity: 1 }], people: [{ id: "pair", count: 2 }] } });
  expect(await region("Why not").innerText()).toMatch(/What would help\s+\S/);
  await expectToFit("remedies");
});

test("a job that was stored in format 1 opens", async ({ onTestFinished }) => {
  const old = await startApiOnly();
  const tab = await browser.newPage();
  onTestFinished(async () => {
    await tab.close();
    await old.stop();
  });
  await restoreFormat1(old.redis.client);
  await tab.goto(`${old.url}/#/jobs/${FORMAT_1.ids.finished}`);
  const text = await tab.getByRole("region", { name: "Result", exact: true }).innerText();
  expect(text).toMatch(/Tolerance\s+0\s+the smallest possible.*Total cost\s+5\s+the lowest possible/s);
  expect(text).not.toContain("undefined");
});

test("5,000 places are shown a page at a time, and can be filtered", async () => {
  const places = Array.from({ length: 5000 }, (_, place) => ({ id: `Room ${place}` }));
  const people = places.flatMap(({ id }, place) =>
    Array.from({ length: 10 }, (_, group) => ({
      id: `${place}-${group}`,
      group,
      eligible: [id],
      count: 9 + ((place * group) % (2 + (place % 9))),
    })),
  );
  await allocate({ places, people });
  const balance = region("Balance per place");
  await balance.getByText("1–50 of 5,000").waitFor();
  expect(await balance.getByRole("img").count()).toBe(50);
  await expectToFit("many");
  await click("Next");
  await balance.getByText("51–100 of 5,000").waitFor();
  await page.getByLabel("Filter places").fill("room 4999");
  expect(await balance.getByRole("img").count()).toBe(1);
});

test("users' text stays text", async () => {
  const text = "<img src=x onerror=alert(1)>";
  await allocate(
    {
      places: [{ id: text }],
      people: [
        { id: text, group: text },
        { id: 2, group: "__proto__" },
      ],
    },
    `${text}.json`,
  );
  await page.getByLabel("Person's id").fill("img");
  expect((await page.locator("main").innerText()).split(text)).toHaveLength(6);
  expect(await page.locator("main img").count()).toBe(0);
});

test("a wrong key is refused, and the preview needs a key too", async () => {
  await page.getByRole("link", { name: "API key" }).click();
  await page.getByLabel("Key").fill("wrong");
  await click("Use this key");
  expect(await page.locator(".error").innerText()).toBe("The server does not know this key.");
  await expectToFit("key");
  expect((await fetch(`${service.url}/v1/tables/preview`, { method: "POST", body: new FormData() })).status).toBe(401);
  expect((await fetch(service.url)).headers.get("content-security-policy")).toContain("default-src 'none'");
});
