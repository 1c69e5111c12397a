import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { solve, whyNot } from "../../../solver/index.js";
import { times } from "../support/dice.js";

const rooms = (north = {}, south = {}) => [
  { id: "north", capacity: 1, ...north },
  { id: "south", ...south },
];
const ranks = (id, list = "north south", own = {}) => {
  const eligible = list.split(" ");
  return { id, eligible, costs: eligible.map((_, index) => index + 1), ...own };
};
const seated = (text) => ({
  assignments: text.split(", ").map((seat) => {
    const [person, place, count = 1] = seat.split(" ");
    return { person, place, count: Number(count) };
  }),
});
const ask = async (instance, person, place?, options?) =>
  whyNot(instance, await solve(instance), { person, place }, options);

describe("a way", () => {
  test("that is as good is put down to the lottery, but only in a result that was drawn and proven", async () => {
    const instance = { places: rooms(), people: [ranks("Ada"), ranks("Bea")] };
    const result = await solve(instance);
    const [loser, winner] = result.assignments[0].place === "south" ? ["Ada", "Bea"] : ["Bea", "Ada"];
    expect(await whyNot(instance, result, { person: loser })).toEqual({
      person: loser,
      place: "north",
      from: "south",
      verdict: "possible",
      message: `north is full: it has 1 seat. ${loser} could have a place at north if ${winner} moved from north to south. None of the overall figures would get worse. The rules count the two allocations as equally good, and the lottery decided between them.`,
      moved: [{ person: winner, from: "north", to: "south" }],
      effects: [],
      proven: true,
    });
    const { message } = await whyNot(instance, { assignments: result.assignments }, { person: loser });
    expect(message).toMatch(/equally good\. The present allocation was not proven to be the best possible\.$/);
    expect(await whyNot(instance, result, { person: winner })).toMatchObject({ verdict: "already-there" });
  });

  test("that costs more is not said to show that every way does", async () => {
    const places = [...rooms(), { id: "east", capacity: 0 }];
    const { message, effects } = await ask({ places, people: [ranks("Ada"), ranks("Bea", "north east south")] }, "Ada");
    expect(effects).toEqual([
      { name: "cost", label: "total cost", before: 3, after: 4, worse: true },
      { name: "average-rank", label: "average rank", before: 1.5, after: 2, worse: true },
    ]);
    expect(message).toContain(
      "That would be worse overall: the average rank would go from 1.5 to 2. Another way, perhaps with more moves, may lose less, but none is better than the present allocation.",
    );
  });

  test("off the waiting list names who would lose their place, and their stronger claim", async () => {
    const people = [ranks("Ada", "north"), ranks("Bea", "north", { unplacedCost: 50 })];
    const answer = await ask({ allowUnplaced: true, places: rooms(), people }, "Ada");
    expect([answer.from, answer.moved]).toEqual([undefined, [{ person: "Bea", from: "north" }]]);
    expect(answer.message).toContain(
      "if Bea lost their place at north. That would be worse overall: somebody with a stronger claim",
    );
  });

  test("may widen a tolerance of min, where a given one makes it impossible", async () => {
    const people = [ranks("Ada", "north south", { group: "a" }), ranks("Bea", "south", { group: "b" })];
    const instance = { places: rooms(), people };
    const wider = await ask(instance, "Ada");
    expect([wider.verdict, wider.effects[0]]).toMatchObject(["possible", { name: "tolerance", before: 0, after: 1 }]);
    expect(wider.message).toContain("Every way of doing it is worse");
    const never = await ask({ ...instance, tolerance: 0 }, "Ada");
    expect(never).toMatchObject({ verdict: "impossible", explanation: { smallestTolerance: 1 } });
    expect(never.message).toMatch(
      /^To move only Ada would upset the balance of groups at north.*To make it possible, allow a gap of 1/,
    );
  });

  test("counts moves against the instance's own previous places", async () => {
    const people = [
      ranks("Ada", "north south", { previous: "south" }),
      ranks("Bea", "north south", { previous: "north" }),
    ];
    const { moved, effects } = await ask({ places: rooms(), people }, "Ada");
    expect([moved.length, effects]).toMatchObject([1, [{ name: "moves", before: 0, after: 2, worse: true }]]);
  });

  test("takes along those who must be together, and may open a place that was closed", async () => {
    const people = [ranks("Ada", "south north"), ranks("Bea", "south north")];
    const places = rooms({ capacity: 2, minSize: 2, optional: true });
    const { moved, message } = await ask({ places, people, together: [["Ada", "Bea"]] }, "Ada", "north");
    expect(moved).toEqual([{ person: "Bea", from: "south", to: "north" }]);
    expect(message).toContain("would leave north with 1 person, and it needs at least 2");
  });

  test("is for the worst off of a cohort, whose parts keep their places and their name", async () => {
    const people = [ranks("year", "north south", { count: 4 }), { id: "year (0)", eligible: [] }];
    const instance = { allowUnplaced: true, places: rooms({}, { capacity: 2 }), people };
    const answer = await whyNot(instance, seated("year north, year south 2"), { person: "year" });
    expect([answer.from, answer.moved]).toEqual([undefined, [{ person: "year", from: "north" }]]);
    expect(answer.message).toContain("if 1 of year");
  });

  test("among very many teams is a swap, and takes no solve", async () => {
    const instance = { teams: { size: 2 }, people: times(2400, (index) => ({ id: `p${index}` })) };
    const assignments = instance.people.map(({ id }, index) => ({ person: id, place: `Team ${1 + (index >> 1)}` }));
    const phases = [];
    const onProgress = ({ phase }) => phases.push(phase);
    const answer = await whyNot(instance, { assignments }, { person: "p0", place: "Team 2" }, { onProgress });
    expect([answer, phases]).toMatchObject([{ proven: true, moved: [{ from: "Team 2", to: "Team 1" }] }, []]);
  });

  test("moves nobody just to improve an allocation that was not the best", async () => {
    const instance = { teams: { count: 3 }, people: times(6, (index) => ({ id: `p${index}` })) };
    const assignments = instance.people.map(({ id }, index) => ({ person: id, place: `Team ${index < 5 ? 1 : 2}` }));
    const { moved, message } = await whyNot(instance, { assignments }, { person: "p5", place: "Team 1" });
    expect(moved).toHaveLength(1);
    expect(message).toContain("not proven to be the best");
  });
});

