import { describe, expect, test } from "vitest";
import { needsTallies } from "../../../shared/instance/compact.js";
import { readInstance } from "../../../shared/instance/read.js";
import { readOptions } from "../../../shared/options.js";
import { relaxationsOf } from "../../../solver/explain/relaxations.js";
import { tiesCertificate } from "../../../solver/explain/ties/index.js";
import { solve, verify } from "../../../solver/index.js";
import { Conductor } from "../../../solver/plan/conductor.js";
import { Decision } from "../../../solver/plan/decide.js";
import { atTolerance, merge } from "../../../solver/problem/merge.js";
import { hasAllocation } from "../support/every-allocation.js";
import { seeds } from "../support/rules.js";
import { mixedTallies } from "../support/tallies.js";
import { edited, withOnly } from "./support.js";

const explanationOf = async (instance) => (await solve(instance)).explanation;

/** The instance with only the rules that are named, down to the entries of its lists. */
function named(instance, explanation) {
  const entries = (list) => [list, explanation[list]?.map((index) => instance[list][index])];
  return {
    ...withOnly(instance, explanation.rules),
    ...Object.fromEntries(["limits", "balance", "together", "apart"].map(entries)),
  };
}

test("with all rules mixed, what is named conflicts, every count is checked again, and every remedy works", async () => {
  const seen = new Set();
  for (const seed of seeds(400)) {
    const instance = mixedTallies(seed);
    if (hasAllocation(instance)) {
      expect(tiesCertificate(readInstance(instance).compact), `seed ${seed}`).toBeUndefined();
      continue;
    }
    const explanation = await explanationOf(instance);
    const { kind, attribute, who, remedies = [], smallestTolerance: least } = explanation;
    for (const what of [kind, attribute && "attribute", who && "who", least && "smallestTolerance"]) seen.add(what);
    expect(hasAllocation(named(instance, explanation)), `seed ${seed}`).toBe(false);
    expect(verify(instance, { explanation }).valid, `seed ${seed}`).toBe(kind !== "exhaustive-search");
    for (const remedy of remedies) {
      seen.add(remedy.kind);
      expect(hasAllocation(edited(instance, remedy.edits)), `seed ${seed}, ${remedy.kind}`).toBe(true);
    }
    const worksAt = (tolerance) => hasAllocation({ ...instance, tolerance });
    if (least) expect([least - 1, least].map(worksAt), `seed ${seed}`).toEqual([false, true]);
  }
  expect([...seen]).toEqual(
    expect.arrayContaining([
      ...["together-and-apart", "too-many-together", "too-many-apart", "exhaustive-search"],
      ...["attribute", "who", "smallestTolerance"],
      ...["more-seats", "wider-limit", "wider-tolerance", "allow-unplaced"],
    ]),
  );
});

test("each relaxation is one flow, and has an allocation where the instance has", async () => {
  for (const seed of seeds(200)) {
    const instance = mixedTallies(seed);
    if (!hasAllocation(instance)) continue;
    for (const { relaxed } of relaxationsOf(readInstance(instance).compact)) {
      const decision = new Decision(atTolerance(merge(relaxed), relaxed.tolerance), new Conductor(readOptions()));
      await decision.pursue("thorough");
      expect([needsTallies(relaxed), decision.refutation], `seed ${seed}`).toEqual([false, undefined]);
    }
  }
});

const NAMES = ["Ada", "Bea", "Cleo", "Finn", "Gus", "Hal", "Ida", "Jo"];
const roster = (...own) => NAMES.map((id, index) => ({ id, ...own[index] }));
const sets = (text) => text.split(", ").map((set) => set.split(" "));
const rooms = (rules) => ["north", "south", "west"].map((id) => ({ id, ...rules }));
const only = (...eligible) => ({ eligible });
const sex = (value, own) => ({ attributes: { sex: value }, ...own });

const CASES = {
  chain: {
    teams: { count: 2 },
    people: roster(),
    together: sets("Ada Finn, Finn Gus, Gus Cleo, Ada Bea, Bea Cleo"),
    apart: sets("Ada Hal Cleo"),
  },
  clique: {
    teams: { count: 2 },
    people: roster(),
    apart: sets("Ada Jo, Ada Bea, Bea Cleo, Finn Ada"),
    together: sets("Cleo Finn, Hal Ida"),
  },
  scattered: {
    places: rooms(),
    people: roster(only("north", "south"), only("north"), {}, only("south")),
    together: sets("Ada Bea Cleo Finn"),
  },
  large: { places: rooms({ capacity: 3 }), people: roster(), together: sets("Ada Bea Cleo Finn") },
  some: {
    teams: { count: 2 },
    people: roster(sex("F"), {}, sex("F")),
    together: sets("Ada Bea, Bea Cleo"),
    limits: [{ who: { sex: "F" }, max: 1 }],
  },
  attribute: {
    places: rooms(),
    people: roster(sex("F", only("north")), sex("F", only("north")), sex("M", only("south"))),
    balance: [{ attribute: "sex", measure: "max-min", tolerance: 1 }],
  },
  who: { places: rooms(), people: roster(sex("F"), sex("F")), limits: [{ who: { sex: "F" }, min: 1 }] },
};

