/** What one tenant's load costs another: each of the second tenant's requests when idle, and then under that load. */
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "../../shared/service/job.js";
import { begin, namesOf, numbered, unread, withIds } from "../../test/api/support.js";
import { call, formOf } from "../../test/support/http.js";
import { endless, pinned, SMALL } from "../../test/support/instances.js";
import { urlOf } from "../../test/support/processes.js";
import { startReceiver } from "../../test/support/receiver.js";
import { startRedisProcess } from "../../test/support/redis.js";
import { startApiOnly, type TestService } from "../../test/support/service.js";

const MB = 2 ** 20;
/** For the first tenant's load to be under way. */
const HEAD_START_MS = 500;

type Answer = Awaited<ReturnType<typeof call>>;
type Probes = Record<string, () => Promise<Answer>>;

class Tenant {
  private readonly url: string;
  private readonly key: string;

  constructor(url: string, key: string) {
    this.url = url;
    this.key = key;
  }

  call(path: string, init: Parameters<typeof call>[1] = {}): Promise<Answer> {
    return call(`${this.url}/v1/${path}`, { key: this.key, ...init });
  }

  /** The job once it has ended, or the refusal. */
  async solve(json: object): Promise<Answer> {
    const accepted = await this.call("jobs", { json });
    return accepted.status === 202 ? this.call(`jobs/${accepted.body.id}?wait=300`) : accepted;
  }
}

interface Scene {
  service: TestService;
  first: Tenant;
  second: Tenant;
}

async function inScene(play: (scene: Scene) => Promise<void>, ...redisArguments: string[]): Promise<void> {
  const redis = await startRedisProcess("--appendonly", "no", ...redisArguments);
  const service = await startApiOnly({ FAIRMATCH_API_KEYS: "first:first,second:second" }, redis);
  try {
    await play({ service, first: new Tenant(service.url, "first"), second: new Tenant(service.url, "second") });
  } finally {
    await service.stop();
  }
}

const secondsSince = (start: number): string => `${((performance.now() - start) / 1000).toFixed(2)} s`;
const outcomeOf = ({ status, body }: Answer): string => (status < 300 ? "accepted" : `${status} ${body.code}`);
const tally = (answers: Answer[]): string =>
  [...new Set(answers.map(outcomeOf))]
    .map((outcome) => `${answers.filter((answer) => outcomeOf(answer) === outcome).length} ${outcome}`)
    .join(", ");

async function timeEach(probes: Probes): Promise<string[]> {
  const times: string[] = [];
  for (const probe of Object.values(probes)) {
    const start = performance.now();
    const answer = await probe();
    times.push(answer.status < 300 ? secondsSince(start) : outcomeOf(answer));
  }
  return times;
}

/** `load` resolves once the load is under way, to what waits for its end and describes that. */
async function compare(title: string, probes: Probes, load: () => Promise<() => Promise<string>>): Promise<void> {
  await timeEach(probes);
  const idle = await timeEach(probes);
  const end = await load();
  const loaded = await timeEach(probes);
  console.log(`${title} (${await end()})`);
  for (const [index, name] of Object.keys(probes).entries()) {
    console.log(`  The second tenant's ${name}: ${loaded[index]}; idle ${idle[index]}`);
  }
}

function burst(count: number, send: () => Promise<Answer>): () => Promise<() => Promise<string>> {
  return async () => {
    const start = performance.now();
    const all = Promise.all(numbered(count, send)).then((answers) => `${tally(answers)} in ${secondsSince(start)}`);
    await sleep(HEAD_START_MS);
    return () => all;
  };
}

const bodyOf = (megabytes: number): Buffer => Buffer.from(JSON.stringify({ instance: pinned(20_600 * megabytes) }));

/** About so many megabytes also when gzipped. */
const incompressible = (megabytes: number): object => ({
  instance: {
    places: [{ id: "north" }],
    people: [{ id: "p", attributes: { essay: randomBytes(megabytes * MB).toString("base64") } }],
  },
});

const tinyJob = (tenant: Tenant): Probes => ({ "tiny job": () => tenant.solve({ instance: SMALL }) });

async function everydayRequests(tenant: Tenant): Promise<Probes> {
  const { id } = (await tenant.solve({ instance: pinned(1000) })).body;
  const table = formOf({ people: ["people.csv", "id,group,choice 1\np,g,north\n"] });
  const body = bodyOf(5);
  const downloads = ["json", "csv", "xlsx"].map((format) => [
    `${format.toUpperCase()} download`,
    () => tenant.call(`jobs/${id}/result?format=${format}`),
  ]);
  return {
    "tiny preview": () => tenant.call("tables/preview", { body: table }),
    "5 MB upload": () => tenant.call("jobs", { body }),
    ...Object.fromEntries(downloads),
  };
}

async function solves({ service, first, second }: Scene): Promise<void> {
  await service.addWorker();
  let tiny: Job;
  const probe = async (): Promise<Answer> => {
    const answer = await second.solve({ instance: SMALL });
    tiny = answer.body;
    return answer;
  };
  await compare("8 jobs of 3 s", { "tiny job": probe }, async () => {
    const json = { ...endless(), options: { timeLimitSeconds: 3, relativeGap: 0 } };
    for (let job = 0; job < 8; job++) await first.call("jobs", { json });
    await sleep(HEAD_START_MS);
    return async () => {
      const { createdAt, startedAt = "" } = tiny;
      const jobs: Job[] = (await first.call("jobs")).body.jobs;
      const between = jobs.filter((job) => job.startedAt && job.startedAt > createdAt && job.startedAt < startedAt);
      const wait = (Date.parse(startedAt) - Date.parse(createdAt)) / 1000;
      return `${between.length} started while the second tenant's job waited, for ${wait.toFixed(2)} s`;
    };
  });
}

