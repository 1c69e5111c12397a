import readXlsxFile from "read-excel-file/node";
import { expect, onTestFinished, test } from "vitest";
import { CLASSMATES, endless, SHORT_OF_SEATS, withAttributes } from "../../support/instances.js";
import { startApiOnly } from "../../support/service.js";
import { FORMAT_1, restoreFormat1 } from "../stored/restore.js";
import {
  add,
  allocate,
  browser,
  click,
  dialog,
  download,
  expectToBeUsable,
  field,
  file,
  follow,
  open,
  page,
  region,
  rowsOf,
  runExample,
  service,
  shows,
  unfold,
  useConsole,
} from "./support.js";

useConsole();

test("a result is told in plain words, with its rules and the day of its erasure", async () => {
  const id = await runExample(/^School admissions/);
  const text = await page.locator("main").innerText();
  expect(text).toMatch(/best possible.*First choices\s+80\.3.*Average rank\s+1\.22.*equal numbers/s);
  expect(text.split("How it was worked out")[0]).not.toMatch(/bound|treewidth|optimal|cost|matching/i);
  const erased = new Date((await service.client.job(id)).expiresAt as string);
  expect(text).toContain(
    `Erased, with all its data, on ${erased.toLocaleDateString("en-GB", { dateStyle: "medium" })}`,
  );
  expect(
    await region("Balance per place")
      .getByRole("img", { name: /^band A: \d+, band B/ })
      .count(),
  ).toBe(8);
  await unfold("How it was worked out");
  await shows(page.locator("details.card"), /optimal.*438.*Algorithm/s);
});

test("each place has its members and free seats, and the lists agree with the sheet that is downloaded", async () => {
  await runExample(/^A waiting list/);
  const { name, bytes } = await download("Your sheet, with places");
  expect(name).toBe("A waiting list with places.xlsx");
  const [header, ...sheet] = (await readXlsxFile(bytes))[0].data;
  expect(header).toEqual(["applicant", "name", "priority", "choice 1", "choice 2", "choice 3", "place", "choice"]);
  const namesWhere = (has) => sheet.filter(has).map((row) => row[1]);

  await follow("Places");
  expect(await region("Ashgrove").innerText()).toContain("12 people · 12 seats · full");
  expect(await region("Ashgrove").getByRole("button").allInnerTexts()).toEqual(
    namesWhere((row) => row[6] === "Ashgrove"),
  );
  await expectToBeUsable("places");
  await follow("Ashgrove");
  expect(await rowsOf(region("Ashgrove"))).toHaveLength(12);
  await expectToBeUsable("place");

  await follow("People");
  await follow(/^Missed their first choice/);
  const listed = (title: string) => region(title).locator("tbody button").allInnerTexts();
  await region("Missed their first choice").waitFor();
  expect(await listed("Missed their first choice")).toEqual(namesWhere((row) => row[7] !== 1));
  await expectToBeUsable("missed");
  await follow(/^Without a place/);
  await region("Without a place").waitFor();
  expect(await listed("Without a place")).toEqual(namesWhere((row) => !row[6]));
  await follow(/^Everyone/);
  await field("Find a person").fill("SOFIA linden");
  expect(await rowsOf(region("Everyone"))).toEqual([expect.arrayContaining(["Sofía Linden A102"])]);
});

test("each place's list is printed on a page of its own", async () => {
  await runExample(/^A waiting list/);
  await follow("Print the lists");
  await unfold("Add columns of your sheet");
  await field("priority").check();
  await expectToBeUsable("print");
  await page.emulateMedia({ media: "print" });
  const text = await page.locator("body").innerText();
  expect(text).toMatch(/^Ashgrove\s+12 people.*Name\s+Id\s+priority.*Without a place\s+8 people/s);
  const lists = await page.locator(".sheet").count();
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(lists);
});

test("a running job shows its progress, and keeps its best when stopped", async () => {
  const { id } = await service.client.submit({ ...endless(), metadata: { name: "Long run" } });
  await follow("Jobs");
  await page.getByRole("link", { name: "Long run" }).waitFor();
  await expectToBeUsable("jobs");
  await follow("Long run");
  await shows(region("Progress"), /Improving/);
  await expectToBeUsable("running");
  await click("Stop");
  expect(await region("Result").innerText()).toMatch(/(nearly best|so far).*cancelled/);

  page.once("dialog", (question) => question.accept());
  await click("Delete job");
  await page.getByRole("heading", { name: "Jobs" }).waitFor();
  await page.goto(`${service.url}/#/jobs/${id}`);
  await shows(page.locator(".error"), /no such job/i);
});