test.each([
  [CASES.chain, "Ada and Bea must be together, Bea and Cleo too, but Ada and Cleo must be apart"],
  [{ ...CASES.chain, apart: sets("Ada Cleo, Gus Finn") }, "Gus and Finn must be both together and apart"],
  [
    { ...CASES.chain, together: seeds(7).map((index) => NAMES.slice(index, index + 2)), apart: sets("Ada Jo") },
    "Ada and Bea must be together, Bea and Cleo too, and so on through 4 more to Jo, but Ada and Jo must be apart",
  ],
  [
    { teams: { count: 4 }, people: roster(), apart: [NAMES.slice(0, 5)] },
    "Ada, Bea, Cleo, Finn and Gus must be apart, but there are only 4 teams",
  ],
  [
    {
      places: rooms(),
      people: roster({}, only("north"), only("north", "west"), only("west")),
      apart: sets("Ada Bea Cleo Finn"),
    },
    "Bea, Cleo and Finn must be apart, but they can go only to north and west",
  ],
  [
    CASES.clique,
    "Ada, Bea and Cleo must be apart, but there are only 2 teams, given that Cleo and Finn must be together",
  ],
  [CASES.scattered, "Bea and Finn must be together, but have no eligible place in common"],
  [
    {
      places: rooms(),
      worstCost: 1,
      people: roster({ costs: [1, 2, 3] }, { costs: [3, 1, 1] }),
      together: sets("Ada Bea"),
    },
    "with no rank or cost above 1, Ada and Bea must be together, but have no eligible place in common",
  ],
  [CASES.large, "Ada, Bea, Cleo and Finn must be together, but the largest place holds 3 people"],
  [
    {
      places: rooms(),
      limits: [{ id: "Oak", max: 1, places: ["west"] }],
      people: roster(only("west")),
      together: sets("Ada Bea"),
    },
    "Ada and Bea must be together, but west, the only place open to them all, holds 1 person under the limit for Oak",
  ],
  [
    CASES.some,
    "among people with sex F, Ada and Cleo must be together, but the largest team holds 1 of them under the limit on people with sex F (limits[0])",
  ],
  [
    CASES.attribute,
    "by sex, north must take at least 2 people in group F who can go nowhere else, and none in group M can go to it: that is a gap of 2, but its tolerance is 1",
  ],
  [
    CASES.who,
    "among people with sex F, counting the limit on people with sex F (limits[0]), north, south and west must take at least 3 people to meet their minimum sizes, but only 2 can go to them",
  ],
])("the message of count %#", async (instance, message) => {
  expect((await explanationOf(instance)).message).toBe(message);
});

const graded = (...grades) => grades.map((grade, index) => ({ id: NAMES[index], attributes: { grade } }));

test.each([
  [
    "a ring of five who are apart, in two teams",
    {
      teams: { count: 2 },
      people: roster(),
      apart: sets("Hal Ida, Ada Bea, Bea Cleo, Cleo Finn, Jo Ada, Finn Gus, Gus Ada"),
    },
    "every possibility was ruled out, and no allocation keeps all of these: Ada and Bea apart; Bea and Cleo apart; Cleo and Finn apart; Finn and Gus apart; Gus and Ada apart",
    ["leave 1 person without a place"],
  ],
  [
    "a mean that a tie spoils",
    {
      places: rooms(),
      limits: [{ max: 2 }],
      people: graded(50, 53, 60, 60, 67, 70),
      balance: [{ attribute: "grade", measure: "mean", tolerance: 0.25 }],
      together: sets("Cleo Finn, Ada Gus"),
    },
    "every possibility was ruled out, and no allocation keeps all of these: limits[0]; the balance of average grade within 0.25; Ada and Gus together",
    ["set the maximum of limits[0] to 4", "set the tolerance of grade to 1.5", "leave 4 people without a place"],
  ],
  [
    "nobody alone, and two apart",
    { ...CASES.who, limits: [{ max: 7 }, { who: { sex: "F" }, min: 2, orNone: true }], apart: sets("Ada Bea, Hal Jo") },
    "every possibility was ruled out, and no allocation keeps all of these: the limit on people with sex F (limits[1]); Ada and Bea apart",
    ["set the minimum of the limit on people with sex F (limits[1]) to 1", "leave 2 people without a place"],
  ],
  [
    "a worst cost that leaves too little choice",
    {
      places: rooms(),
      worstCost: 1,
      people: graded(1, 2).map((own, index) => ({ ...own, costs: [index ? 4 : 1, index ? 1 : 3, 9] })),
      balance: [{ attribute: "grade", measure: "mean", tolerance: 0 }],
    },
    "every possibility was ruled out, and no allocation keeps all of these: the worst rank or cost; the balance of average grade within 0",
    ["set the tolerance of grade to 0.5", "allow a rank or cost of up to 3"],
  ],
])("without a count, a few rules are named: %s", async (_, instance, message, remedies) => {
  const explanation = await explanationOf(instance);
  expect([explanation.message, explanation.remedies.map((remedy) => remedy.message)]).toEqual([message, remedies]);
});

