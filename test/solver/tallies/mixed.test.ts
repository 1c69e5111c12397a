import { describe, expect, test } from "vitest";
import { solve } from "../../../solver/index.js";
import { expectAsOnHighs, expectBest, expectSameInReverse } from "../support/agreement.js";
import { seeds } from "../support/rules.js";
import { mixedTallies } from "../support/tallies.js";

describe("with attributes, ties and all other rules mixed at random", () => {
  test.each([
    ["auto", 0, 300],
    ["ilp", 300, 150],
  ])("%s agrees with exhaustive search", async (algorithm, first, count) => {
    const seen = new Set();
    for (const seed of seeds(count, first)) {
      const instance = mixedTallies(seed);
      const result = await solve(instance, { algorithm, seed, relativeGap: 0 });
      expectBest(instance, result, algorithm);
      for (const { name } of result.objectives ?? [{ name: result.status }]) seen.add(name);
    }
    expect([...seen]).toEqual(
      expect.arrayContaining(["infeasible", "unplaced", "tolerance:sex", "tolerance:score", "friendless", "moves"]),
    );
  });

  test("larger instances end as they do on the plain model", async () => {
    let compared = 0;
    for (const seed of seeds(30)) if (await expectAsOnHighs(mixedTallies(seed, 2), seed)) compared++;
    expect(compared).toBeGreaterThan(15);
  });

  test("no order in the input changes anybody's place", async () => {
    for (const seed of seeds(80)) await expectSameInReverse(mixedTallies(seed), seed);
  });
});
