import fc from "fast-check";
import { expect, test } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { measureStructure } from "../../../solver/structure/measure-structure.js";
import { instanceOf, randomGraphs } from "./graphs.js";

function structureOf(instance) {
  const { compact } = readInstance(instance);
  return measureStructure(compact);
}

/** Each vertex's neighbours as bits, places first, with every person of a count on their own. */
function adjacencyOf({ places, people }) {
  const adjacent = places.map(() => 0);
  for (const { eligible, count } of people) {
    for (let copy = 0; copy < count; copy++) {
      for (const place of eligible) adjacent[place] |= 1 << adjacent.length;
      adjacent.push(eligible.reduce((bits, place) => bits | (1 << place), 0));
    }
  }
  return adjacent;
}

const members = (bits) => [...Array(32 - Math.clz32(bits)).keys()].filter((vertex) => bits & (1 << vertex));

/** Every parameter from its definition. */
function bruteForce(adjacent) {
  const all = 2 ** adjacent.length - 1;
  const around = (set) => members(set).reduce((bits, vertex) => bits | adjacent[vertex], 0);
  const grown = (set, within) => (around(set) & within & ~set ? grown(set | (around(set) & within), within) : set);
  const partsOf = (set) => (set ? [grown(set & -set, set), ...partsOf(set & ~grown(set & -set, set))] : []);
  const width = [0];
  const depth = [0];
  for (let set = 1; set <= all; set++) {
    const parts = partsOf(set);
    const rests = members(set).map((vertex) => set ^ (1 << vertex));
    const split = parts.length > 1;
    const widthIfLast = Math.max(members(around(set) & ~set).length, Math.min(...rests.map((rest) => width[rest])));
    width[set] = split ? Math.max(...parts.map((part) => width[part])) : widthIfLast;
    depth[set] = split
      ? Math.max(...parts.map((part) => depth[part]))
      : 1 + Math.min(...rests.map((rest) => depth[rest]));
  }
  const areTwins = (u, v) => (adjacent[u] & ~(1 << v)) === (adjacent[v] & ~(1 << u));
  const diversity = members(all).filter((u) => !members(2 ** u - 1).some((v) => areTwins(u, v))).length;
  return { components: partsOf(all).length, diversity, treewidth: width[all], treeDepth: depth[all] };
}

test("agrees with the definitions on small graphs, and its bounds are exact on forests", () => {
  const property = fc.property(randomGraphs({ places: 5, people: 5, degree: 3, count: 2 }), (instance) => {
    const adjacent = adjacencyOf(instance);
    fc.pre(adjacent.length <= 10);
    const exact = bruteForce(adjacent);
    const degrees = adjacent.map((bits) => members(bits).length);
    const places = instance.places.length;
    const pairs = degrees.reduce((sum, degree) => sum + degree, 0) / 2;
    const { treewidth, treeDepth, ...counted } = structureOf(instance);
    expect(counted).toEqual({
      people: adjacent.length - places,
      places,
      groups: 2,
      eligiblePairs: pairs,
      components: exact.components,
      feedbackEdgeNumber: pairs - adjacent.length + exact.components,
      neighborhoodDiversity: exact.diversity,
      maxPersonDegree: Math.max(0, ...degrees.slice(places)),
      maxPlaceDegree: Math.max(...degrees.slice(0, places)),
    });
    expect(treewidth).toBeGreaterThanOrEqual(exact.treewidth);
    expect(treeDepth).toBeGreaterThanOrEqual(exact.treeDepth);
    if (counted.feedbackEdgeNumber === 0) expect([treewidth, treeDepth]).toEqual([exact.treewidth, exact.treeDepth]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const strip = (length, reach) =>
  Array.from({ length }, (_, first) => ({ places: Array.from({ length: reach }, (_, i) => first + i) }));

test("a long path has width 1 and logarithmic depth", () => {
  const structure = structureOf(instanceOf(2 ** 17, strip(2 ** 17 - 1, 2)));
  expect(structure).toMatchObject({ feedbackEdgeNumber: 0, treewidth: 1, treeDepth: 18 });
});

test("a long strip stays narrow and shallow", () => {
  const { treewidth, treeDepth } = structureOf(instanceOf(10_002, strip(10_000, 3)));
  expect(treewidth).toBe(3);
  expect(treeDepth).toBeLessThanOrEqual(4 * Math.log2(10_002));
});

test("counts a cohort without expanding it, and leaves out widths that are too large", () => {
  const structure = structureOf(
    instanceOf(100, [
      { places: undefined, count: 1e9 },
      { places: [], count: 7 },
    ]),
  );
  expect(structure).toEqual({
    people: 1e9 + 7,
    places: 100,
    groups: 2,
    eligiblePairs: 1e11,
    components: 8,
    feedbackEdgeNumber: 99 * (1e9 - 1),
    neighborhoodDiversity: 3,
    maxPersonDegree: 100,
    maxPlaceDegree: 1e9,
  });
});
