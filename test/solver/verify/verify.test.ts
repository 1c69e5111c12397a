import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkAllocation } from "../../../solver/verify/allocation.js";
import { verify } from "../../../solver/verify/verify.js";
import { exhaustive } from "../support/exhaustive.js";
import { ALL_RULES, smallInstances } from "../support/instances.js";

const instance = {
  tolerance: 1,
  places: [
    { id: "north", capacity: 3, quotas: { arts: { min: 1, max: 2 } } },
    { id: "south", minSize: 1 },
  ],
  people: [
    { id: "ann", group: "arts", eligible: ["north", "south"], costs: [1, 2], count: 3 },
    { id: "bo", group: "science", eligible: ["north"] },
    { id: "cy", group: "science", costs: [5, 5] },
  ],
};
const to = (person, place, count?) => ({ person, place, ...(count !== undefined && { count }) });
const good = [to("ann", "north", 2), to("ann", "south"), to("bo", "north"), to("cy", "south")];
const faultsOf = (result, changes = {}) => verify({ ...instance, ...changes }, result).faults;

describe("an allocation", () => {
  test("gets its cost, balance and choices, in any order", () => {
    const expected = {
      faults: [],
      cost: 9,
      tolerance: 1,
      costSlack: expect.closeTo(0, 6),
      objectives: [{ name: "cost", value: 9 }],
      choices: [3, 1],
      places: [
        { id: "north", size: 3, counts: { arts: 2, science: 1 }, gap: 1, tolerance: 1 },
        { id: "south", size: 2, counts: { arts: 1, science: 1 }, gap: 0, tolerance: 1 },
      ],
    };
    expect(checkAllocation(instance, good, 1)).toEqual(expected);
    expect(checkAllocation(instance, good.toReversed(), undefined)).toEqual(expected);
  });

  test.each([
    [good.slice(0, 3), "cy is not assigned"],
    [[...good, to("cy", "south")], "cy has 2 assigned; expected 1"],
    [[...good, to("di", "south")], "di is assigned, but is not a person of the instance"],
    [good.with(3, to("cy", "west")), "cy is assigned to west, which is not a place"],
    [good.with(2, to("bo", "south")), "bo is not eligible for south"],
    [
      good.with(3, to("cy", "south", 0.5)),
      "cy is assigned to south with a count of 0.5; expected a whole number, 1 or more",
    ],
    [good.with(3, to("cy", "north")), "north has a size of 4, over its capacity of 3"],
    [good.with(1, to("ann", "north")), "north has 3 of arts, over its quota's maximum of 2"],
    [good.with(0, to("ann", "south", 2)), "north has 0 of arts, under its quota's minimum of 1"],
    [good.with(0, to("ann", "south", 2)), "south has a gap of 2, over its tolerance of 1"],
    [[], "south has a size of 0, under its minimum size of 1"],
  ])("is refused: %#", (assignments, fault) => {
    expect(faultsOf({ assignments })).toContain(fault);
  });

  test("is valid exactly where exhaustive search says so, with the same least tolerance and cost", () => {
    const drawn = fc.sample(smallInstances(ALL_RULES, { places: 3, people: 3 }), { seed: 3, numRuns: 200 });
    for (const small of drawn) {
      let allocations = [[]];
      for (const { id, count = 1, eligible = small.places.map((place) => place.id) } of small.people) {
        for (let copy = 0; copy < count; copy++) {
          allocations = allocations.flatMap((start) => eligible.map((place) => [...start, to(id, place)]));
        }
      }
      const held = small.tolerance === "min" ? undefined : small.tolerance;
      const [best] = allocations
        .map((assignments) => checkAllocation(small, assignments, held))
        .filter(({ faults }) => faults.length === 0)
        .map(({ tolerance, cost = 0 }) => ({ tolerance: held ?? tolerance, cost }))
        .sort((a, b) => a.tolerance - b.tolerance || a.cost - b.cost);
      const expected = exhaustive(small);
      expect(best).toEqual(expected && { ...expected, cost: expect.closeTo(expected.cost, 6) });
    }
  });

  test("may use whole numbers and __proto__ as names", () => {
    const odd = JSON.parse(`{"places": [{"id": 1, "quotas": {"__proto__": {"max": 0}}}, {"id": "__proto__"}],
      "people": [{"id": 7, "group": "__proto__", "eligible": ["1", "__proto__"]}, {"id": "8", "group": 2, "eligible": [1]}]}`);
    const { valid, places, cost } = verify(odd, { assignments: [to("7", "__proto__"), to(8, 1)] });
    expect([valid, cost]).toEqual([true, undefined]);
    expect(JSON.stringify(places[1].counts)).toBe('{"2":0,"__proto__":1}');
    expect(verify(odd, { assignments: [to(7, 1), to(8, 1)] }).faults).toEqual([
      "1 has 1 of __proto__, over its quota's maximum of 0",
    ]);
  });

  test("ranks a row that is split over a long list, equal costs sharing a rank", () => {
    const ids = Array.from({ length: 40 }, (_, i) => `v${39 - i}`);
    const row = { id: "row", group: "g", count: 40, eligible: ids, costs: ids.map((_, i) => (39 - i) >> 1) };
    const wide = { places: ids.toSorted().map((id) => ({ id })), people: [row] };
    const checked = checkAllocation(
      wide,
      ids.map((id) => to("row", id)),
      0,
    );
    expect(checked).toMatchObject({ faults: [], cost: 380, choices: Array(20).fill(2) });
  });

  test("lists the first hundred faults", () => {
    const people = Array.from({ length: 250 }, (_, id) => ({ id, group: "g" }));
    const { faults } = verify({ places: [{ id: "hall" }], people }, { assignments: [] });
    expect([faults.length, faults.at(-1)]).toEqual([101, "and 150 more"]);
  });
});