async function webhooks({ service, first, second }: Scene): Promise<void> {
  await service.addWorker();
  const [silent, prompt] = await Promise.all([startReceiver(() => {}), startReceiver()]);
  const probe = async (): Promise<Answer> => {
    const answer = await second.solve({ instance: SMALL, webhook: { url: prompt.url } });
    while (answer.status < 300 && prompt.about(answer.body.id).length === 0) await sleep(10);
    return answer;
  };
  await compare("200 webhooks to a silent receiver", { "job and its webhook": probe }, async () => {
    const jobs = numbered(200, () => ({ instance: SMALL, webhook: { url: silent.url } }));
    await first.call(`batches/${(await first.call("batches", { json: { jobs } })).body.id}?wait=300`);
    return async () => `${silent.received.length} attempts so far`;
  });
  silent.stop();
  prompt.stop();
}

async function parsing({ service, first, second }: Scene): Promise<void> {
  const worker = await service.addWorker();
  const probes = await everydayRequests(second);
  const { id } = (await first.solve({ instance: pinned(120_000) })).body;
  // It would solve what is uploaded, on the cores that the API is measured on.
  await worker.stop();
  const download = (): Promise<Answer> => first.call(`jobs/${id}/result?format=xlsx`);
  await compare("8 XLSX downloads of 120,000 people", probes, burst(8, download));
  const body = bodyOf(47);
  const upload = (): Promise<Answer> => first.call("jobs", { body });
  await compare("6 uploads of 47 MB", probes, burst(6, upload));

  await compare("16 uploads that send a byte every 20 s", { "5 MB upload": probes["5 MB upload"] }, async () => {
    const options = { method: "POST", headers: { authorization: "Bearer first" } };
    const uploads = numbered(16, () => begin(`${service.url}/v1/jobs`, options));
    const trickle = (bytes: number): void => {
      for (const { sending } of uploads) sending.write(" ".repeat(bytes));
    };
    trickle(2 * MB);
    const [start, drip] = [performance.now(), setInterval(trickle, 20_000, 1)];
    await sleep(4 * HEAD_START_MS);
    return async () => {
      const answers = await Promise.all(uploads.map(({ answer }) => answer)).finally(() => clearInterval(drip));
      return `answered ${[...new Set(answers.map(({ statusCode }) => statusCode))]} after ${secondsSince(start)}`;
    };
  });
}

function storing(title: string, jobs: object[]): (scene: Scene) => Promise<void> {
  return async ({ service, first, second }) => {
    await service.addWorker();
    await compare(title, tinyJob(second), async () => {
      const answers: Answer[] = [];
      for (const job of jobs) answers.push(await first.solve(job));
      return async () => tally(answers);
    });
  };
}

/** Each on an API that has done nothing else. Its child processes are not counted. */
async function unreadDownloads({ service, first }: Scene): Promise<void> {
  await service.addWorker();
  const instance = { places: withIds(namesOf(1, 2000)), people: withIds(namesOf(52_000, 1)) };
  const [repetitive, random] = [await first.solve({ instance }), await first.solve(incompressible(100))];
  for (const [name, path, encoding] of [
    ["results as JSON", `${repetitive.body.id}/result`, "identity"],
    ["results as CSV", `${repetitive.body.id}/result?format=csv`, "identity"],
    ["instances as gzip", `${random.body.id}/instance`, "gzip"],
  ]) {
    const api = service.run(["api"]);
    const url = await urlOf(api);
    const resident = async (): Promise<number> =>
      Number(/^process_resident_memory_bytes (\d+)/m.exec((await call(`${url}/metrics`)).text)?.[1]) / MB;
    const before = await resident();
    const headers = { authorization: "Bearer first", "accept-encoding": encoding };
    const responses = await Promise.all(numbered(8, () => unread(`${url}/v1/jobs/${path}`, { headers })));
    await sleep(3000);
    const megabytes = responses.reduce((sum, { headers }) => sum + Number(headers["content-length"]) / MB, 0);
    const added = (await resident()) - before;
    console.log(
      `8 unread ${name}, ${megabytes.toFixed(0)} MB in all: the API grew by ${added.toFixed(0)} MB from ${before.toFixed(0)}`,
    );
    for (const response of responses) response.destroy();
    await api.stop();
  }
}

export async function tenants(): Promise<void> {
  for (const play of [solves, webhooks, parsing]) await inScene(play);
  const fourteen = numbered(14, () => incompressible(2));
  await inScene(storing("14 jobs of 2 MB, with maxmemory 30mb", fourteen), "--maxmemory", "30mb");
  const instance = { places: withIds(namesOf(8000, 1)), people: [{ id: "p", group: "g".repeat(40_000) }] };
  await inScene(
    storing("8,000 places and a group name of 40 KB, with maxmemory 200mb", [{ instance }]),
    "--maxmemory",
    "200mb",
  );
  await inScene(unreadDownloads);
}
