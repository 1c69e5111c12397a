import { describe, expect, test, vi } from "vitest";
import { generate } from "../../../bench/families.js";
import { readInstance } from "../../../shared/instance/read.js";
import { readOptions } from "../../../shared/options.js";
import { solve, verify } from "../../../solver/index.js";
import { asListed } from "../../../solver/lottery/draw.js";
import { Conductor } from "../../../solver/plan/conductor.js";
import { flowGround } from "../../../solver/plan/flow-ground.js";
import { mixedGround } from "../../../solver/plan/mixed/ground.js";
import { merge } from "../../../solver/problem/merge.js";
import { resume } from "../../../solver/start/resume.js";
import { endless } from "../../support/instances.js";
import { times } from "../support/dice.js";
import { figuresOf, seeds } from "../support/rules.js";
import { expectNoWorse, snapshotsOf } from "../support/starts.js";

const places = [
  { id: "north", capacity: 2 },
  { id: "south", capacity: 2 },
];
const rivals = { places, people: times(4, (id) => ({ id, costs: [0, 1] })) };
const seated = (...ids) => ({ assignments: ids.map((place, person) => ({ person, place })) });
const opposed = { places, people: times(4, (id) => ({ id, costs: id < 2 ? [0, 1] : [1, 0] })) };
const worst = seated("south", "south", "north", "north");

describe("a start", () => {
  test.each([
    [null, /^start.assignments: is required/],
    [{ status: "unknown" }, /^start.assignments: is required/],
    [{ assignments: "all" }, /^start.assignments: expected a list/],
    [{ assignments: [{ person: 0 }] }, /^start.assignments\[0\].place: is required/],
    [seated("north", "north", "south"), /^start: 3 is not assigned/],
    [seated("north", "north", "south", "east"), /^start: 3 is assigned to east, which is not a place/],
    [seated("north", "north", "north", "south"), /^start: north has a size of 3, over its capacity of 2/],
  ])("of %j is refused", async (start, message) => {
    await expect(solve(rivals, { start })).rejects.toMatchObject({
      code: "invalid_result",
      message: expect.stringMatching(message),
    });
  });

  test("is not taken at its word", async () => {
    const objectives = [{ name: "cost", value: 4, bound: 4 }];
    const start = { ...worst, status: "optimal", stopReason: "finished", cost: 4, costBound: 4, objectives };
    expect(await solve(opposed, { start })).toMatchObject({ status: "optimal", cost: 0 });
    const stopped = await solve(opposed, { start, signal: AbortSignal.abort() });
    expect(stopped.costBound).toBe(0);
  });

  test.each([
    ["a flow", rivals],
    [
      "tallies",
      {
        ...rivals,
        limits: [{ who: { age: 9 }, max: 2 }],
        people: rivals.people.map((person) => ({ ...person, attributes: { age: 9 } })),
      },
    ],
  ])("does not beat the draw among equals, in %s", async (_, instance) => {
    const winners = new Set();
    for (const seed of seeds(12)) {
      const { assignments } = await solve(instance, { seed, start: worst });
      const other = await solve(instance, { seed, start: seated("north", "south", "north", "south") });
      expect(other.assignments).toEqual(assignments);
      for (const { person, place } of assignments) if (place === "north") winners.add(person);
    }
    expect(winners.size).toBe(4);
  });

  test("is where the search begins: what it leaves nothing to gain on is kept", async () => {
    const plain = { places: times(9, (id) => ({ id })), people: [{ id: "all", count: 3e9, attributes: { age: 9 } }] };
    const tallied = { ...plain, people: [{ ...plain.people[0], count: 30 }], limits: [{ who: { age: 9 }, max: 29 }] };
    for (const instance of [plain, tallied]) {
      const assignments = [
        { person: "all", place: "2", count: 7 },
        { person: "all", place: "5", count: instance.people[0].count - 7 },
      ];
      expect(await solve(instance, { start: { assignments } })).toMatchObject({ status: "optimal", assignments });
    }
  });

  test("stalls if nothing improves on it", async () => {
    const { instance } = endless();
    const start = (await solve(instance, { stallSeconds: 0.2 })).assignments;
    expect(await solve(instance, { start: { assignments: start }, stallSeconds: 0.001 })).toMatchObject({
      stopReason: "stalled",
    });
  });

  describe.each(["city-cost", "classes"])("for %s is never given up", (family) => {
    const instance = generate(family, 150);
    const solved = solve(instance, { relativeGap: 0.05 });
    test.each([
      ["at the time limit", { timeLimitSeconds: 0.001 }],
      ["on a signal", { signal: AbortSignal.abort() }],
      ["by a named algorithm", { algorithm: "ilp", timeLimitSeconds: 0.2 }],
      ["for a trade-off", { tradeoff: true, timeLimitSeconds: 0.05 }],
    ])("%s", async (_, options) => {
      const start = await solved;
      const result = await solve(instance, { ...options, start });
      expectNoWorse(result, start);
      expect(verify(instance, result).faults).toEqual([]);
    });
  });

  test("is not given up by a solve that runs out of memory", async () => {
    const instance = {
      balance: [{ attribute: "age", measure: "mean" }],
      places: times(1500, (id) => ({ id })),
      people: times(1500, (id) => ({ id, attributes: { age: id } })),
    };
    const start = seated(...instance.places.keys());
    const result = await solve(instance, { algorithm: "ilp", start });
    expect(result).toMatchObject({ status: "feasible", stopReason: "memory-limit" });
    expectNoWorse(result, verify(instance, start));
  });

  test("nor by a thread that is ended before it has sent anything, and neither are saved bounds", async () => {
    const instance = generate("city-cost", 2000);
    const saved = { ...(await solve(instance, { relativeGap: 0.1 })), status: "feasible", stopReason: "cancelled" };
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const solves = [solve(instance, { start: saved }), resume(instance, saved, { relativeGap: 0.1 })];
    vi.runAllTimers().useRealTimers();
    const [started, resumed] = await Promise.all(solves);
    expect(started).toMatchObject({ status: "feasible", stopReason: "time-limit", cost: saved.cost });
    expect(resumed).toMatchObject({ stopReason: "time-limit", objectives: saved.objectives });
  });
});

