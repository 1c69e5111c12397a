// With CONSOLE_SCREENSHOTS set to a folder, each state is saved there at a wide and a narrow size.
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { findChromium } from "../../support/chromium.js";
import { startService, type TestService } from "../../support/service.js";

export const KEY = "a-key-for-the-console-tests";
const PATIENCE = 60_000;
const WIDE = { width: 1180, height: 800 };
const NARROW = { width: 390, height: 780 };

export let service: TestService;
export let browser: Browser;
export let page: Page;

/** A service for the file, and for each test a tab that has its key. No test may break the page or leave the server. */
export function useConsole(start = () => startService({ FAIRMATCH_API_KEYS: `school:${KEY}` })) {
  let mishaps: string[];
  beforeAll(async () => {
    service = await start();
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  afterAll(async () => {
    await browser?.close();
    await service?.stop();
  });
  beforeEach(async () => {
    mishaps = [];
    page = await browser.newPage({ viewport: WIDE, locale: "en-GB" });
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => mishaps.push(error.stack ?? error.message));
    page.on(
      "console",
      (message) => /Content Security Policy|Trusted/.test(message.text()) && mishaps.push(message.text()),
    );
    page.on("request", (request) => !request.url().includes(service.url) && mishaps.push(request.url()));
    await page.goto(service.url);
    await field("Key").fill(KEY);
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "New allocation" }).waitFor();
  });
  afterEach(async () => {
    await page.close();
    expect(mishaps).toEqual([]);
  });
}

export const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const click = (name: string | RegExp) => button(name).click();
export const follow = (name: string | RegExp) => page.getByRole("link", { name, exact: true }).first().click();
export const field = (label: string) => page.getByLabel(label, { exact: true });
export const region = (name: string) => page.getByRole("region", { name, exact: true });
export const dialog = () => page.getByRole("dialog");
export const unfold = (title: string) => page.locator("details:not([open]) > summary", { hasText: title }).click();
export const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
export const add = (files: Parameters<Page["setInputFiles"]>[1]) => page.setInputFiles(".drop input", files);
export const jobId = () => /#\/jobs\/([^/]+)/.exec(page.url())?.[1] as string;

/** Waits until the text matches, and gives it. */
export async function shows(where: Locator, text: RegExp) {
  await expect.poll(() => where.innerText(), { timeout: PATIENCE }).toMatch(text);
  return where.innerText();
}

export async function rowsOf(where: Locator) {
  await where.locator("tbody tr").first().waitFor();
  return (await where.locator("tbody tr").allInnerTexts()).map((row) => row.split("\t").map((cell) => cell.trim()));
}

/** Waits for the new job that the action starts, and for its result. */
export async function run(action: () => Promise<unknown>) {
  const before = jobId();
  await action();
  await page.waitForURL(() => jobId() !== undefined && jobId() !== before);
  await region("Result").waitFor();
  return jobId();
}

export const allocate = () => run(() => click("Allocate"));

export async function runExample(title: RegExp) {
  await click(title);
  return allocate();
}

export async function open(request) {
  const { id } = await service.client.submit(request);
  return run(() => page.goto(`${service.url}/#/jobs/${id}`));
}

export async function download(name: string) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText(name, { exact: true }).click()]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

/** At both sizes, nothing sticks out sideways and axe finds no fault. */
export async function expectToBeUsable(state: string) {
  await page.locator("[aria-busy=true], .loading").first().waitFor({ state: "detached" });
  await page.evaluate(axe.source);
  for (const size of [NARROW, WIDE]) {
    await page.setViewportSize(size);
    const folder = process.env.CONSOLE_SCREENSHOTS;
    const fullPage = (await dialog().count()) === 0;
    if (folder) await page.screenshot({ path: `${folder}/${state}-${size.width}.png`, fullPage });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(size.width);
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
}
