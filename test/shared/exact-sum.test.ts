import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSum } from "../../shared/exact-sum.js";
import { exactly, rounded } from "../solver/support/exhaustive.js";

const sumOf = (terms) => terms.reduce((sum, [term, times]) => sum.add(term, times), new ExactSum()).value;

test("a sum is the double nearest to the true one, in any order", () => {
  const term = fc
    .tuple(fc.maxSafeInteger(), fc.integer({ min: -90, max: 0 }))
    .map(([digits, power]) => digits * 2 ** power);
  const terms = fc.array(fc.tuple(term, fc.constantFrom(1, 1, 3, 9_999_999_999)));
  const property = fc.property(terms, (drawn) => {
    const truth = rounded(drawn.reduce((sum, [term, times]) => sum + exactly(term) * BigInt(times), 0n));
    expect([sumOf(drawn), sumOf(drawn.toReversed())]).toEqual([truth, truth]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the last term decides a sum that lies halfway between two doubles", () => {
  expect([2 ** -60, -(2 ** -60)].map((last) => sumOf([[2 ** 53], [1], [last]]))).toEqual([2 ** 53 + 2, 2 ** 53]);
});
