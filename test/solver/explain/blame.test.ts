import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../../solver/index.js";
import { exhaustive } from "../support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";
import { cohorts } from "./support.js";

const LOOSENED = {
  tolerance: { tolerance: 99 },
  capacity: { capacity: undefined },
  minSize: { minSize: undefined },
  quotas: { quotas: undefined },
};

function blamedBy({ kind, message }) {
  if (kind === "crowding") return message.includes("at any tolerance") ? ["capacity"] : ["capacity", "tolerance"];
  return [
    { capacity: "capacity", "minimum-size": "minSize" }[kind] ?? (kind.startsWith("quota") ? "quotas" : "tolerance"),
  ];
}

test("without any one kind of rule that an explanation blames, the rest of those that it counts can be kept", async () => {
  const kinds = new Set();
  const drawn = fc.sample(smallInstances({ ...ALL_RULES, costs: false }, { places: 3, people: 5 }), {
    seed: 4,
    numRuns: 1500,
  });
  for (const small of drawn) {
    // Quotas are what makes a count take in a second kind of rule, so here most places have one.
    const { quotas } = small.places.find((place) => place.quotas) ?? {};
    const instance = { ...small, places: small.places.map((place, v) => ({ ...(v > 0 && { quotas }), ...place })) };
    const { explanation } = await solve(instance);
    if (!explanation || explanation.kind === "exhaustive-search") continue;
    const blamed = blamedBy(explanation);
    const counted = explanation.message.includes("quota") ? [...blamed, "quotas"] : blamed;
    for (const rule of blamed) {
      const dropped = Object.keys(LOOSENED).filter((other) => other === rule || !counted.includes(other));
      const places = instance.places.map((place) =>
        Object.assign({ ...place }, ...dropped.map((name) => LOOSENED[name])),
      );
      expect(exhaustive({ ...instance, places }), JSON.stringify({ instance, explanation })).toBeDefined();
    }
    kinds.add(explanation.kind);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(["capacity", "minimum-size", "crowding", "imbalance"]));
});

test.each([
  [
    "a quota that too few can fill, not the seats that it takes",
    ["a", "b"].map((id) => ({ id, capacity: 2, quotas: { rare: { min: 1 } } })),
    cohorts(["common", 3, "a", "b"], ["rare", 1, "a", "b"]),
    "a and b must take at least 2 people in group rare to meet their quotas, but only 1 can go to them",
  ],
  [
    "such a quota also where only a cut finds it",
    [...["a", "b"].map((id) => ({ id, capacity: 2, quotas: { rare: { min: 1 } } })), { id: "c", capacity: 1 }],
    cohorts(["common", 3, "a", "b", "c"], ["rare", 1, "a", "b"], ["rare", 1, "c"]),
    "a and b must take at least 2 people in group rare to meet their quotas, but only 1 can go to them",
  ],
  [
    "missing seats that only a cut finds, not a tolerance that no value would satisfy",
    [{ id: "a", capacity: 1 }, { id: "b", capacity: 1 }, { id: "c" }],
    cohorts(["common", 3, "a", "b"], ["common", 9, "c"], ["rare", 1, "b", "c"]),
    "a and b must take at least 3 people who can go nowhere else, but their capacities add up to 2",
  ],
  [
    "capacity and quotas, not a tolerance that plays no part",
    [
      { id: "a", capacity: 2 },
      { id: "b", quotas: { common: { max: 1 } } },
    ],
    cohorts(["common", 4, "a", "b"]),
    "a and b must take at least 4 people in group common, but at any tolerance their capacities and quotas leave room for only 3 of that group",
  ],
])("it blames %s", async (_, places, people, message) => {
  for (const tolerance of [1, "min"])
    expect((await solve({ tolerance, places, people })).explanation.message).toBe(message);
});
