import { withPlaces } from "../../../shared/instance/teams.js";
import { gapOf } from "../../../solver/verify/gap.js";
import { everySeating, hasTallies, keeps, optionsOf, sum } from "./every-seating.js";

/** The best values of an instance's objectives, by name and in order, from trying every allocation. Nothing if none is valid. */
export function bestObjectives(instance) {
  let best: Record<string, number> | undefined;
  for (const found of attainable(instance)) if (!best || compareObjectives(found, best) < 0) best = found;
  return best;
}

export const hasAllocation = (instance) => !attainable(instance).next().done;

function* attainable(given) {
  const instance = withPlaces(given);
  const groups = instance.groups ?? [...new Set(instance.people.map(({ group }) => group))];
  const totals = groups.map((name) => sum(instance.people.map(({ group, count = 1 }) => (group === name ? count : 0))));
  const asked = askedBy(instance);
  const judged = new Map();
  for (const outcome of (hasTallies(instance) ? everySeating : outcomes)(instance, groups)) {
    const key = `${outcome.counts}`;
    if (!judged.has(key)) judged.set(key, judgePlaces(instance, groups, totals, outcome.counts));
    const ofPlaces = judged.get(key);
    const attained = (name) => (name === "worst-cost" ? (outcome.worst ?? 0) : (ofPlaces[name] ?? outcome[name]));
    if (ofPlaces) yield Object.fromEntries(asked.map((name) => [name, attained(name)]));
  }
}

/** Negative if `a` is better. Sums that differ only by rounding are alike. */
export function compareObjectives(a, b) {
  for (const name of Object.keys(a)) {
    const difference = name === "smallest-size" ? b[name] - a[name] : a[name] - b[name];
    if (Math.abs(difference) > 1e-7) return difference;
  }
  return 0;
}

function askedBy({
  people,
  groups,
  teams,
  evenSizes = !!teams,
  allowUnplaced,
  tolerance = "min",
  worstCost,
  balance = [],
}) {
  const anyone = (field) => people.some((person) => field in person);
  return [
    allowUnplaced && "unplaced",
    evenSizes && "largest-size",
    evenSizes && "smallest-size",
    (groups || anyone("group")) && tolerance === "min" && "tolerance",
    ...balance.map(({ attribute, tolerance = "min" }) => tolerance === "min" && `tolerance:${attribute}`),
    anyone("friends") && "friendless",
    worstCost === "min" && "worst-cost",
    anyone("previous") && "moves",
    (anyone("costs") || anyone("unplacedCost")) && "cost",
  ].filter(Boolean);
}

/** For each table of counts, worst cost and number of moves that can be reached, the least cost. */
function outcomes(instance, groups) {
  const { people, places, worstCost } = instance;
  const ids = places.map(({ id }) => id);
  let states = [{ counts: ids.map(() => groups.map(() => 0)), unplaced: 0, worst: undefined, moves: 0, cost: 0 }];
  for (const person of people) {
    const { group, count = 1, previous } = person;
    const options = optionsOf(person, instance);
    for (let copy = 0; copy < count; copy++) {
      const next = new Map();
      for (const state of states) {
        for (const { place, cost } of options) {
          const grown = {
            counts: state.counts.map((own, v) =>
              ids[v] === place ? own.map((n, g) => n + Number(groups[g] === group)) : own,
            ),
            unplaced: state.unplaced + Number(!place),
            worst: place && worstCost === "min" ? Math.max(cost, state.worst ?? cost) : state.worst,
            moves: state.moves + Number(previous !== undefined && previous !== place),
            cost: state.cost + cost,
          };
          const key = `${grown.counts} ${grown.worst} ${grown.moves}`;
          if (!(next.get(key)?.cost <= grown.cost)) next.set(key, grown);
        }
      }
      states = [...next.values()];
    }
  }
  return states;
}

function judgePlaces({ places, limits = [], measure = "max-min", tolerance }, groups, totals, counts) {
  const open = places
    .map((place, v) => ({ ...place, own: counts[v], size: sum(counts[v]) }))
    .filter(({ optional, size }) => !optional || size > 0);
  let largestGap = 0;
  for (const { own, size, minSize, capacity, quotas = {}, tolerance: ownTolerance } of open) {
    const gap = groups[0] === undefined ? 0 : gapOf(measure, own, totals);
    if (ownTolerance === undefined) largestGap = Math.max(largestGap, gap);
    if (gap > (ownTolerance ?? tolerance) || !keeps(size, { min: minSize, max: capacity })) return undefined;
    if (!Object.entries(quotas).every(([group, quota]) => keeps(own[groups.indexOf(group)], quota))) return undefined;
  }
  for (const limit of limits.filter(({ who }) => !who)) {
    const sizes = open.filter(({ id }) => limit.places?.includes(id) ?? true).map(({ size }) => size);
    if (!(limit.pooled ? [sum(sizes)] : sizes).every((size) => keeps(size, limit))) return undefined;
  }
  const sizes = open.map(({ size }) => size);
  return {
    tolerance: largestGap,
    "largest-size": Math.max(0, ...sizes),
    "smallest-size": sizes.length > 0 ? Math.min(...sizes) : 0,
  };
}