describe("a saved result", () => {
  test("is refused if the verifier rejects it, or it is malformed", async () => {
    const saved = await solve(opposed);
    for (const fault of [
      { assignments: [] },
      { assignments: undefined },
      { costBound: 99 },
      { steps: 1 },
      { relativeGap: 0.5 },
      { status: "" },
    ])
      for (const stopReason of ["cancelled", "finished"])
        await expect(resume(opposed, { ...saved, stopReason, ...fault }, {})).rejects.toMatchObject({
          code: "invalid_result",
        });
  });

  test.each(["city-fairest", "city-cost", "projects", "oversubscribed", "classes", "city-attributes"])(
    "that is optimal for %s takes no search",
    async (family) => {
      const [instance, options] = [generate(family, 200), { relativeGap: 0.01 }];
      const solved = await solve(instance, options);
      const saved = { ...solved, stopReason: "cancelled", steps: [] };
      for (const timeLimitSeconds of [60, 0]) {
        const { status, stopReason, objectives, steps } = await resume(instance, saved, {
          ...options,
          timeLimitSeconds,
        });
        expect([status, stopReason, objectives]).toEqual(["optimal", "finished", solved.objectives]);
        // Narrowing the places' gaps is no objective, and leaves no proof.
        if (family !== "classes") expect(steps).toEqual([]);
      }
    },
  );

  test.each([
    ["largest-size", 4],
    ["smallest-size", 2],
    ["tolerance", 3],
    ["tolerance:age", 0.3],
    ["worst-cost", 0.5],
  ])("has the search for %s begin at its bound", (name, knownBound) => {
    const person = (id) => ({ id, group: id % 2, costs: [0, 0.5, 2], attributes: { age: 4 * (id % 2) } });
    const plain = { places: times(3, (id) => ({ id })), evenSizes: true, worstCost: "min", people: times(9, person) };
    const { compact } = readInstance({ ...plain, balance: [{ attribute: "age", measure: "mean" }] });
    const [options, draw] = [readOptions({}), asListed(compact, 0)];
    const conductor = new Conductor(options);
    const flow = readInstance(plain).compact;
    const grounds = [mixedGround(compact, draw, options, conductor), flowGround(flow, merge(flow, "plain"), draw, 0)];
    for (const ground of name === "tolerance:age" ? grounds.slice(0, 1) : grounds) {
      const objective = ground.objectivesAt("min").find((own) => own.name === name);
      const start = ground.allocationOf({ place: Int32Array.of(2, 0, 2, 0, 2, 0, 2, 0, 2), splits: new Map() });
      const { bound } = objective.pursue({ terms: ground.terms, start, knownBound, conductor }).standing();
      expect(objective.shown(bound)).toBe(knownBound);
    }
  });

  test.each(["min", 3])("keeps the points of its trade-off, at a tolerance of %s", async (tolerance) => {
    const people = [
      { id: "arts", group: "arts", count: 40, costs: [1, 2] },
      { id: "science", group: "science", count: 40, costs: [2, 1] },
    ];
    const instance = { tolerance, places: [{ id: "north" }, { id: "south" }], people };
    const options = { tradeoff: true, relativeGap: 0 };
    const snapshots = await snapshotsOf(instance, options);
    const whole = snapshots.at(-1);
    expect(whole.tradeoff).toHaveLength(12);
    for (const saved of snapshots.filter(({ assignments }) => assignments)) {
      const stopped = await resume(instance, saved, { ...options, timeLimitSeconds: 0 });
      if (saved.status === "optimal") expect(stopped.tradeoff).toEqual(saved.tradeoff);
      const resumed = await resume(instance, saved, options);
      expect([figuresOf(resumed), resumed.tradeoff]).toEqual([figuresOf(whole), whole.tradeoff]);
    }
  });
});