describe("a result's claims", () => {
  const outsideGap = (gap, bound) =>
    `the result says optimal, but its cost of 9 is not within a relativeGap of ${gap} of its bound of ${bound}`;
  const gapFault = "north has a gap of 1, over its tolerance of 0";
  test.each([
    [{ cost: 9, tolerance: 4, places: [{ id: "north", size: 3 }], madeBy: "another tool" }, {}, []],
    [{ cost: 8 }, {}, ["the result gives its cost as 8, but it is 9"]],
    [{ tolerance: 0 }, {}, ["the result gives its tolerance as 0, but the largest gap is 1"]],
    [{ tolerance: 0 }, { tolerance: "min" }, [gapFault]],
    [{ tolerance: 1 }, { tolerance: 0 }, [gapFault]],
    [{}, { tolerance: "min" }, []],
    [
      { places: [{ id: "south", counts: { arts: 2 } }] },
      {},
      ["the result gives the count of arts at south as 2, but it is 1"],
    ],
    [{ places: [{ id: "west" }] }, {}, ["the result lists west, which is not a place"]],
    [{ status: "infeasible" }, {}, ["the result says infeasible, but has assignments"]],
    [{ status: "unknown" }, {}, ["the result says unknown, but has assignments"]],
    [{ measure: "proportional" }, {}, ["the result is for the measure proportional, but the instance's is max-min"]],
    [{ status: "optimal", cost: 9, costBound: 8.9995, toleranceBound: 1 }, {}, []],
    [{ status: "feasible", cost: 9, costBound: 2, toleranceBound: 0 }, {}, []],
    [{ status: "optimal", costBound: 8 }, {}, [outsideGap(0.0001, 8)]],
    [{ status: "optimal", costBound: 8, relativeGap: 0.2 }, {}, []],
    [{ status: "optimal", costBound: 8, relativeGap: 0.1 }, {}, [outsideGap(0.1, 8)]],
    // As stored before results stated their seed and gap.
    [{ status: "optimal", costBound: 8, steps: [] }, {}, []],
    [{ status: "optimal", costBound: 2, steps: [] }, {}, [outsideGap(1, 2)]],
    [{ costBound: 10 }, {}, ["the result says that nothing costs less than 10, but itself costs 9"]],
    [{ toleranceBound: 2 }, {}, ["the result says that no tolerance below 2 works, but its own largest gap is 1"]],
    [
      { status: "optimal", toleranceBound: 0 },
      {},
      ["the result says optimal, but needs a tolerance of 1 and has proven only 0"],
    ],
  ])("are checked: %j on %j", (claims, changes, faults) => {
    expect(faultsOf({ assignments: good, ...claims }, changes)).toEqual(faults);
  });

  test("are checked at the size of the costs, however small", () => {
    const tiny = { places: [{ id: "hall" }], people: [{ id: "p", group: "g", costs: [2e-10] }] };
    const validAt = (cost) => verify(tiny, { cost, assignments: [to("p", "hall")] }).valid;
    expect([2e-10, 1e-10].map(validAt)).toEqual([true, false]);
  });

  test.each([{ status: "unknown" }, { explanation: { kind: "exhaustive-search", places: ["north"], groups: [] } }])(
    "may hold nothing to check: %j",
    (result) => {
      expect(verify(instance, result)).toEqual({
        valid: false,
        faults: [expect.stringMatching(/^nothing can be checked/)],
      });
    },
  );

  test.each([
    [null, ""],
    [{ assignments: {} }, "assignments"],
    [{ assignments: [{ person: "ann" }] }, "assignments[0].place"],
    [{ places: [null] }, "places[0]"],
    [{ explanation: { kind: "hunch", places: [], groups: [] } }, "explanation.kind"],
  ])("must be well formed: %j", (result, path) => {
    const error = { code: "invalid_result", issues: [expect.objectContaining({ path })] };
    expect(() => verify(instance, result)).toThrow(expect.objectContaining(error));
  });

  test("need a valid instance", () => {
    expect(() => verify({ people: [] }, {})).toThrow(expect.objectContaining({ code: "invalid_instance" }));
  });
});

describe("a certificate", () => {
  const people = [
    { id: "ann", group: "arts", count: 4, eligible: ["north"] },
    { id: "bo", group: "science" },
  ];
  const uneven = { places: [{ id: "north" }, { id: "south" }], people };
  const proof = {
    kind: "imbalance",
    places: ["north"],
    groups: ["arts", "science"],
    required: 4,
    available: 1,
    allowance: 1,
  };

  test.each([
    [{}, {}, undefined],
    [{ required: 5 }, {}, "gives required as 5, but it is 4"],
    [{ allowance: 3 }, { tolerance: 3 }, "proves nothing: 4 is not more than 1 + 3"],
    [{}, { tolerance: "min" }, "proves nothing"],
    [{ places: ["north", "north"] }, {}, "names north twice"],
    [{ groups: ["arts", "law"] }, {}, "names law, which is not a group"],
    [{}, { measure: "proportional" }, "does not apply to the measure proportional"],
    [{}, { measure: "margin-of-victory", groups: ["arts", "science", "law"] }, "must name every group"],
    [{ kind: "no-place", people: ["bo"] }, {}, "names bo, which is not a person without a place"],
    [
      { kind: "no-place", people: ["cy"] },
      { people: [...people, { id: "cy", group: "arts", eligible: [] }] },
      undefined,
    ],
  ])("is counted again: %j on %j", (claims, changes, fault) => {
    const faults = faultsOf({ explanation: { ...proof, ...claims } }, { ...uneven, ...changes });
    expect(faults).toEqual(fault ? expect.arrayContaining([expect.stringContaining(fault)]) : []);
  });
});
