import { expect, test } from "vitest";
import { endless, example } from "../../support/instances.js";
import { urlOf } from "../../support/processes.js";
import { type RedisProcess, startRedisProcess } from "../../support/redis.js";
import { startService } from "../../support/service.js";
import {
  add,
  click,
  expectToBeUsable,
  field,
  file,
  follow,
  KEY,
  open,
  page,
  region,
  run,
  service,
  shows,
  useConsole,
} from "./support.js";

let redis: RedisProcess;

useConsole(async () => {
  redis = await startRedisProcess();
  return startService({ FAIRMATCH_API_KEYS: `school:${KEY}` }, redis);
});

const banner = () => page.getByText("The server is not answering");

const OUTAGES = {
  Redis: { begin: () => redis.kill(), end: () => redis.restart() },
  "the API": {
    begin: () => service.api.stop("SIGKILL"),
    end: () => {
      service.api = service.run(["api"], { PORT: new URL(service.url).port });
      return urlOf(service.api);
    },
  },
};

for (const [part, { begin, end }] of Object.entries(OUTAGES)) {
  async function during(action: () => Promise<unknown>) {
    await begin();
    await action();
    await banner().waitFor();
    await end();
    await banner().waitFor({ state: "detached" });
  }

  test(`the form gets its columns, and sends one job, once ${part} is back`, async () => {
    await during(() => add(file("people.csv", "id,Sex,eligible\np,F,x\n")));
    await field("Groups to balance").selectOption("Sex");
    await field("Name of this run").fill(part);
    await shows(region("Check"), /1 person for/);
    await run(() => during(() => click("Allocate")));
    const { jobs } = await service.client.list();
    expect(jobs.filter(({ metadata }) => (metadata as { name?: string })?.name === part)).toHaveLength(1);
  });

  test(`the list of jobs and a result appear once ${part} is back`, async () => {
    await open({ instance: example("schools"), metadata: { name: "Before the outage" } });
    await during(() => follow("Jobs"));
    await during(async () => {
      await banner().waitFor();
      await expectToBeUsable("outage");
    });
    await during(() => follow("Before the outage"));
    await shows(region("Result"), /best possible/);
    expect(await page.locator(".error").count()).toBe(0);
  });
}

test("a running job's page catches up once the API is back", async () => {
  const { id } = await service.client.submit(endless());
  await page.goto(`${service.url}/#/jobs/${id}`);
  await shows(region("Progress"), /Improving/);
  await OUTAGES["the API"].begin();
  await banner().waitFor();
  await OUTAGES["the API"].end();
  await service.client.cancel(id);
  await shows(region("Result"), /cancelled/);
});
