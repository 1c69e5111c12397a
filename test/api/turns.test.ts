import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { isQuick } from "../../api/intake/effort.js";
import { Lane } from "../../api/intake/lane.js";
import { Shares } from "../../api/intake/shares.js";
import { Turns } from "../../api/intake/turns.js";
import { call, formOf } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { childrenOf, type Env } from "../support/processes.js";
import { startApiOnly } from "../support/service.js";
import { until } from "../support/until.js";
import { begin, FAST_CLOCK, namesOf, numbered, withIds } from "./support.js";

async function start(env?: Env) {
  const service = await startApiOnly({ FAIRMATCH_API_KEYS: "a:a,b:b,c:c", ...env });
  const frozen = new Set<number>();
  const thaw = () => {
    for (const pid of frozen) process.kill(pid, "SIGCONT");
    frozen.clear();
  };
  onTestFinished(() => {
    thaw();
    return service.stop();
  });
  return {
    ...service,
    jobs: `${service.url}/v1/jobs`,
    thaw,
    /** Once the API has so many children, makes their tasks last until `thaw`. */
    freeze: (count: number) =>
      until(() => {
        for (const pid of childrenOf(service.api.pid)) {
          process.kill(pid, "SIGSTOP");
          frozen.add(pid);
        }
        return frozen.size >= count;
      }),
  };
}

const padded = (megabytes: number) => JSON.stringify({ instance: SMALL }).padEnd(megabytes * 2 ** 20);

test("a third tenant is served while two others hold every child process that they may", async () => {
  const { url, jobs, api, addWorker, freeze, thaw } = await start();
  await addWorker();
  const solved = async (key: string) => {
    const result = `${jobs}/${(await call(jobs, { key, json: { instance: SMALL } })).body.id}/result?wait=60`;
    await call(result, { key });
    return result;
  };
  const results = { a: await solved("a"), b: await solved("b"), c: await solved("c") };
  let answered = 0;
  const held: ReturnType<typeof call>[] = [];
  const hold = (key: string, url: string, body?: string) =>
    held.push(call(url, { key, body }).finally(() => answered++));
  const exporting = (key: "a" | "b") => hold(key, `${results[key]}&format=xlsx`);
  const uploading = (key: string) => hold(key, jobs, padded(17));
  exporting("a");
  uploading("a");
  await freeze(2);
  exporting("b");
  await freeze(3);
  for (const key of ["a", "b", "a", "b"] as const) for (const send of [exporting, uploading]) send(key);

  const key = "c";
  const people = formOf({ people: ["people.csv", "id,group,choice 1\np,g,north\n"] });
  expect((await call(`${url}/v1/tables/preview`, { key, body: people })).body.issues).toEqual([]);
  expect((await call(jobs, { key, body: padded(5) })).status).toBe(202);
  for (const format of ["json", "csv", "xlsx"]) {
    expect((await call(`${results.c}&format=${format}`, { key })).status).toBe(200);
  }
  expect(answered).toBeLessThan(held.length);
  expect(childrenOf(api.pid).length).toBeLessThanOrEqual(4);

  thaw();
  expect(new Set((await Promise.all(held)).map(({ status }) => status))).toEqual(new Set([200, 202]));
});

test("tenants who wait for one lane alternate, and a caller who has gone loses their turn", async () => {
  const turns = new Turns(new Lane(32), []);
  const gone = new AbortController();
  const order: string[] = [];
  const all = [..."aaaabbxc"].map((tenant) =>
    turns.take(tenant, "large", (tenant === "x" ? gone : new AbortController()).signal, async () => order.push(tenant)),
  );
  gone.abort();
  await Promise.all(all);
  expect(order.join("")).toBe("abcabaa");
});

test("a tenant's backlog has the lanes prepared that another would get", async () => {
  const lanes = numbered(4, () => new Lane(32));
  const prepared = new Set<number>();
  const turns = new Turns(lanes[0], lanes.slice(1), (lane) => prepared.add(lanes.indexOf(lane)));
  const take = () => turns.take("a", "everyday", new AbortController().signal, async () => {});
  await take();
  expect([...prepared]).toEqual([]);
  await Promise.all([take(), take()]);
  expect([...prepared]).toEqual([0, 2]);
});