test("a change that would only mend the conflict that is told is no remedy", async () => {
  const { attribute, remedies } = await explanationOf({ ...CASES.attribute, limits: [{ who: { sex: "M" }, max: 0 }] });
  expect([attribute, remedies.map(({ kind }) => kind)]).toEqual(["sex", ["allow-unplaced"]]);
});

test.each(["chain", "clique", "scattered", "large"])(
  "with allowUnplaced, the count on %s holds just where it binds those who must be placed",
  async (name) => {
    const { people, together = [] } = CASES[name];
    const isFollower = (id) => together.some((set) => set.indexOf(id) > 0) && !together.some(([first]) => first === id);
    const free = { ...CASES[name], allowUnplaced: true };
    const bound = { ...free, people: people.map((own) => ({ ...own, mustBePlaced: !isFollower(own.id) })) };
    const explanation = await explanationOf(bound);
    expect(explanation.kind).toBe((await explanationOf(CASES[name])).kind);
    expect(verify(free, { explanation }).faults[0]).toContain("proves nothing");
  },
);

test("one who must be placed binds those who are tied to them", async () => {
  const people = ["Ada", "Bea", "Cleo"].map((id) => ({ id, mustBePlaced: id === "Cleo" }));
  const ties = { together: sets("Ada Bea, Bea Cleo"), apart: sets("Ada Bea") };
  const explanation = await explanationOf({ allowUnplaced: true, teams: { count: 2 }, people, ...ties });
  expect(explanation).toMatchObject({ kind: "together-and-apart", people: ["Ada", "Bea"], together: [0, 1] });
});

describe("verify refuses a count", () => {
  test.each([
    ["chain", "with a link missing", {}, { together: [3] }, "must name sets of together that join its people"],
    ["chain", "whose ends need not be apart", { apart: sets("Ada Hal") }, {}, "must name a set of apart"],
    ["chain", "where people may be unplaced", { allowUnplaced: true }, {}, "proves nothing"],
    ["chain", "of one person twice", {}, { people: ["Ada", "Ada"] }, "two or more different people"],
    ["chain", "with a set that there is not", {}, { apart: [1] }, "apart[1], which is not a set"],
    ["clique", "with two who need not be apart", {}, { together: [] }, "part each two of its people"],
    ["clique", "that leaves out a team", { teams: { count: 3 } }, {}, "and Team 3 is one"],
    ["scattered", "that overlooks a place", { people: roster() }, {}, "and north is one"],
    ["large", "that overlooks seats", { places: rooms({ capacity: 4 }) }, {}, "available as 3, but it is 4"],
    ["some", "that counts others too", {}, { people: ["Ada", "Bea"] }, "of those that it counts"],
    ["attribute", "of an attribute that is not balanced", { balance: [] }, {}, "not an attribute whose counts"],
    ["who", "that holds others to the limit", {}, { who: { sex: "M" } }, "required as 3, but it is 0"],
    ["who", "that holds everyone to the limit", {}, { who: undefined }, "required as 3, but it is 0"],
    ["who", "that holds some to everyone's minimum", { limits: [{ min: 1 }] }, {}, "required as 3, but it is 0"],
  ])("on %s %s", async (name, _, rules, claims, fault) => {
    const explanation = { ...(await explanationOf(CASES[name])), ...claims };
    expect(verify({ ...CASES[name], ...rules }, { explanation }).faults[0]).toContain(fault);
  });
});
