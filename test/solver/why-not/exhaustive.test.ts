import { describe, expect, test } from "vitest";
import { withPlaces } from "../../../shared/instance/teams.js";
import { solve, verify, whyNot } from "../../../solver/index.js";
import { dice, times } from "../support/dice.js";
import { bestObjectives, compareObjectives } from "../support/every-allocation.js";
import { figuresOf, mixedRules, seeds } from "../support/rules.js";
import { mixedTallies } from "../support/tallies.js";

const plain = (value) => JSON.parse(JSON.stringify(value));
const beforeMoves = ({ moves, cost, ...rest }) => rest;

/** One row for each person, with their row in the instance and their place. */
function headsOf({ people }, { assignments }) {
  return people.flatMap((row) => {
    const places = assignments.flatMap(({ person, place, count = 1 }) =>
      person === row.id ? times(count, () => place) : [],
    );
    return times(row.count ?? 1, (index) => ({
      row,
      id: index > 0 ? `${row.id}/${index}` : row.id,
      at: places[index],
    }));
  });
}

/** The instance in which the one who asks must be at the place, and all were where the result has them. */
function pinned(instance, heads, asker, place) {
  const ids = withPlaces(instance).places.map(({ id }) => id);
  const people = heads.map((head) => {
    const { eligible = ids, costs } = head.row;
    const cost = costs?.[eligible.indexOf(place)] ?? Math.max(...(costs ?? [])) + 1;
    const pin = { eligible: [place], costs: costs?.length ? [cost] : undefined, mustBePlaced: true };
    return { ...head.row, id: head.id, count: undefined, previous: head.at, ...(head === asker && pin) };
  });
  return plain({ ...instance, people });
}

function assignmentsAfter(heads, asker, { place, moved }) {
  const places = new Map([[asker, place]]);
  for (const { person, from, to, count = 1 } of moved) {
    const movers = heads
      .filter((head) => head.row.id === person && head.at === from && !places.has(head))
      .slice(0, count);
    expect(movers).toHaveLength(count);
    for (const head of movers) places.set(head, to);
  }
  return heads
    .map((head) => ({ person: head.id, row: head.row.id, place: places.has(head) ? places.get(head) : head.at }))
    .filter((seat) => seat.place !== undefined);
}

/** Asks about a person and a place at random, and holds the answer to exhaustive search. Returns the answer. */
async function expectTrueAnswer(instance, result, seed, isBest) {
  const { pick, oneIn } = dice(seed + 2 ** 42);
  const where = `seed ${seed}`;
  const row = pick(...instance.people);
  const ids = result.places.map(({ id }) => id);
  const place = pick(...(row.eligible?.length && !oneIn(4) ? row.eligible : ids));
  const answer = await whyNot(instance, result, { person: row.id, place });
  const heads = headsOf(instance, result);
  const asker = heads.find((head) => head.row === row && head.at === answer.from);
  expect(answer.message, where).not.toMatch(/undefined|NaN|bound|objective|\(\d+\)/);
  expect(answer.verdict === "already-there", where).toBe(heads.every((head) => head.row !== row || head.at === place));
  if (answer.verdict === "already-there") return answer;

  const variant = pinned(instance, heads, asker, place);
  const best = bestObjectives(variant);
  const cost = variant.people[heads.indexOf(asker)].costs?.[0] ?? 0;
  const isAllowed = (row.eligible ?? ids).includes(place) && !(cost > instance.worstCost);
  expect(answer.verdict, where).toBe(isAllowed ? (best ? "possible" : "impossible") : "not-allowed");
  expect(answer.moved !== undefined, where).toBe(best !== undefined);
  if (!best) return answer;

  const assignments = assignmentsAfter(heads, asker, answer);
  const verdict = verify(variant, { assignments });
  expect(verdict.faults, where).toEqual([]);
  const found = figuresOf(verdict);
  if (isBest && isAllowed) {
    expect(answer.proven, where).toBe(true);
    expect(compareObjectives(found, best), where).toBe(0);
  } else if (compareObjectives(beforeMoves(found), best) === 0 && answer.proven)
    expect(found.moves, where).toBe(best.moves);
  if (!isAllowed) return answer;

  const before = figuresOf(verify(instance, result));
  const after = figuresOf(
    verify(instance, { assignments: assignments.map(({ row, place }) => ({ person: row, place })) }),
  );
  const changed = Object.keys(before).filter((name) => compareObjectives({ [name]: before[name] }, after) !== 0);
  const effects = answer.effects.filter(({ name }) => name in before);
  expect(
    effects.map(({ name, before, after }) => [name, before, after]),
    where,
  ).toEqual(changed.map((name) => [name, before[name], after[name]]));
  const order = compareObjectives(after, before);
  expect(answer.message, where).toContain(
    order === 0 ? "equally good" : order > 0 ? "worse overall:" : "better overall:",
  );
  if (answer.message.includes("Every way"))
    expect(compareObjectives(beforeMoves(best), before), where).toBeGreaterThan(0);
  if (answer.message.includes("lottery")) expect(isBest, where).toBe(true);
  return answer;
}

describe.each([
  ["the rules of places", mixedRules, 700],
  ["attributes and ties", mixedTallies, 250],
])("with %s mixed at random", (_, make, count) => {
  test("verdicts, moves and effects are those of exhaustive search", async () => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const instance = make(seed);
      if (instance.people.length === 0) continue;
      const result = await solve(instance, { seed, relativeGap: 0 });
      if (!result.assignments) continue;
      const { verdict, moved } = await expectTrueAnswer(instance, result, seed, true);
      seen.add(`${verdict} ${moved && Math.min(2, moved.length)}`);
    }
    const ways = ["possible 0", "possible 1", "possible 2", "not-allowed 0", "not-allowed 1"];
    expect([...seen]).toEqual(expect.arrayContaining([...ways, "impossible undefined", "already-there undefined"]));
  });

  test("and are as true of an allocation that is not the best", async () => {
    let better = 0;
    for (const seed of seeds(count / 2, count)) {
      const instance = make(seed);
      if (instance.people.length === 0) continue;
      const people = instance.people.map(({ previous, friends, ...person }) => ({
        ...person,
        costs: typeof instance.worstCost === "number" ? person.costs : person.costs?.toReversed(),
      }));
      const { assignments, places } = await solve({ ...instance, evenSizes: false, people }, { seed });
      if (!assignments) continue;
      const { message } = await expectTrueAnswer(
        instance,
        { assignments, places: places.map(({ id }) => ({ id })) },
        seed,
        false,
      );
      better += Number(message.includes("better overall"));
    }
    expect(better).toBeGreaterThan(2);
  });
});