describe("a rule on the person", () => {
  const instance = { places: [...rooms(), { id: "east" }], people: [ranks("Ada", "south east"), ranks("Bea")] };

  test("forbids a place that they did not choose, and the move by hand is told beside it", async () => {
    const answer = await ask(instance, "Ada", "north");
    expect(answer).toMatchObject({ verdict: "not-allowed", moved: [{ person: "Bea", from: "north", to: "south" }] });
    expect(answer.effects.at(-1)).toMatchObject({ name: "average-rank", before: 1, after: 2.5 });
    expect(answer.message).toMatch(
      /^north is not among the places open to Ada. Those are south and east. Ada could be moved to north by hand if/,
    );
  });

  test("forbids a place above the worst cost", async () => {
    const { verdict, message, moved } = await ask({ ...instance, worstCost: 1 }, "Ada", "east");
    expect([verdict, moved]).toEqual(["not-allowed", undefined]);
    expect(message).toBe("east is Ada's 2nd choice, and the rules give nobody a rank or cost above 1.");
  });

  test("may be a pin, whose choices give the default place and the true ranks", async () => {
    const people = [{ id: "Ada", eligible: ["east"], costs: [2] }, ranks("Bea")];
    const pins = [{ person: "Ada", place: "east", eligible: ["south", "east"], costs: [1, 2] }];
    const answer = await ask({ ...instance, people }, "Ada", undefined, { pins });
    expect(answer).toMatchObject({ place: "south", verdict: "not-allowed", moved: [] });
    expect(answer.message).toContain("Ada is pinned to east");
    expect(answer.effects[1]).toMatchObject({ name: "first-choices", before: 1, after: 2, worse: false });
  });
});

test("to leave the person out is not offered as a way to place them", async () => {
  const { verdict, explanation } = await ask(
    { places: rooms({ capacity: 0 }), people: [ranks("Ada"), ranks("Bea")] },
    "Ada",
  );
  expect([verdict, explanation.remedies.map(({ kind }) => kind)]).toEqual(["impossible", ["more-seats"]]);
});

describe("a search that is cut short", () => {
  const places = [...rooms({}, { capacity: 1 }), { id: "east", capacity: 1 }];
  const options = { timeLimitSeconds: 1e-6, signal: AbortSignal.abort() };

  test("is unknown, and never impossible", async () => {
    const instance = generate("classes", 300);
    const result = await solve(instance);
    const [{ id: own }, { id: place }] = result.places;
    const party = result.assignments.flatMap((seat) => (seat.place === own ? seat.person : [])).slice(0, 3);
    const answer = await whyNot({ ...instance, together: [party] }, result, { person: party[0], place }, options);
    expect(answer.verdict).toBe("unknown");
    expect(answer.message).toContain("is not known");
  });

  test("still finds a swap", async () => {
    const people = [ranks("Ada"), ranks("Bea"), ...times(5000, (id) => ranks(`p${id}`, "east"))];
    const instance = { places: places.with(2, { id: "east" }), people };
    const { assignments } = await solve(instance);
    const { person } = assignments.find(({ place }) => place === "south");
    expect(await whyNot(instance, { assignments }, { person }, options)).toMatchObject({
      verdict: "possible",
      proven: true,
    });
  });
});

test.each([
  [{ person: "Adda" }, "Ada south", 'person: is not the id of a person; the nearest is "Ada"'],
  [{ person: "Ada", place: "nort" }, "Ada south", 'place: is not the id of a place; the nearest is "north"'],
  [{ person: "Ada" }, "Ada south", 'place: is required, since "Ada" has no first choice'],
  [{}, "Ada south", "person: is required"],
  [{ person: "Ada", place: "north" }, "Eli south", "result: does not fit this instance: Eli is assigned"],
  [{ person: "Ada", place: "north" }, undefined, "result: has no allocation to ask about"],
])("%j about %s is refused", async (question, seats, message) => {
  const asked = whyNot(
    { places: rooms(), people: [{ id: "Ada" }] },
    seats ? seated(seats) : { status: "unknown" },
    question,
  );
  await expect(asked).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(message) });
});
