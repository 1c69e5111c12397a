import { expect } from "vitest";
import { analyze, solve, verify } from "../../../solver/index.js";
import { bestObjectives, compareObjectives } from "./every-allocation.js";
import { figuresOf } from "./rules.js";

/** Rounded costs leave a gap too small to matter, which `optimal` cannot cover where the total is near 0. */
const isNearlyProven = (result) => compareObjectives(figuresOf(result), figuresOf(result, "bound")) === 0;

/** `result` is what exhaustive search finds, and proven. */
export function expectBest(instance, result, algorithm) {
  const [best, seed] = [bestObjectives(instance), `seed ${result.seed}`];
  expect(analyze(instance, { algorithm }).structure).toEqual(result.structure);
  expect(result.status === "infeasible", seed).toBe(!best);
  if (!best) return;
  expect(Object.keys(figuresOf(result)), seed).toEqual(Object.keys(best));
  expect(compareObjectives(figuresOf(result), best), seed).toBe(0);
  expect(result.status === "optimal" || isNearlyProven(result), seed).toBe(true);
  expect(verify(instance, result).faults, seed).toEqual([]);
}

/** Returns whether there was an allocation to compare. */
export async function expectAsOnHighs(instance, seed) {
  const own = await solve(instance, { relativeGap: 0 });
  const other = await solve(instance, { relativeGap: 0, algorithm: "ilp" });
  expect(own.status === "infeasible", `seed ${seed}`).toBe(other.status === "infeasible");
  if (other.objectives) expect(compareObjectives(figuresOf(own), figuresOf(other)), `seed ${seed}`).toBe(0);
  return other.objectives !== undefined;
}

/** Every list whose order means nothing is turned round. That of `balance` is the order of objectives. */
function reversed({ people, places, limits, groups, together, apart, ...rest }) {
  const sets = (given) => given?.map((set) => set.toReversed()).reverse();
  return {
    ...rest,
    groups: groups?.toReversed(),
    places: places?.toReversed(),
    limits: limits?.map((limit) => ({ ...limit, places: limit.places?.toReversed() })).reverse(),
    together: sets(together),
    apart: sets(apart),
    people: people
      .map(({ eligible, costs, friends, ...person }) => ({
        ...person,
        eligible: eligible?.toReversed(),
        costs: eligible || places ? costs?.toReversed() : costs,
        friends: friends?.toReversed(),
      }))
      .reverse(),
  };
}

export async function expectSameInReverse(instance, seed) {
  const seats = async (given) =>
    ((await solve(given, { seed })).assignments ?? []).map((assignment) => JSON.stringify(assignment)).sort();
  expect(await seats(reversed(instance)), `seed ${seed}`).toEqual(await seats(instance));
}
