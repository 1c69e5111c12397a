import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { solve, whyNot } from "#built/solver/index.js";
import { estimateAnswerSize, estimateResultSize, PROSE_BYTES } from "../../api/intake/result-size.js";
import { readInstance } from "../../shared/instance/read.js";
import { mixedRules, seeds } from "../solver/support/rules.js";
import { mixedTallies } from "../solver/support/tallies.js";
import { call, formOf } from "../support/http.js";
import { pinned, SMALL } from "../support/instances.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { namesOf, numbered, withIds } from "./support.js";

const bytesOf = (value, replacer?) => Buffer.byteLength(JSON.stringify(value, replacer));
const estimate = (instance) => estimateResultSize(readInstance(instance)).bytes;

describe("the estimate of a result's size", () => {
  const KEYWORDS = ["min", "max-min", "margin-of-victory", "proportional", "mean", "group"];
  const FILLERS = ["x", '"', "\u0001", "é", "語", "😀", "\ud800"];

  /** The same instance with longer names, of different lengths and kinds. */
  function renamed(instance, seed) {
    const name = (text) => {
      const mix = [...text].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 9973, seed);
      return KEYWORDS.includes(text) ? text : text + FILLERS[mix % FILLERS.length].repeat(mix % 900);
    };
    const walk = (value, field = "") => {
      if (typeof value === "string") return /^Team \d+$/.test(value) ? value : name(value);
      if (Array.isArray(value)) return value.map((item) => walk(item));
      if (typeof value !== "object" || value === null) return value;
      const hasNames = ["quotas", "attributes", "who"].includes(field);
      return Object.fromEntries(
        Object.entries(value).map(([key, own]) => [hasNames ? name(key) : key, walk(own, hasNames ? "" : key)]),
      );
    };
    return walk(instance);
  }

  test.each(Object.entries({ mixedRules, mixedTallies }))(
    "is never under that of a real one, of %s",
    async (_, make) => {
      const statuses = new Set();
      for (const seed of seeds(60)) {
        const instance = renamed(make(seed, 1 + (seed % 3)), seed);
        const result = await solve(instance, { timeLimitSeconds: 0.3, tradeoff: seed % 4 === 0 });
        statuses.add(result.status);
        expect(bytesOf(result), `seed ${seed}`).toBeLessThanOrEqual(estimate(instance));
        // The allowance for prose would hide a fault in the rest.
        const rest = bytesOf(result, (key, value) =>
          ["steps", "structure", "message"].includes(key) ? undefined : value,
        );
        expect(rest, `seed ${seed}`).toBeLessThanOrEqual(estimate(instance) - PROSE_BYTES);
      }
      expect([...statuses]).toEqual(expect.arrayContaining(["optimal", "infeasible"]));
    },
  );

  test("nor is that of an answer", async () => {
    let listed = 0;
    for (const seed of seeds(60)) {
      const instance = renamed(mixedRules(seed, 2), seed);
      const result = await solve(instance);
      if (!result.assignments?.length) continue;
      const question = { person: instance.people[0].id, place: result.places.at(-1).id };
      const { message, person, place, from, ...rest } = await whyNot(instance, result, question);
      const grown = bytesOf(rest, (key, value) => (key === "message" ? undefined : value));
      expect(grown, `seed ${seed}`).toBeLessThanOrEqual(estimateAnswerSize(readInstance(instance)).bytes - PROSE_BYTES);
      listed += rest.moved?.length ?? 0;
    }
    expect(listed).toBeGreaterThan(10);
  });

  const teams = { count: 200 };
  test.each([
    ["people", pinned(10_000)],
    ["places × groups", { teams, groups: namesOf(300, 9, "é"), people: [] }],
    ["a cohort that is split", { teams, people: withIds(namesOf(1, 2000), { count: 20_000, previous: "gone" }) }],
    [
      "a small place with a long name",
      { places: [{ id: "n".repeat(2000), minSize: 5, capacity: 5 }, { id: "s" }], people: withIds(namesOf(9000, 1)) },
    ],
    [
      "balanced values",
      {
        teams,
        balance: [{ attribute: "a", tolerance: 9 }],
        people: namesOf(50, 99).map((a, id) => ({ id, attributes: { a } })),
      },
    ],
    [
      "a remedy for every quota",
      {
        places: withIds(namesOf(300, 1), { quotas: { ["g".repeat(900)]: { min: 1 } } }),
        groups: ["g".repeat(900)],
        people: [],
      },
      3,
    ],
  ])("is close above that of %s", async (_, instance, slack = 1.1) => {
    const real = bytesOf(await solve(instance, { timeLimitSeconds: 30, stallSeconds: 1 }));
    expect(estimate(instance) - PROSE_BYTES).toSatisfy((bytes) => bytes >= real && bytes <= slack * real);
  });
});

