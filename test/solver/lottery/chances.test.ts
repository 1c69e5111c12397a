import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../../../shared/options.js";
import { solve } from "../../../solver/index.js";

const DRAWS = 240;
/** In standard deviations. The seeds are fixed, so a test that passes once always does. */
const STRAY = 4;
const WITH_EVERY_RULE = ["auto", "treewidth", "ilp", "search", "pricing"];

/** Over consecutive seeds, each of `ids` has the given chance of `place`. */
async function expectChances(instance, algorithm, ids, place, chance, firstSeed = 0) {
  const wins = Object.fromEntries(ids.map((id) => [id, 0]));
  for (let seed = firstSeed; seed < firstSeed + DRAWS; seed++) {
    const { assignments } = await solve(instance, { algorithm, seed });
    for (const { person, place: given, count = 1 } of assignments) {
      if (given === place && person in wins)
        wins[person] += count / (instance.people.find(({ id }) => id === person).count ?? 1);
    }
  }
  const spread = STRAY * Math.sqrt(DRAWS * chance * (1 - chance));
  expect(Object.entries(wins).filter(([, won]) => Math.abs(won - DRAWS * chance) > spread)).toEqual([]);
}

const named = (people) => people.map((person, p) => ({ id: `pupil-000${p}`, group: "pupils", ...person }));
const idsOf = (people) => people.map(({ id }) => id);
const ranking = (...eligible) => ({ eligible, costs: eligible.map((_, rank) => rank + 1) });
const times = (count, person) => Array(count).fill(person);

/** Radio takes exactly two pupils by balance alone, and nobody can go to `shut`: rules that every algorithm supports. */
const byBalance = (pupils) => ({
  tolerance: 20,
  places: [
    { id: "radio", tolerance: 0 },
    { id: "bridge" },
    { id: "garden" },
    { id: "shut", tolerance: 0 },
    { id: "locked", tolerance: 0 },
  ],
  people: [...pupils, { id: "tutors", group: "staff", count: 2, eligible: ["radio"] }],
});

describe.each(["auto", ...ALGORITHMS])("%s", (algorithm) => {
  test.each([
    ["the same in every way", times(6, { eligible: ["radio", "bridge"] })],
    [
      "alike but for places that they never get",
      [[], [], [], ["shut"], ["locked"], ["shut", "locked"]].map((more) => ({
        eligible: ["radio", "bridge", ...more],
      })),
    ],
    [
      "alike but for where they go otherwise",
      [...times(5, { eligible: ["radio", "bridge"] }), { eligible: ["radio", "garden"] }],
    ],
  ])("gives equal chances to people who are %s", async (_, lists) => {
    const pupils = named(lists);
    await expectChances(byBalance(pupils), algorithm, idsOf(pupils), "radio", 1 / 3);
  });

  test("gives equal places equal chances", async () => {
    const places = ["a", "b", "c"].map((id) => ({ id }));
    const instance = { tolerance: 1, groups: ["pupils", "staff"], places, people: named([{}]) };
    await expectChances(instance, algorithm, idsOf(instance.people), "a", 1 / 3);
  });
});

describe.each(WITH_EVERY_RULE)("%s, with costs and capacities,", (algorithm) => {
  const places = [
    { id: "radio", capacity: 2 },
    { id: "bridge", capacity: 4 },
    { id: "garden" },
    { id: "pond" },
    { id: "shut", capacity: 0 },
  ];
  test.each([
    [
      "a third choice",
      [
        ...times(3, ranking("radio", "bridge", "garden")),
        ranking("radio", "bridge"),
        ranking("radio", "bridge", "pond"),
        ranking("shut", "radio", "bridge"),
      ],
    ],
    [
      "a second choice with room",
      [...times(4, ranking("radio", "bridge")), ranking("radio", "garden"), ranking("radio", "pond", "garden")],
    ],
    [
      "a third choice, at fractional costs",
      [4, 4, 4, 4, 5, 6].map((third) => ({ eligible: ["radio", "bridge", "pond"], costs: [Math.E, Math.PI, third] })),
    ],
    [
      "a group that no rule tells apart",
      [...times(5, ranking("radio", "bridge")), { ...ranking("radio", "bridge"), group: "guests" }],
    ],
    ["being in a cohort", [{ ...ranking("radio", "bridge"), count: 5 }, ranking("radio", "bridge", "pond")]],
  ])("favours nobody for %s", async (_, lists) => {
    const people = named(lists);
    await expectChances({ tolerance: 20, places, people }, algorithm, idsOf(people), "radio", 1 / 3);
  });
});

describe("beside rules on attributes and ties,", () => {
  const places = [{ id: "radio", capacity: 4 }, { id: "bridge" }, { id: "garden" }, { id: "pond" }];
  const boys = [1, 2].map((boy) => ({ id: `boy-${boy}`, attributes: { sex: "M" }, ...ranking("radio", "pond") }));
  const rules = { places, limits: [{ who: { sex: "F" }, places: ["radio"], max: 2 }], together: [idsOf(boys)] };
  test.each([
    ["nothing", times(6, ranking("radio", "bridge"))],
    ["a third choice", [...times(4, ranking("radio", "bridge")), ...times(2, ranking("radio", "bridge", "pond"))]],
    ["a second choice with room", [...times(5, ranking("radio", "bridge")), ranking("radio", "garden")]],
    ["being in a cohort", [{ ...ranking("radio", "bridge"), count: 5 }, ranking("radio", "garden")]],
  ])("chances are equal for those who differ in %s", async (_, lists) => {
    const girls = named(lists.map((list) => ({ ...list, group: undefined, attributes: { sex: "F" } })));
    await expectChances({ ...rules, people: [...girls, ...boys] }, "auto", idsOf(girls), "radio", 1 / 3);
  });

  test("and for those whom ties name alike", async () => {
    const people = named(times(6, ranking("radio", "bridge")));
    const together = [0, 2, 4].map((first) => idsOf(people.slice(first, first + 2)));
    await expectChances({ places, people, together }, "auto", idsOf(people), "radio", 2 / 3);
    await expectChances({ places, people, apart: together }, "auto", idsOf(people), "radio", 1 / 2);
  });
});

test("chances are equal at each of several contested places", async () => {
  const places = [{ id: "radio", capacity: 1 }, { id: "bridge", capacity: 2 }, { id: "garden" }, { id: "pond" }];
  const people = named([...times(5, ranking("radio", "bridge", "garden")), ranking("radio", "bridge", "pond")]);
  await expectChances({ places, people }, "auto", idsOf(people), "radio", 1 / 6);
  await expectChances({ places, people }, "auto", idsOf(people), "bridge", 2 / 6);
});

test("a lone person has the chance of each of a cohort of billions", async () => {
  const places = [{ id: "radio", capacity: 3e9 }, { id: "bridge" }];
  const people = named([ranking("radio", "bridge"), { ...ranking("radio", "bridge"), count: 9e9 - 1 }]);
  await expectChances({ places, people }, "auto", idsOf(people), "radio", 1 / 3);
});

test.each([-DRAWS, 2 ** 32 - DRAWS / 2, 2 ** 53 - DRAWS - 1])("seeds from %i are as good", async (firstSeed) => {
  const pupils = named(times(6, { eligible: ["radio", "bridge"] }));
  await expectChances(byBalance(pupils), "auto", idsOf(pupils), "radio", 1 / 3, firstSeed);
});
