import { expect, test } from "vitest";
import {
  add,
  allocate,
  button,
  click,
  dialog,
  expectToBeUsable,
  field,
  file,
  follow,
  open,
  page,
  region,
  rowsOf,
  run,
  runExample,
  service,
  shows,
  unfold,
  useConsole,
} from "./support.js";

useConsole();

const runAgain = () => run(() => click("Run again"));
const placeOf = async (id: string, person: string) =>
  (await service.client.result(id)).assignments?.find((one) => one.person === person)?.place;

/** Bo is at the yard, since Al would lose more by going there. */
const TWO_SEATS = {
  places: [
    { id: "hall", capacity: 1 },
    { id: "yard", capacity: 1 },
    { id: "shed", capacity: 0 },
  ],
  people: [
    { id: "Al", eligible: ["hall", "shed", "yard"], costs: [1, 2, 3] },
    { id: "Bo", eligible: ["hall", "yard"], costs: [1, 2] },
  ],
};

async function lookAt(person: string) {
  await follow("People");
  await field("Find a person").fill(person);
  await region("Everyone").locator("tbody button").first().click();
}

test("an appeal is answered, the person is moved by hand, the runs are compared, and the pin is released", async () => {
  const first = await open({ instance: TWO_SEATS, metadata: { name: "Two seats" } });
  await lookAt("Bo");
  await shows(dialog(), /At yard, their 2nd choice/);
  await click("Why not my first choice?");
  await shows(region("The answer"), /It could be done.*Al\s+hall\s+yard.*Average rank.*worse/s);
  await expectToBeUsable("why-not");
  await field("Another place").selectOption("shed");
  await click("Why not there?");
  await shows(region("The answer"), /A rule forbids it/);
  await field("Another place").selectOption("hall");
  await click("Move there");
  await expectToBeUsable("waiting");

  const second = await runAgain();
  expect(await placeOf(second, "Bo")).toBe("hall");
  await follow("Compare with the run before");
  expect(await rowsOf(region("Who moved"))).toEqual([
    ["Al", "hall (1st)", "yard (3rd)"],
    ["Bo", "yard (2nd)", "hall (1st)"],
  ]);
  expect(await region("Figures").innerText()).toMatch(/Average rank\s+1\.50\s+2\.00 \(worse\)/);
  expect(await region("Rules that differ").innerText()).toContain("Pinned: Bo to hall");
  await expectToBeUsable("compare");

  await follow("Change and run again");
  await click("Release: Bo");
  await field("Move as few people as possible").uncheck();
  const third = await runAgain();
  expect(await service.client.instance(third)).toEqual(await service.client.instance(first));
  expect(await placeOf(third, "Bo")).toBe("yard");
  await expect.poll(async () => (await service.client.list()).jobs.filter(({ question }) => question)).toEqual([]);
});

test("impossible is said with its reason, and a pin is shown at its true rank", async () => {
  await open({ instance: TWO_SEATS });
  await lookAt("Al");
  await field("Another place").selectOption("shed");
  await click("Why not there?");
  await shows(region("The answer"), /It is impossible.*shed/s);
  await field("Another place").selectOption("yard");
  await click("Move there");
  await runAgain();
  expect(await region("Result").innerText()).toMatch(/First choices\s+50\.0.*Average rank\s+2\.00/s);
  await follow("Missed their first choice");
  expect((await rowsOf(region("Missed their first choice")))[0].slice(0, 4)).toEqual(["Al", "yard", "3rd", "hall"]);
});

test("someone on the waiting list is seated by hand, and stays so in a later roster", async () => {
  const first = await runExample(/^A waiting list/);
  const person = (await service.client.result(first)).unplaced?.at(-1)?.person as string;
  await lookAt(person);
  const place = await field("Another place").inputValue();
  await click("Move there");
  const second = await runAgain();
  expect(await placeOf(second, person)).toBe(place);

  await follow("Change and run again");
  await unfold("Places and seats");
  await field("Capacity of Dunmore").fill("15");
  await shows(region("Run again"), /With changed rules/);
  await unfold("Limits");
  await expectToBeUsable("change");
  await add("examples/applicants-late.csv");
  await shows(region("Files"), /applicants-late.csv has replaced applicants.csv/);
  await shows(region("Check"), /57 people.*had a place before.*these people are gone/s);
  await expectToBeUsable("later-roster");
  const third = await allocate();
  expect(await placeOf(third, person)).toBe(place);
  await follow("Compare with the run before");
  await shows(region("Who moved"), /2 in this run only\. 5 in the other only/);
  await follow("Places");
  await shows(region("Dunmore"), /15 seats/);
});

