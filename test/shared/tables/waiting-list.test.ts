import fc from "fast-check";
import { expect, test } from "vitest";
import { csv, projects as places } from "./class.js";
import { read, readAll } from "./support.js";

const OPTIONS = { allowUnplaced: true, priorityColumn: "priority" };
const PLACES = ["North", "South", "West"];

const classes = fc.record({
  sizes: fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.boolean()), { minLength: 3, maxLength: 3 }),
  rows: fc.array(
    fc.record({
      group: fc.constantFrom("F", "M"),
      priority: fc.constantFrom(1, 1, 1.5, 2, 9),
      order: fc.shuffledSubarray(PLACES),
      pin: fc.constantFrom(...PLACES, ...Array(20).fill(undefined)),
    }),
    { minLength: 3, maxLength: 6 },
  ),
  isBalanced: fc.boolean(),
  optionalPlaces: fc.boolean(),
  hasRanks: fc.boolean(),
});

/** Every valid way to seat as many as can be: each person's place, or nothing, and the total cost. */
function fullestAllocations({ people, places, tolerance }) {
  let ways = [{ seats: [], cost: 0 }];
  for (const { eligible = PLACES, costs, unplacedCost = 0 } of people) {
    ways = ways.flatMap(({ seats, cost }) => [
      { seats: [...seats, undefined], cost: cost + unplacedCost },
      ...eligible.map((place, at) => ({ seats: [...seats, place], cost: cost + (costs?.[at] ?? 0) })),
    ]);
  }
  const isValid = ({ seats }) =>
    places.every(({ id, capacity, minSize = 0, optional }) => {
      const members = people.filter((_, index) => seats[index] === id);
      const women = members.filter(({ group }) => group === "F").length;
      const fits = members.length <= capacity && (members.length >= minSize || (optional && members.length === 0));
      return fits && Math.abs(2 * women - members.length) <= (tolerance ?? Infinity);
    });
  const valid = ways.filter(isValid);
  const placed = ({ seats }) => seats.filter(Boolean).length;
  const most = Math.max(...valid.map(placed));
  return valid.filter((way) => placed(way) === most);
}

test("no cheapest allocation leaves out someone who could have the turn of a person below them", async () => {
  let contested = 0;
  const property = fc.asyncProperty(classes, async ({ sizes, rows, isBalanced, optionalPlaces, hasRanks }) => {
    fc.pre(rows.some(({ order, pin }) => order.length > 0 || pin));
    const wishes = (order) => (hasRanks ? PLACES.map((_, at) => order[at] ?? "") : [order.join("|") || "*"]);
    const people = csv([
      ["id", "group", "priority", "pin", ...(hasRanks ? ["choice 1", "choice 2", "choice 3"] : ["eligible"])],
      ...rows.map(({ group, priority, pin, order }, id) => [`p${id}`, group, priority, pin ?? "", ...wishes(order)]),
    ]);
    const places = csv([
      ["id", "capacity", "min size"],
      ...sizes.map(([capacity, mustFill], at) => [PLACES[at], capacity, mustFill ? capacity : ""]),
    ]);
    const balance = isBalanced ? { tolerance: 0 } : { groupColumn: "none" };
    const instance = await read({ people, places }, { ...OPTIONS, ...balance, optionalPlaces, pinColumn: "pin" });

    const level = (index) => (rows[index].pin ? Infinity : rows[index].priority);
    const isSilent = (index) => hasRanks && !rows[index].pin && rows[index].order.length === 0;
    const ways = fullestAllocations(instance);
    const leftOut = ({ seats }) => [...seats.keys()].filter((index) => !seats[index]);
    const lists = new Set(ways.map((way) => leftOut(way).join()));
    const least = Math.min(...ways.map(({ cost }) => cost));
    if (lists.size > 1) contested++;
    for (const way of ways.filter(({ cost }) => cost === least)) {
      for (const out of leftOut(way)) {
        for (const seated of [...rows.keys()].filter((index) => way.seats[index])) {
          const swapped = leftOut(way).map((index) => (index === out ? seated : index));
          if (level(out) > level(seated)) expect(lists).not.toContain(swapped.sort().join());
          const isRival = level(out) === level(seated) && (!isBalanced || rows[out].group === rows[seated].group);
          if (isRival && isSilent(seated))
            expect(rows[out].pin ? [] : rows[out].order).not.toContain(way.seats[seated]);
        }
      }
    }
    const lowest = Math.min(...[...rows.keys()].map(level));
    if (![...rows.keys()].some(isSilent))
      expect(instance.people.filter((person, index) => level(index) === lowest && person.unplacedCost)).toEqual([]);
  });
  await fc.assert(property, { seed: 10, numRuns: 600 });
  expect(contested).toBeGreaterThan(150);
});

const either = (id: string) => `${id},F,1,North|South,0|10`;
test.each([
  [
    "a chain of moves",
    "North,1,\nSouth,1,\nWest,1,",
    ["a,F,1.01,North|South,10|0", "b,F,1.01,West|North,10|0", "low,F,1,West,0"],
    {},
  ],
  [
    "another place to open",
    "North,4,4\nSouth,4,4",
    [...["a", "b", "c"].map(either), "low,F,1,North,0"],
    { optionalPlaces: true },
  ],
])("a higher priority is seated though it takes %s", async (_, rules, rows, options) => {
  const people = ["id,group,priority,eligible,costs", "high,F,1.01,South,10", ...rows].join("\n");
  const instance = await read({ people, places: `id,capacity,min size\n${rules}` }, { ...OPTIONS, ...options });
  const [best] = fullestAllocations(instance).sort((a, b) => a.cost - b.cost);
  expect([best.seats[0], best.seats.at(-1)]).toEqual(["South", undefined]);
});

const crowd = (count: number, priorityOf: (id: number) => number) =>
  csv([
    ["id", "group", "priority", "choice 1", "choice 2"],
    ...Array.from({ length: count }, (_, id) => [`p${id}`, "all", priorityOf(id), "Radio", "Garden"]),
  ]);

test("a step is as large as one chain of moves, however many people there are", async () => {
  const people = crowd(1000, (id) => 1 + (id % 2));
  const instance = await read({ people, places: places.replaceAll("3", "300") }, OPTIONS);
  expect(instance.people.slice(0, 2).map(({ unplacedCost }) => unplacedCost)).toEqual([undefined, 10]);
});

test("without costs, a step is 1", async () => {
  const people = "id,group,priority\na,x,1\nb,x,50\nc,x,2.5\n";
  const instance = await read({ people, places }, OPTIONS);
  expect(instance.people.map(({ unplacedCost = 0 }) => unplacedCost)).toEqual([0, 2, 1]);
});

test("with nobody to put first, nobody has a cost of being left out", async () => {
  const people = crowd(20, () => 1);
  const instance = await read({ people, places }, OPTIONS);
  expect(instance.people.filter((person) => "unplacedCost" in person)).toEqual([]);
});

test("an empty list of eligible places is refused, unless people may be left out", async () => {
  const contents = { people: "id,group,eligible\nAda,F,Radio\nBea,F,\n", places };
  await expect(read(contents)).rejects.toThrow("is empty");
  const { people, told } = await readAll(contents, { allowUnplaced: true });
  expect([people[1].eligible, told]).toEqual([[], expect.stringContaining('no place is open to "Bea"')]);
});
