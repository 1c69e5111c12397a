import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../bench/families.js";
import { FairmatchClient } from "../../client/index.js";
import { resultSchema } from "../../shared/result.js";
import { formOf } from "../support/http.js";
import { INFEASIBLE, SMALL } from "../support/instances.js";
import { fairmatch } from "../support/processes.js";
import { startService, type TestService } from "../support/service.js";
import { until } from "../support/until.js";
import { ownBucket, stage } from "../worker/faults/support.js";

describe("a question on a job", () => {
  let service: TestService;
  beforeAll(async () => {
    service = await startService({ FAIRMATCH_API_KEYS: "school:school-key-0123456789,college:college-key-0123456789" });
  });
  afterAll(() => service.stop());
  const solved = async (request) => service.client.wait((await service.client.submit(request)).id);
  const resultOf = async ({ id }: { id: string }) => service.client.result((await service.client.wait(id)).id);

  test("is a job, whose small result has the answer, and whose summary has its head", async () => {
    const { client } = service;
    const { id } = await solved({
      instance: SMALL,
      options: { seed: 7, tradeoff: true, algorithm: "ilp" },
      priority: "low",
    });
    const request = { person: "Zoë", metadata: { appeal: 3 } };
    const job = await client.whyNot(id, request, { idempotencyKey: "appeal-3" });
    expect(job).toMatchObject({
      question: { job: id, person: "Zoë", place: "north" },
      priority: "low",
      metadata: { appeal: 3 },
    });
    expect(job.options).toEqual({ seed: 7, algorithm: "auto", relativeGap: 0.0001, timeLimitSeconds: 60 });
    expect((await client.whyNot(id, request, { idempotencyKey: "appeal-3" })).id).toBe(job.id);

    const result = resultSchema.strict().parse(await resultOf(job));
    expect(result).toMatchObject({ status: "feasible", whyNot: { verdict: "possible", moved: [{ person: "a2" }] } });
    expect([result.assignments, result.places]).toEqual([undefined, undefined]);
    expect((await client.job(job.id)).summary?.whyNot).toEqual({
      verdict: "possible",
      message: result.whyNot?.message,
    });
    expect(Buffer.from(await client.resultCsv(job.id)).toString()).toContain("verdict,possible");
    for (const refused of [() => client.whyNot(job.id, request), () => client.rerun(job.id)])
      await expect(refused()).rejects.toMatchObject({ status: 409, message: expect.stringContaining(id) });
  });

  test("knows the choices of the pinned, and answers also where no solve is needed", async () => {
    const people = "id,choice 1,choice 2,pin\nAda,x,y,y\nBea,x,y,\n";
    const { id } = await solved(formOf({ people: ["people.csv", people], groupColumn: "none", pinColumn: "pin" }));
    const ask = async (person: string) => resultOf(await service.client.whyNot(id, { person }));
    expect(await ask("Ada")).toMatchObject({
      status: "infeasible",
      whyNot: { place: "x", verdict: "not-allowed", moved: [] },
    });
    expect(await ask("Bea")).toMatchObject({ status: "feasible", whyNot: { verdict: "already-there" } });
  });

  test("describes the allocation that a rerun with that pin then gives", async () => {
    const { client } = service;
    const instance = generate("oversubscribed", 1500);
    const { id } = await solved({ instance, options: { seed: 5 } });
    const before = await client.result(id);
    const placesIn = ({ assignments }) => new Map(assignments.map(({ person, place }) => [person, place]));
    const at = placesIn(before);
    const missed = instance.people.filter(({ id, eligible }) => at.has(id) && at.get(id) !== eligible[0]);
    const people = [
      ...missed.slice(0, 3).map(({ id }) => id),
      ...before.unplaced.slice(0, 2).map(({ person }) => person),
    ];
    for (const question of [
      ...people.map((person) => ({ person })),
      { person: people[0], place: "v0" },
      { person: people[0], place: "v8" },
    ]) {
      const { whyNot } = await resultOf(await client.whyNot(id, question));
      const { person, place, moved = [] } = whyNot;
      const expected = new Map(at);
      for (const shift of [{ person, to: place }, ...moved])
        if (shift.to) expected.set(shift.person, shift.to);
        else expected.delete(shift.person);
      expect(placesIn(await resultOf(await client.rerun(id, { keep: true, pins: [{ person, place }] })))).toEqual(
        expected,
      );
    }
  });

  test("is refused at once if it names nobody, or the job has no allocation or is another tenant's", async () => {
    const { client, url } = service;
    const { id } = await solved({ instance: SMALL });
    const refusal = (request, job = id, by = client) => by.whyNot(job, request).catch((error) => error);
    expect(await refusal({ person: "Zoey" })).toMatchObject({
      issues: [{ path: "person", message: expect.stringContaining("Zoë") }],
    });
    expect(await refusal({})).toMatchObject({ code: "invalid_request", issues: [{ path: "person" }] });
    expect(await refusal({ person: "a2", options: { tradeoff: true } })).toMatchObject({
      issues: [{ path: "options.tradeoff" }],
    });
    expect(await refusal({ person: "a2" }, (await solved({ instance: INFEASIBLE })).id)).toMatchObject({
      status: 409,
      code: "no_result",
    });
    const other = new FairmatchClient({ url, apiKey: "college-key-0123456789" });
    expect(await refusal({ person: "a2" }, id, other)).toMatchObject({ status: 404 });
  });

  test("can be cancelled, and keeps what it has found", async () => {
    const { client } = service;
    const about = await solved({ instance: generate("teams", 1000) });
    const { id } = await client.whyNot(about.id, { person: "u0", place: "Team 1" });
    await until(async () => (await client.job(id)).progress?.objectives);
    await client.cancel(id);
    expect(await client.wait(id)).toMatchObject({ state: "cancelled" });
    expect((await client.result(id)).whyNot).toMatchObject({ verdict: "possible", proven: false });
  });

  test("is asked from a shell, which leaves no job behind", async () => {
    const { client, url } = service;
    const { id } = await solved({ instance: SMALL });
    const run = (...args: string[]) => fairmatch([...args, "--url", url, "--api-key", "school-key-0123456789"]).exited;
    expect(await run("why-not", id, "--person", "Zoë")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^possible: north is full/),
    });
    expect(await run("why-not", id, "--person", "Zed")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("not the id of a person"),
    });
    expect(await run("why-not", id, "--person", "Zoë", "--tolerance", "2")).toMatchObject({ code: 2 });
    expect((await client.list({ limit: 1 })).jobs[0].id).toBe(id);

    const question = await client.wait((await client.whyNot(id, { person: "s1", place: "south" })).id);
    expect(await run("result", question.id)).toMatchObject({
      code: 3,
      stdout: expect.stringMatching(/^not-allowed: south is not among/),
    });
    expect((await run("status", question.id)).stdout).toContain("why not south for s1");
    expect((await run("jobs", "--limit", "1")).stdout).toMatch(/not-allowed.*why not, for s1/);
  });
});

test.each(["Redis", "a bucket"])(
  "a question in %s outlives its worker, and the job that it asks about",
  async (place) => {
    const bucket = place === "Redis" ? undefined : await ownBucket();
    const { client, submit, run, addHeldWorker, addWorker, started, receiver, expectEnd, noTraceOf } = await stage(
      bucket?.env,
    );
    const about = await submit();
    await expect(client.whyNot(about, { person: "Zoë" })).rejects.toMatchObject({ code: "result_not_ready" });
    await run(["worker", "--drain"]).exited;
    const worker = await addHeldWorker();
    const { id } = await client.whyNot(about, { person: "Zoë", webhook: { url: receiver.url } });
    await client.delete(about);
    await started(id);
    await worker.stop("SIGKILL");
    await addWorker();
    await expectEnd(id, { state: "completed", attempts: 2, summary: { whyNot: { verdict: "possible" } } });
    await client.delete(id);
    await Promise.all([noTraceOf(id), bucket?.holds(0)]);
  },
);