test("what is too much for an everyday lane's heap is done in the large one", async () => {
  const body = `[${"{},".repeat(1_390_000)}{}]`;
  const codeWith = async (FAIRMATCH_HEAP_MB: string) =>
    (await call((await start({ FAIRMATCH_HEAP_MB })).jobs, { key: "a", body })).body.code;
  expect(await Promise.all(["64", "256"].map(codeWith))).toEqual(["body_too_large", "invalid_request"]);
});

describe("a small body that asks for much", () => {
  const places = withIds(namesOf(3162, 1));
  const people = numbered(500, (id) => ({ id, attributes: { a: `value ${id}` } }));
  const manyTeams = { instance: { teams: { count: 100_000 }, people: [] } };

  test.each([
    ["teams", manyTeams.instance],
    ["teams by their size", { teams: { size: 1 }, people: [{ id: 1, count: 5e6 }] }],
    ["places × groups", { places, groups: namesOf(3162, 1), people: [] }],
    ["places × limits", { places, limits: numbered(3000, () => ({})), people: [] }],
    ["groups to compare", { places: [], groups: namesOf(500, 20), people: [] }],
    ["values to compare", { places: [], balance: [{ attribute: "a" }], people }],
    ["faults", { places: [], people: [{ id: 1, eligible: numbered(20_000, () => []) }] }],
    ["values of who", { places: [], limits: numbered(500, (a) => ({ who: { a } })), people }],
  ])("in %s is not read on the event loop, alone or in a batch", (_, instance) => {
    const task = { contentType: "", longestTimeLimit: 1, largestResultMegabytes: 1 };
    const quick = (kind: "job" | "batch", body: object) =>
      isQuick({ ...task, kind }, Buffer.from(JSON.stringify(body)));
    expect([quick("job", { instance }), quick("batch", { jobs: [{ instance }] })]).toEqual([false, false]);
    expect(quick("job", { instance: pinned(100) })).toBe(true);
  });

  test("is read in a child process, also where it is gzipped", async () => {
    const { jobs, freeze, thaw } = await start();
    const held = call(jobs, {
      key: "a",
      body: gzipSync(JSON.stringify(manyTeams)),
      headers: { "content-encoding": "gzip" },
    });
    await freeze(1);
    expect((await call(jobs, { key: "b", json: { instance: SMALL } })).status).toBe(202);
    thaw();
    expect((await held).status).toBe(202);
  });
});

/** More than sockets can buffer: once it is written, the server is reading it. */
async function holdSlot(url: string, key: string) {
  const upload = begin(url, { method: "POST", headers: { authorization: `Bearer ${key}` } });
  await new Promise((written) => upload.sending.write(padded(12), written));
  return upload;
}

test("a tenant alone gets every upload slot, and another still gets its share at once", async () => {
  const { jobs } = await start({ FAIRMATCH_MAX_UPLOADS: "4" });
  const statusFor = async (key: string) => (await call(jobs, { key, body: padded(2) })).status;
  const held = await Promise.all([..."aaaa"].map((key) => holdSlot(jobs, key)));
  expect([await statusFor("a"), await statusFor("b")]).toEqual([503, 202]);
  held.push(await holdSlot(jobs, "b"), await holdSlot(jobs, "b"));
  expect([await statusFor("b"), await statusFor("c")]).toEqual([503, 202]);
  for (const { sending } of held) sending.end();
  for (const { answer } of held) expect((await answer).statusCode).toBe(202);
});

test("shares overdraw to twice the room, and then by one claim for each tenant", () => {
  const shares = new Shares(16);
  const taken = [..."abcdef"].map((tenant) => {
    let count = 0;
    for (; shares.allows(tenant, 1); count++) shares.take(tenant, 1);
    return count;
  });
  expect(taken).toEqual([16, 8, 5, 3, 1, 1]);
});

test("an upload that only trickles loses its slot, and a slow one keeps it", async () => {
  const { jobs } = await start({ ...FAST_CLOCK, FAIRMATCH_MAX_UPLOADS: "1" });
  const [trickling, slow] = await Promise.all([holdSlot(jobs, "a"), holdSlot(jobs, "b")]);
  const drip = setInterval(() => {
    trickling.sending.write(" ");
    slow.sending.write(" ".repeat(16_384));
  }, 25);
  onTestFinished(() => clearInterval(drip));
  expect(JSON.parse(await text(await trickling.answer))).toMatchObject({ status: 408, code: "upload_stalled" });
  expect((await call(jobs, { key: "a", body: padded(2) })).status).toBe(202);
  await sleep(500);
  clearInterval(drip);
  slow.sending.end();
  expect((await slow.answer).statusCode).toBe(202);
});
