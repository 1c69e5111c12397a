import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { examine } from "../../bench/answers.js";
import { baseline } from "../../bench/baseline/baseline.js";
import { modelOf } from "../../bench/baseline/model.js";
import { TooLarge } from "../../bench/baseline/size.js";
import { STYLES } from "../../bench/baseline/style.js";
import { generate } from "../../bench/families.js";
import { MEASURES } from "../../shared/instance/schema.js";
import { withPlaces } from "../../shared/instance/teams.js";
import { checkAllocation } from "../../solver/verify/allocation.js";
import { ALL_RULES, smallInstances } from "../solver/support/instances.js";

/** Each gives the fields that switch one rule on. */
const RULES = [
  () => ({ evenSizes: true }),
  () => ({ worstCost: "min" }),
  () => ({ worstCost: 5 }),
  ({ places }) => ({ places: places.map((place) => ({ ...place, minSize: 2, optional: true })) }),
  ({ places }) => ({ limits: [{ places: places.slice(0, 2).map(({ id }) => id), max: 3, pooled: true }] }),
  () => ({ limits: [{ min: 2, orNone: true }] }),
  ({ people }) => ({ people: people.map((person, p) => ({ ...person, previous: `v${p % 4}` })) }),
  ({ people }) => ({ allowUnplaced: true, people: people.map((person, p) => ({ ...person, unplacedCost: p % 2 })) }),
];

/** Those who may have ties, in the order given. */
const singles = (people) => people.filter(({ count = 1 }) => count === 1).map(({ id }) => id);
const balancing =
  (rule) =>
  ({ balance = [] }) => ({ balance: [...balance, rule] });

const ATTRIBUTE_RULES = [
  ...MEASURES.map((measure) => balancing({ attribute: measure, measure })),
  balancing({ attribute: "grade", measure: "mean", tolerance: 1.5 }),
  balancing({ attribute: "age", measure: "mean" }),
  () => ({ limits: [{ who: { proportional: 0 }, min: 2, orNone: true }] }),
  ({ people }) => ({ together: [singles(people).slice(0, 2)] }),
  ({ people }) => ({ apart: [singles(people).slice(-2)] }),
  ({ people }) => ({
    people: people.map((person) => ({
      ...person,
      friends: singles([person]).flatMap((id) =>
        singles(people)
          .filter((other) => other !== id)
          .slice(-2),
      ),
    })),
  }),
];

/** The third person has none. */
function attributesOf(p) {
  return p === 2
    ? {}
    : { "max-min": p % 2, "margin-of-victory": p, proportional: p >> 1, grade: 2 * p, age: p ** 2 / 3 };
}

function mixedInstances(rules) {
  return fc
    .tuple(smallInstances(ALL_RULES, { places: 3, people: 4 }), rules)
    .map(([given, chosen]) => {
      const instance = { ...given };
      if (chosen.some((rule) => ATTRIBUTE_RULES.includes(rule)))
        instance.people = given.people.map((person, p) => ({ ...person, attributes: attributesOf(p) }));
      for (const rule of chosen) Object.assign(instance, rule(instance));
      return instance;
    })
    .filter(({ people }) => people.length > 0);
}

/** All ways to send up to `count` people to `places`. */
function spreads(person, count, [place, ...others]) {
  if (place === undefined) return [[]];
  return Array.from({ length: count + 1 }, (_, here) =>
    spreads(person, count - here, others).map((rest) => (here > 0 ? [{ person, place, count: here }, ...rest] : rest)),
  ).flat();
}

/** The objectives of the best of all allocations that the verifier accepts. */
function bestOf(instance) {
  const { people, places, tolerance } = instance;
  let allocations = [[]];
  for (const { id, count = 1, eligible = places.map(({ id }) => id) } of people) {
    allocations = allocations.flatMap((some) => spreads(String(id), count, eligible).map((more) => [...some, ...more]));
  }
  const differences = (a, b) =>
    a.map(({ name, value }, i) => (name === "smallest-size" ? -1 : 1) * (value - b[i].value));
  return allocations
    .map((assignments) => checkAllocation(instance, assignments, tolerance === "min" ? undefined : tolerance))
    .flatMap(({ faults, objectives }) => (faults.length === 0 ? [objectives] : []))
    .sort((a, b) => differences(a, b).find(Boolean) ?? 0)[0];
}

describe.each(STYLES)("the %s baseline", (style) => {
  async function expectBest(instance) {
    const { summary, faults } = examine(instance, await baseline(instance, "HiGHS", 30, style));
    const best = bestOf(withPlaces(instance));
    expect(faults).toEqual([]);
    expect(summary, JSON.stringify(instance)).toMatchObject({
      status: best ? "optimal" : "infeasible",
      ...(best && { objectives: best.map(({ name, value }) => ({ name, value: expect.closeTo(value) })) }),
    });
  }

  test.each([
    ["the rules of seats", fc.subarray(RULES)],
    ["attributes and ties", fc.subarray([...RULES, ...ATTRIBUTE_RULES], { minLength: 2, maxLength: 7 })],
  ])("agrees with exhaustive search, with %s mixed at random", async (_, rules) => {
    for (const instance of fc.sample(mixedInstances(rules), { seed: 5, numRuns: 120 })) await expectBest(instance);
  });

  test("makes even teams of people without groups", () =>
    expectBest({ teams: { size: 3 }, people: [{ id: 1, count: 5 }, { id: 2 }, { id: 3 }] }));
});

test.each([
  ["textbook", "city", { columns: 2518, integer: 2518, rows: 590, terms: 10090 }],
  ["tuned", "city", { columns: 254, integer: 9, rows: 94, terms: 771 }],
  ["tuned", "oversubscribed", { columns: 3009, integer: 9, rows: 545, terms: 8036 }],
  ["tuned", "projects", { columns: 5012, integer: 5012, rows: 5893, terms: 30530 }],
  ["tuned", "teams", { columns: 29903, integer: 29903, rows: 5395, terms: 208002 }],
  ["tuned", "classes", { columns: 9631, integer: 9631, rows: 10581, terms: 119918 }],
  ["tuned", "city-attributes", { columns: 2545, integer: 2545, rows: 778, terms: 12966 }],
  ["tuned", "late-changes", { columns: 2290, integer: 9, rows: 552, terms: 6879 }],
])("the %s model of %s does not change, so that figures stay comparable", (style, family, size) => {
  const { columns, rows } = modelOf(generate(family, 500, 2), style).program;
  expect({
    columns: columns.length,
    integer: columns.filter(({ integer }) => integer).length,
    rows: rows.length,
    terms: rows.flatMap(({ terms }) => terms).length,
  }).toEqual(size);
});

test("a model that would exhaust the memory is not begun", () => {
  expect(() => modelOf(generate("teams", 20_000), "tuned")).toThrow(TooLarge);
});