test("a rule is changed, and another is set from a column that was not used", async () => {
  await page.getByRole("radio", { name: /Teams and classes/ }).check();
  await add("examples/course-teams.csv");
  await field("Number of teams").fill("6");
  await field("Also balance").selectOption("programme");
  await allocate();
  await follow("Change and run again");
  await field("Number of teams").fill("5");
  await unfold("Limits");
  await field("A new limit on").selectOption({ label: "programme: design" });
  await click("Add the limit");
  await field("At least, in limit 1").fill("1");
  await runAgain();
  expect(await region("The rules that were used").innerText()).toMatch(
    /5 teams.*at least 1 whose "programme" is "design"/s,
  );

  await follow("Change and run again");
  await click("Set other rules from the columns");
  await field("Also balance (2)").selectOption("gender");
  await allocate();
  expect(await region("The rules that were used").innerText()).toMatch(
    /5 teams.*"gender" is balanced.*"design".*had a place before/s,
  );
});

test("the trade-off is charted, and a click runs that point", async () => {
  await runExample(/^School admissions/);
  const { tradeoff = [] } = await service.client.result(await run(() => click("Chart it")));
  await expectToBeUsable("tradeoff");
  const points = button(/% first choices at tolerance/);
  expect(await points.count()).toBe(tradeoff.length);
  const { tolerance, cost } = tradeoff[5];
  expect(await service.client.result(await run(() => points.nth(5).click()))).toMatchObject({ tolerance, cost });
});

test("each remedy is one click", async () => {
  const id = await open({ instance: { places: [{ id: "x", capacity: 1 }], people: [{ id: "pair", count: 2 }] } });
  const remedies = button(/^Do this and run again/);
  expect(await remedies.count()).toBe(2);
  for (const [index, outcome] of [/^Everyone is placed/, /^1 person has no place/].entries()) {
    await run(() => remedies.nth(index).click());
    expect(await region("Result").innerText()).toMatch(outcome);
    await run(() => page.goto(`${service.url}/#/jobs/${id}`));
  }
});

test("a waiting list that comes as a remedy keeps to the priorities", async () => {
  await add([
    file("people.csv", "id,choice 1,weight\nlow,x,1\nhigh,x,5\n"),
    file("places.csv", "place,capacity\nx,1\n"),
  ]);
  await field("Groups to balance").selectOption("none");
  await field("Priority column").selectOption("weight");
  await allocate();
  const id = await run(() =>
    button(/^Do this and run again/)
      .last()
      .click(),
  );
  expect((await service.client.result(id)).unplaced).toEqual([{ person: "low" }]);
});

test("a whole journey can be made by keyboard alone", async () => {
  const press = async (name: RegExp, role: "button" | "link" = "button") => {
    const control = page.getByRole(role, { name }).first();
    await control.waitFor();
    for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await press(/^Project teams/);
  await run(() => press(/^Allocate/));
  expect(await region("Why there is no allocation").innerText()).toContain("bridge and robot");
  await run(() => press(/tolerance to 3/));
  expect(await region("Result").innerText()).toMatch(/Tolerance\s+3/);
  await press(/^People$/, "link");
  await press(/^student-01$/);
  await dialog().waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(() => page.evaluate("document.activeElement.innerText")).toBe("student-01");
  await press(/^student-01$/);
  await press(/^Pin to/);
  await expect.poll(() => page.evaluate("document.activeElement.innerText")).toBe("student-01");
  await run(() => press(/^Run again$/));
  expect(await region("The rules that were used").innerText()).toContain("Pinned: student-01");
});
