import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../../bench/families/random.js";
import { generate } from "../../../bench/families.js";
import { solve } from "../../../solver/index.js";
import { drawOrder, ticketMachine } from "../../../solver/lottery/tickets.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";
import { midSizedInstance } from "../support/mid-sized.js";

/** The same instance with its people, places, groups and lists in another order, and its groups left undeclared if they can be. */
function reordered({ groups, places, people, ...rest }) {
  const random = seededRandom(9);
  const shuffled = (items) => random.shuffle([...items]);
  const isImplied = groups.every((group) => people.some((person) => person.group === group));
  return {
    ...rest,
    ...(!isImplied && { groups: groups.toReversed() }),
    places: shuffled(places),
    people: shuffled(people).map((person) => {
      if (!person.eligible && !person.costs) return person;
      const eligible = person.eligible ?? places.map(({ id }) => id);
      const order = shuffled(eligible.keys());
      return {
        ...person,
        eligible: order.map((i) => eligible[i]),
        costs: person.costs && order.map((i) => person.costs[i]),
      };
    }),
  };
}

const outcomeOf = ({ status, tolerance, cost, costBound, assignments }) => ({
  figures: [status, tolerance, cost, costBound],
  assignments: assignments?.map((assignment) => JSON.stringify(assignment)).sort(),
});

async function expectOrderToPlayNoPart(instance, options) {
  const other = reordered(instance);
  const result = await solve(other, options);
  expect(outcomeOf(result)).toEqual(outcomeOf(await solve(instance, options)));

  const position = (rows) => new Map(rows.map(({ id }, index) => [id, index]));
  const [person, place] = [position(other.people), position(other.places)];
  const lists = [
    result.assignments?.map((entry) => person.get(entry.person) * place.size + place.get(entry.place)),
    result.explanation?.places.map((id) => place.get(id)),
  ];
  for (const list of lists) expect(list).toEqual(list && [...new Set(list)].sort((a, b) => a - b));
}

test.each(["auto", "treewidth", "ilp", "search", "pricing"])(
  "with %s, order changes nobody's place",
  async (algorithm) => {
    const small = fc.sample(smallInstances(ALL_RULES), { seed: 2, numRuns: 80 });
    const larger = Array.from({ length: 10 }, (_, seed) => midSizedInstance(seed, ALL_RULES));
    for (const [seed, instance] of [...small, ...larger].entries())
      await expectOrderToPlayNoPart(instance, { algorithm, seed });
  },
);

test.each([
  ["near-tree", "feedback-edge"],
  ["few-places", "few-places"],
  ["twins", "neighborhood-diversity"],
  ["two-groups", "two-groups"],
  ["city-cost", "auto"],
  ["city-fairest", "auto"],
])("nor in %s with %s", async (family, algorithm) => {
  await expectOrderToPlayNoPart(generate(family, 3000, 1), { algorithm, seed: -7 });
});

test("of equal reasons why there is no allocation, the input's first is told at every seed", async () => {
  const places = ["a", "b", "c"].map((id) => ({ id, capacity: 0 }));
  const people = places.map(({ id }) => ({ id, group: "g", eligible: [id] }));
  for (let seed = 0; seed < 10; seed++)
    expect((await solve({ places, people }, { seed })).explanation.places).toEqual(["a"]);
});

test("names that share a ticket are still in an order of their own", () => {
  const names = Array.from({ length: 300_000 }, (_, i) => `S${i * 104_729}`);
  expect(new Set(names.map(ticketMachine(1, "people"))).size).toBeLessThan(names.length);
  const drawn = (list) =>
    Array.from(
      drawOrder(1, "people", list.length, (i) => list[i]),
      (i) => list[i],
    ).join();
  expect(drawn(names.toReversed()) === drawn(names)).toBe(true);
});

test("seeds that share their low bits, or differ in sign, are different draws", () => {
  const seeds = [0, -1, 1, 2 ** 32, -(2 ** 32), 2 ** 32 + 1, 2 ** 32 - 1, 2 ** 52];
  expect(new Set(seeds.map((seed) => drawOrder(seed, "people", 30, String).join())).size).toBe(seeds.length);
});

test("every order of four neighbouring names is about as likely over consecutive seeds", () => {
  const seen = new Map();
  for (let seed = 0; seed < 24_000; seed++) {
    const order = drawOrder(seed, "people", 4, (i) => `S000${i}`).join();
    seen.set(order, (seen.get(order) ?? 0) + 1);
  }
  const chiSquared = [...seen.values()].reduce((sum, times) => sum + (times - 1000) ** 2 / 1000, 0);
  // With 23 degrees of freedom, chance exceeds this once in a thousand.
  expect([seen.size, chiSquared < 49.7]).toEqual([24, true]);
});