test("the unplaced, the moved, closed places and loads are shown, and nothing of balance without groups", async () => {
  await open({ instance: SHORT_OF_SEATS, metadata: { name: "Short of seats" } });
  expect(await region("Result").innerText()).toMatch(/^3 people have no place.*42\.9.*Unplaced\s+3.*Moved\s+3/s);
  expect(await region("Loads").innerText()).toMatch(/@warden\s+4\s+at most 5/);
  expect(await region("People per place").innerText()).toMatch(/annex\s+closed/);
  expect((await page.locator("main").innerText()).split("How it was")[0]).not.toMatch(/tolerance|balance|group/i);
  await expectToBeUsable("unplaced");
  await unfold("Other downloads");
  expect(`${(await download("Unplaced (CSV)")).bytes}`).toContain("crew,2");
  await follow("Moved");
  expect(await region("Moved").innerText()).toMatch(/Bo\s+1?\s*yard.*moved from -gone/s);
  await follow("Jobs");
  expect(await page.getByRole("row", { name: /Short of seats/ }).innerText()).toContain("3 unplaced");
});

test("the balance of each attribute and the friendless are shown", async () => {
  await open({ instance: CLASSMATES, metadata: { name: "Classmates" } });
  expect(await region("Result").innerText()).toMatch(/Tolerance of grade\s+0\.3.*Without a friend\s+1/s);
  expect(await region("Balance per place").getByRole("img").first().getAttribute("aria-label")).toBe(
    "F: 1, M: 1, @x: 0",
  );
  await field("Show the balance of").selectOption({ label: "grade" });
  await shows(region("Balance per place"), /annex\s+average 3\.05\s+2\s+0\.2[78] \/ 0\.3/);
  await follow("Places");
  expect(await region("annex").innerText()).toMatch(/gender.*grade\s+average 3\.05/s);
  await expectToBeUsable("places-attributes");
  await follow("People");
  await follow(/^Without a friend/);
  await region("Without a friend").getByRole("button", { name: "+Cy" }).click();
  await shows(dialog(), /Friends\s+\S+ \(/);
});

test("users' text stays text, and fits, in every view", async () => {
  const text = `<img src=x onerror=alert(1)>/%?#${"long".repeat(30)}`;
  await add(
    file(
      "<img>.json",
      JSON.stringify({
        places: [{ id: text }, { id: "__proto__" }],
        people: [
          { id: text, group: text, eligible: [text] },
          { id: "constructor", group: "__proto__" },
        ],
      }),
    ),
  );
  await allocate();
  for (const view of [text, "People", "Change and run again", "Compare"]) {
    await follow(view);
    await expectToBeUsable(`odd-${view.length}`);
    expect(await page.locator("main img").count()).toBe(0);
  }
  await follow("Places");
  await follow(text);
  await region(text).getByRole("button", { name: text }).click();
  await shows(dialog(), /At <img src=x/);
  await expectToBeUsable("odd-person");

  await open({ instance: withAttributes([text, "__proto__"]) });
  expect(await region("Result").innerText()).toMatch(/Tolerance of <img src=x.*Tolerance of __proto__/s);
  await expectToBeUsable("odd-attributes");
});

test("a job that was stored in format 1 opens", async () => {
  const old = await startApiOnly();
  onTestFinished(old.stop);
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await restoreFormat1(old.redis.client);
  await tab.goto(`${old.url}/#/jobs/${FORMAT_1.ids.finished}`);
  await shows(tab.locator("main"), /best possible.*Tolerance\s+0\s+the smallest possible/s);
  expect(await tab.locator("main").innerText()).not.toContain("undefined");
  await tab.getByRole("link", { name: "People", exact: true }).click();
  expect((await rowsOf(tab.locator("main"))).length).toBeGreaterThan(1);
});

test("100,000 people and 5,000 places are shown a page at a time, and can be searched", async () => {
  const places = Array.from({ length: 5000 }, (_, place) => ({ id: `Room ${place}`, capacity: 22 }));
  const people = Array.from({ length: 100_000 }, (_, person) => ({
    id: `p${person}`,
    eligible: [person % 5000, (person + 1) % 5000].map((place) => places[place].id),
    costs: [1, 2],
  }));
  await open({ instance: { places, people } });
  const elements = () => page.locator("main *").count();
  await region("People per place").getByText("1–25 of 5,000").waitFor();
  await click("Next");
  await region("People per place").getByText("26–50 of 5,000").waitFor();
  await follow("Places");
  await region("Room 0").waitFor();
  expect(await elements()).toBeLessThan(3000);
  await field("Find a place").fill("room 4999");
  expect(await region("Room 4999").innerText()).toContain("20 people · 22 seats · 2 free");
  await follow("People");
  await field("Find a person").fill("p9999");
  expect((await rowsOf(region("Everyone")))[0].slice(0, 3)).toEqual(["p9999", "Room 4999", "1st"]);
  await follow("Overview");
  await follow("Print the lists");
  await shows(field("Part to print"), /Part 1 of 34/);
});
