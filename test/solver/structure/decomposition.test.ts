import fc from "fast-check";
import { expect, test } from "vitest";
import { decompose } from "../../../solver/structure/decomposition.js";
import { problemOf } from "../support/problems.js";
import { instanceOf, randomGraphs } from "./graphs.js";

function expectValid(problem, { width, order, neighborStart, neighbors, weight }) {
  const { placeCount, rowCount, rowSize, rowStart, pairPlace } = problem;
  expect([...order].sort((a, b) => a - b)).toEqual([...Array(placeCount + rowCount).keys()]);
  const bags = [...order].map((vertex, step) => [
    vertex,
    ...neighbors.subarray(neighborStart[step], neighborStart[step + 1]),
  ]);
  const parents = bags.map((bag) => bags[Math.min(...bag.slice(1).map((vertex) => order.indexOf(vertex)))]);

  for (const vertex of order) {
    // Bags are connected in a forest if only one of them lacks its parent.
    const tops = bags.filter((bag, step) => bag.includes(vertex) && !parents[step]?.includes(vertex));
    expect(tops).toHaveLength(1);
  }
  for (let row = 0; row < rowCount; row++) {
    const own = bags.filter((bag) => bag.includes(placeCount + row));
    for (const place of pairPlace.subarray(rowStart[row], rowStart[row + 1])) {
      expect(own.some((bag) => bag.includes(place))).toBe(true);
    }
    // One bag can be copied for each of a row's people; in several, they must all be counted.
    if (own.length > 1) expect(weight[placeCount + row]).toBe(rowSize[row]);
  }
  expect(width).toBe(Math.max(...bags.map((bag) => bag.reduce((sum, vertex) => sum + weight[vertex], -1))));
}

test.each([
  { places: 30, people: 40, degree: 3, count: 5 },
  { places: 14, people: 6, degree: 14, count: 2 },
])("is a tree decomposition of the stated width, with up to $degree places a person", (shape) => {
  const widths = new Set();
  const property = fc.property(randomGraphs(shape), (instance) => {
    const problem = problemOf(instance);
    const decomposition = decompose(problem);
    if (decomposition) expectValid(problem, decomposition);
    widths.add(decomposition?.width);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect([...widths]).toEqual(expect.arrayContaining([1, 2, 3, 4, 5]));
});

test("two people who can go anywhere do not make many places wide", () => {
  const { width } = decompose(problemOf(instanceOf(5000, [{ places: undefined, count: 2 }])));
  expect(width).toBe(2);
});

test("gives up on many people with many places", () => {
  expect(decompose(problemOf(instanceOf(5000, [{ places: undefined, count: 1e9 }])))).toBeUndefined();
});