describe("at submission", () => {
  let service: TestService;
  beforeAll(async () => {
    service = await startApiOnly();
  });
  afterAll(() => service.stop());
  const post = async (path: string, init) => (await call(`${service.url}/v1/${path}`, init)).body;

  const long = "n".repeat(2001);
  const plain = { places: [{ id: "north" }], people: [{ id: "p" }] };
  const withPerson = (person, more = {}) => ({ ...plain, people: [{ id: "p", ...person }], ...more });
  test.each([
    ["people[0].id", withPerson({ id: long })],
    ["people[0].group", withPerson({ group: long })],
    ["people[0].previous", withPerson({ previous: long })],
    ["people[0].attributes.a", withPerson({ attributes: { a: long } }, { balance: [{ attribute: "a" }] })],
    ["balance[0].attribute", withPerson({ attributes: { [long]: 1 } }, { balance: [{ attribute: long }] })],
    ["limits[0].who.a", withPerson({ attributes: { a: "b" } }, { limits: [{ who: { a: long } }] })],
    [
      `limits[0].who["${"n".repeat(80)}…"]`,
      withPerson({ attributes: { [long]: 1 } }, { limits: [{ who: { [long]: 1 } }] }),
    ],
    ["limits[0].id", { ...plain, limits: [{ id: long }] }],
    ["places[0].id", { ...plain, places: [{ id: long }] }],
    ["groups[0]", { places: withIds(namesOf(8000, 1)), groups: ["g".repeat(40_000)], people: [] }],
  ])("too long a name at %s is refused", async (path, instance) => {
    expect(await post("jobs", { json: { instance } })).toMatchObject({
      code: "limit_exceeded",
      issues: [{ path: `instance.${path}` }],
    });
  });

  const cohorts = (ids: string[], more = {}) => withIds(ids, { count: 1e6, ...more });
  const teams = { count: 8000 };
  test.each([
    ["groups", { teams, groups: namesOf(100, 1000), people: [] }],
    ["groups", { teams, groups: namesOf(10, 1000, "\u0001"), people: [] }],
    ["groups", { teams, groups: namesOf(20, 1000, "語"), people: [] }],
    ["assignments", { places: withIds(namesOf(2, 2000, "語")), people: withIds(namesOf(50_000, 1)) }],
    ["assignments", { teams, people: cohorts(namesOf(20, 2000)) }],
    ["moves", { teams, people: cohorts(namesOf(20, 1), { previous: "p".repeat(2000) }) }],
    [
      "balance[0]",
      { teams, balance: [{ attribute: "a" }], people: namesOf(40, 1000).map((a, id) => ({ id, attributes: { a } })) },
    ],
    ["9000000 teams", { teams: { count: 9e6 }, people: [] }],
  ])("a result that %s would make too large is refused", async (cause, instance) => {
    const { code, issues } = await post("jobs", { json: { instance } });
    expect([code, issues]).toEqual(["limit_exceeded", [{ path: "instance", message: expect.stringContaining(cause) }]]);
  });

  test("a batch, a validation and a preview tell the same", async () => {
    const instance = withPerson({ id: long });
    const { issues } = await post("batches", { json: { jobs: [{ instance: SMALL }, { instance }] } });
    expect(issues).toMatchObject([{ path: "jobs[1].instance.people[0].id" }]);
    expect((await post("validate", { json: instance })).code).toBe("limit_exceeded");
    for (const part of ["people", "table"]) {
      const preview = (id: string, teams: string) =>
        post("tables/preview", { body: formOf({ [part]: ["people.csv", `id,group\n${id},g\n`], teams }) });
      expect((await preview(long, "2")).issues).toMatchObject([{ path: "people[0].id" }]);
      expect((await preview("p".repeat(9), "2")).issues).toEqual([]);
    }
    const wide = `id,group\n${namesOf(100, 1000)
      .map((group, id) => `p${id},${group}\n`)
      .join("")}`;
    const preview = await post("tables/preview", { body: formOf({ people: ["people.csv", wide], teams: "8000" }) });
    expect(preview.issues).toMatchObject([{ message: expect.stringContaining("this server allows 256 MB") }]);
  });

  test("what is within the limits is accepted", async () => {
    const square = { places: withIds(namesOf(3162, 1)), groups: numbered(3162, Number), people: [] };
    for (const instance of [square, withPerson({ id: "😀".repeat(2000), attributes: { essay: long } })]) {
      expect((await post("jobs", { json: { instance } })).state).toBe("queued");
    }
  });
});
