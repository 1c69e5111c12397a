import { expect } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { withPlaces } from "../../../shared/instance/teams.js";
import { readOptions } from "../../../shared/options.js";
import { verify } from "../../../solver/index.js";
import { drawLots } from "../../../solver/lottery/draw.js";
import { Conductor } from "../../../solver/plan/conductor.js";
import { solveCompact } from "../../../solver/plan/solve-compact.js";
import { buildResult } from "../../../solver/result.js";
import { measureStructure } from "../../../solver/structure/measure-structure.js";
import { TradeoffTable } from "../../../solver/tradeoff-table.js";
import { dice, times } from "./dice.js";
import { compareObjectives } from "./every-allocation.js";
import { optionsOf } from "./every-seating.js";
import { figuresOf, mixedRules } from "./rules.js";
import { mixedTallies } from "./tallies.js";

/** One that has ties beside one that has none, with no place in common. */
function sideBySide(seed) {
  const [tallied, plain] = [mixedTallies(seed), mixedRules(seed + 1)].map(withPlaces);
  const { teams, ...rules } = tallied;
  const listing = (instance) =>
    instance.people.map((person) => ({ eligible: instance.places.map(({ id }) => id), ...person }));
  const own = (id) => `${id}'`;
  const others = listing(plain)
    .slice(0, 3)
    .map(({ id, eligible, costs, previous }, index) => ({
      id: own(id),
      group: tallied.people.at(index % tallied.people.length).group,
      eligible: eligible.map(own),
      costs,
      previous: previous && own(previous),
    }));
  const places = [
    ...tallied.places,
    ...plain.places.slice(0, 4).map(({ id, capacity }) => ({ id: own(id), capacity })),
  ];
  const limits = rules.limits?.map((limit) => ({
    ...limit,
    places: limit.places ?? tallied.places.map(({ id }) => id),
  }));
  return JSON.parse(JSON.stringify({ ...rules, limits, places, people: [...listing(tallied), ...others] }));
}

export const GROUNDS = { flow: mixedRules, tallies: mixedTallies, mixed: sideBySide };

/** A valid allocation that is drawn at random, unless it takes too many tries. */
export function randomStart(instance, seed) {
  const { pick, some } = dice(seed);
  const placed = withPlaces(instance);
  for (let tries = 0; tries < 60; tries++) {
    const seats = placed.people.flatMap((person) =>
      times(person.count ?? 1, () => ({ person: person.id, place: pick(...optionsOf(person, placed))?.place })),
    );
    const start = { assignments: some(seats, seats.length).filter(({ place }) => place !== undefined) };
    if (verify(instance, start).valid) return start;
  }
  return undefined;
}

/** The result as it stood after each change of a solve, which runs on this thread. */
export async function snapshotsOf(instance, given) {
  const [checked, options] = [readInstance(instance), readOptions(given)];
  const structure = measureStructure(checked.compact);
  const tradeoff = options.tradeoff ? new TradeoffTable(checked, options.relativeGap) : undefined;
  const [findings, snapshots] = [{}, new Map()];
  const send = (news) => {
    Object.assign(findings, news);
    tradeoff?.take(findings);
    const result = buildResult(checked, options, structure, { findings, stopReason: "cancelled" }, { tradeoff });
    snapshots.set(JSON.stringify([result.status, result.objectives, result.toleranceBound, result.tradeoff]), result);
  };
  class Eager extends Conductor {
    reportStanding(describe) {
      super.reportStanding(describe);
      this.flush();
    }
  }
  const conductor = new Eager(options, options.timeLimitSeconds, undefined, send);
  await solveCompact(checked.compact, Promise.resolve(drawLots(checked, options.seed)), options, conductor, undefined);
  return JSON.parse(JSON.stringify([...snapshots.values()]));
}

/** Both have `objectives`. */
export function expectNoWorse(later, earlier, label) {
  expect(compareObjectives(figuresOf(later), figuresOf(earlier)), label).toBeLessThanOrEqual(0);
}

/** Each bound of `saved` is kept, as long as the objectives before it are as they were. */
export function expectBoundsKept(later, saved, label) {
  if (saved.assignments.length === 0) return;
  for (const [index, { name, value, bound }] of saved.objectives.entries()) {
    const own = later.objectives[index];
    expect(compareObjectives({ [name]: own.bound }, { [name]: bound }), `${label}: ${name}`).toBeGreaterThanOrEqual(0);
    if (own.value !== value) return;
  }
}

/** No bound passes the `best` values, as far as those are as good as its own before it. */
export function expectTrueBounds({ objectives = [] }, best, label) {
  for (const { name, value, bound } of objectives) {
    expect(compareObjectives({ [name]: bound }, best), `${label}: ${name}`).toBeLessThanOrEqual(0);
    if (compareObjectives({ [name]: value }, best) !== 0) return;
  }
}
