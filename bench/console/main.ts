/** How long the console takes to show each view of a large job, beside a small one. `npm run bench:console`. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Locator, type Page } from "playwright-core";
import { findChromium } from "../../test/support/chromium.js";
import { startService } from "../../test/support/service.js";
import { ranked } from "../families/ranked.js";
import { formatCount, formatSeconds, formatTimes } from "../format.js";

const SIZES = [1000, 100_000];
const SEATS = 22;

const folder = mkdtempSync(join(tmpdir(), "fairmatch-bench-"));

function writeTables(size: number): string[] {
  const { people, places = [] } = ranked(size, SEATS, 2);
  const tables = {
    people: [
      "id,name,group,choice 1,choice 2,choice 3,choice 4,choice 5",
      ...people.map(({ id, group, eligible }) => `${id},Person ${id},g${group},${eligible}`),
    ],
    places: ["id,capacity", ...places.map(({ id, capacity }) => `${id},${capacity}`)],
  };
  return Object.entries(tables).map(([name, rows]) => {
    const path = join(folder, `${name}.csv`);
    writeFileSync(path, rows.join("\n"));
    return path;
  });
}

/** Seconds, by step. */
async function journey(page: Page, size: number): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  const step = async (name: string, act: () => Promise<unknown>, shown: Locator): Promise<void> => {
    const started = performance.now();
    await act();
    await shown.first().waitFor();
    times.set(name, (performance.now() - started) / 1000);
  };
  const press = (text: string) => () => page.locator(`:is(a, button):text-is("${text}")`).first().click();
  const files = writeTables(size);
  const result = page.locator(".verdict");
  await step("Read the tables", () => page.setInputFiles(".drop input", files), page.locator(".sentences"));
  await press("Allocate")();
  await result.waitFor();
  await step("Open the result", () => page.reload(), result);
  await step("Places", press("Places"), page.locator(".members"));
  await step("People", press("People"), page.locator(".stacked"));
  const last = `Person u${size - 1}`;
  await step("Find a person", () => page.locator("input").fill(last), page.locator(`button:text-is("${last}")`));
  await step("Open the person", press(last), page.locator("dialog select"));
  await press("Move there")();
  await step("Change and run again", press("Change and run again"), page.locator(".folds"));
  await press("Run again")();
  await result.waitFor();
  await step("Compare", press("Compare"), page.locator(".stacked"));
  return times;
}

const service = await startService();
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const runs: Map<string, number>[] = [];
  // The first journey starts the API's child process and the solver's, and is not counted.
  for (const size of [SIZES[0], ...SIZES]) {
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    await page.goto(service.url);
    await page.locator(".drop").waitFor();
    runs.push(await journey(page, size));
    await page.close();
  }
  runs.shift();
  console.log(
    `| Step | ${SIZES.map((size) => `${formatCount(size)} people`).join(" | ")} | Ratio |\n| --- | --- | --- | --- |`,
  );
  for (const [name, small] of runs[0]) {
    const large = runs[1].get(name) as number;
    console.log(`| ${[name, formatSeconds(small), formatSeconds(large), formatTimes(large / small)].join(" | ")} |`);
  }
} finally {
  await browser.close();
  await service.stop();
  rmSync(folder, { recursive: true });
}
