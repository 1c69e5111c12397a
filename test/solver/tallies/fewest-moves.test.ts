import { expect, test } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { fewestMoves } from "../../../solver/tallies/plan/fewest-moves.js";
import { bestObjectives } from "../support/every-allocation.js";
import { seeds } from "../support/rules.js";
import { mixedTallies } from "../support/tallies.js";

test("no allocation of those sizes has fewer moves", () => {
  let met = 0;
  for (const seed of seeds(600, 4000)) {
    const instance = mixedTallies(seed);
    const best = instance.people.some(({ previous }) => previous) && bestObjectives(instance);
    if (!best) continue;
    const sizes = { smallest: best["smallest-size"] ?? 0, largest: best["largest-size"] ?? Infinity };
    const bound = fewestMoves(readInstance(instance).compact, sizes);
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(best.moves);
    if (bound > 0 && bound === best.moves) met++;
  }
  expect(met).toBeGreaterThan(10);
});

test.each([
  ["the team is full", { smallest: 0, largest: 2 }, [], 2],
  ["their own needs them", { smallest: 2, largest: 3 }, [], 2],
  ["somebody new can stand in", { smallest: 2, largest: 3 }, [{ id: "new" }], 1],
])("to pin someone to another team where %s", (_, sizes, newcomers, moves) => {
  const people = [
    { id: "p", previous: "Team 1", eligible: ["Team 2"] },
    { id: "q", previous: "Team 1" },
    { id: "pair", previous: "Team 2", count: 2 },
    ...newcomers,
  ];
  expect(fewestMoves(readInstance({ teams: { count: 2 }, people }).compact, sizes)).toBe(moves);
});
