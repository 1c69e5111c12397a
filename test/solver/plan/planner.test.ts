import { expect, test } from "vitest";
import { generate } from "../../../bench/families.js";
import { analyze, solve } from "../../../solver/index.js";

const algorithmsOf = ({ steps }) => steps.map(({ algorithm }) => algorithm);

function sideBySide(instances) {
  const renamed = instances.map(({ places, people }, i) => ({
    places: places.map((place) => ({ ...place, id: `${i}-${place.id}` })),
    people: people.map((person) => ({
      ...person,
      id: `${i}-${person.id}`,
      eligible: person.eligible.map((id) => `${i}-${id}`),
    })),
  }));
  return {
    ...instances[0],
    places: renamed.flatMap(({ places }) => places),
    people: renamed.flatMap(({ people }) => people),
  };
}

/** Three places at tolerance 0 and one person of each group, with no place in common. */
const KNOT = {
  places: ["a", "b", "c"].map((id) => ({ id, tolerance: 0 })),
  people: [
    { id: "p0", group: "g0", eligible: ["a", "b"] },
    { id: "p1", group: "g1", eligible: ["b", "c"] },
    { id: "p2", group: "g2", eligible: ["a", "c"] },
  ],
};

test.each([
  ["city", "search"],
  ["sparse", "search"],
  ["tight", "search"],
  ["city-fairest", "search"],
  ["city-cost", "pricing"],
  ["two-groups", "two-groups"],
])("%s is solved by %s, and the analysis foresees it", async (family, algorithm) => {
  const instance = generate(family, 10_000, 2);
  const result = await solve(instance);
  expect(result.status).toBe("optimal");
  expect(algorithmsOf(result)).toContain(algorithm);
  expect(algorithmsOf(result)).not.toContain("ilp");
  const analysis = analyze(instance);
  expect(analysis.structure).toEqual(result.structure);
  expect(analysis.plan.map((line) => line.algorithm)).toContain(algorithm);
});

test("thousands of small components with costs need no model", async () => {
  const instance = sideBySide(Array.from({ length: 2000 }, (_, seed) => generate("tight", 9, seed)));
  for (const [p, person] of instance.people.entries())
    person.costs = person.eligible.map((_, i) => (p * 7 + i * i * 3) % 10);
  const result = await solve(instance, { relativeGap: 0 });
  expect(result).toMatchObject({ status: "optimal", costBound: result.cost });
  expect(algorithmsOf(result)).not.toContain("ilp");
});

test.each(["near-tree", "few-places", "twins", "city", "sparse"])(
  "a conflict inside %s is narrowed to the places at fault",
  async (family) => {
    const instance = generate(family, 5000, 1);
    const bridge = { id: "bridge", group: "g0", eligible: ["a", instance.places[0].id] };
    const result = await solve({
      ...instance,
      places: [...instance.places, ...KNOT.places],
      people: [...instance.people, ...KNOT.people, bridge],
    });
    expect(result.status).toBe("infeasible");
    expect(["a", "b", "c"]).toEqual(expect.arrayContaining(result.explanation.places));
  },
);

test("the smallest tolerance is suggested, and works", async () => {
  const instance = { ...generate("city", 10_000, 1), tolerance: 0 };
  const { explanation } = await solve(instance);
  const statusAt = async (tolerance) => (await solve({ ...instance, tolerance })).status;
  expect(await statusAt(explanation.smallestTolerance)).toBe("optimal");
  expect(await statusAt(explanation.smallestTolerance - 1)).toBe("infeasible");
});

test("no tolerance is suggested where none helps", async () => {
  const people = [{ id: "class", group: "arts", count: 3 }];
  for (const tolerance of [0, "min"]) {
    const { explanation } = await solve({ tolerance, places: [{ id: "north", capacity: 2 }], people });
    expect(explanation).toMatchObject({ kind: "capacity", required: 3, available: 2 });
    expect(explanation).not.toHaveProperty("smallestTolerance");
  }
});
